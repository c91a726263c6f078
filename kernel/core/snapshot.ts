// A read-only picture of the threads, for listings, reports and dumps.
import type { Nanoseconds } from "../../board/clock.ts";
import { labelOf } from "./objects.ts";
import { Computation, type Thread } from "./thread.ts";
import { describeResource } from "./wait_queue.ts";

export interface ThreadSnapshot {
  readonly id: number;
  readonly name: string;
  readonly priority: number;
  readonly basePriority: number;
  readonly state: "dormant" | "running" | "ready" | "blocked" | "suspended" | "ended";
  readonly preemptible: boolean;
  readonly timesliced: boolean;
  readonly cpuTime: Nanoseconds;
  /** The awaited call that it is in, or made last. */
  readonly call: string;
  readonly computing: boolean;
  /** A suspended thread may be waiting too. */
  readonly wait?: {
    /** RTEMS's abbreviation. */
    readonly state: string;
    readonly what: string;
    readonly objectId: number;
    readonly holder?: string;
    readonly timed: boolean;
    readonly interruptible: boolean;
  };
}

export function snapshotOf(thread: Thread, executing: Thread): ThreadSnapshot {
  const { id, name, priority, basePriority, preemptible, cpuTime, call } = thread;
  const resource = thread.wait?.resource;
  return {
    id,
    name,
    priority,
    basePriority,
    state: stateOf(thread, executing),
    preemptible,
    timesliced: thread.timeslicing !== "none",
    cpuTime,
    call,
    computing: thread.step instanceof Computation,
    wait: resource && {
      state: resource.kind.state,
      what: describeResource(resource),
      objectId: resource.object?.id ?? 0,
      holder: [...new Set(resource.holders)].map(holderLabel).join(" and ") || undefined,
      timed: thread.timeout.active,
      interruptible: resource.kind.interruptible ?? false,
    },
  };
}

function holderLabel(thread: Thread): string {
  return thread.stage === "ended" ? `${labelOf(thread)}, which has ended` : labelOf(thread);
}

function stateOf(thread: Thread, executing: Thread): ThreadSnapshot["state"] {
  if (thread.stage !== "started") return thread.stage;
  if (thread.suspended) return "suspended";
  if (thread.wait) return "blocked";
  return thread === executing ? "running" : "ready";
}

/** One line that says what a thread is doing. */
export function describeThread(thread: ThreadSnapshot): string {
  return `${labelOf(thread)}, priority ${thread.priority}, ${activityOf(thread)}`;
}

function activityOf({ state, wait, call, computing }: ThreadSnapshot): string {
  if (wait) {
    const waiting = `waits in ${call}() for ${wait.what}${wait.holder ? `, held by ${wait.holder}` : ""}`;
    return state === "suspended" ? `is suspended, and ${waiting}` : waiting;
  }
  if (state === "dormant") return "has not been started";
  if (state === "ended") return "has ended";
  return `is ${state}${computing ? `, in ${call}()` : ""}`;
}
