// The record of what the kernel did, in a bounded buffer that drops its oldest events.
import { type Clock, toMilliseconds } from "../../board/clock.ts";
import { formatId } from "./objects.ts";
import type { Thread } from "./thread.ts";

/**
 * What happened, told apart by `type`.
 * @internal
 */
export type TraceDetail =
  /** The thread got the CPU. */
  | { readonly type: "switch"; readonly priority: number }
  /** The thread started, or its wait or suspension ended. */
  | { readonly type: "ready" }
  /** The thread stopped being ready; `cause` completes "waits for …". */
  | { readonly type: "block"; readonly cause: string }
  /** The thread ended. */
  | { readonly type: "exit" }
  /** A signal was sent to the thread, or with no thread was left pending for the process. */
  | { readonly type: "signal"; readonly signal: string }
  /** An interrupt other than the tick was served. */
  | { readonly type: "interrupt"; readonly vector: number }
  /** One of the thread's rate-monotonic periods ended before its job did. */
  | { readonly type: "missed"; readonly period: string }
  /** Stands first when the buffer has overflowed, in place of the `count` oldest events. */
  | { readonly type: "dropped"; readonly count: number };

/** One entry of a trace. */
export type TraceEvent = TraceDetail & {
  /** Milliseconds since boot. */
  readonly time: number;
  /** The name of the thread that it concerns, or its id in hex if it has no name. */
  readonly thread?: string;
  /** That thread's id. */
  readonly id?: number;
};

const TRACE_CAPACITY = 100_000;

export class Recorder {
  readonly #events: TraceEvent[] = [];
  #recorded = 0;
  /** Kept until the next event, so that a loop over `events[i]` doesn't copy them each time. */
  #inOrder: readonly TraceEvent[] | undefined;

  constructor(private readonly clock: Clock) {}

  record(detail: TraceDetail, thread?: Thread): void {
    this.#inOrder = undefined;
    const time = toMilliseconds(this.clock.now);
    this.#events[this.#recorded++ % TRACE_CAPACITY] = thread
      ? { time, thread: thread.name.trimEnd() || `0x${formatId(thread.id)}`, id: thread.id, ...detail }
      : { time, ...detail };
  }

  /** Oldest first. */
  get events(): readonly TraceEvent[] {
    return this.#inOrder ??= this.#ordered();
  }

  #ordered(): TraceEvent[] {
    const count = this.#recorded - this.#events.length;
    if (count === 0) return [...this.#events];
    const oldest = this.#recorded % TRACE_CAPACITY;
    const kept = [...this.#events.slice(oldest), ...this.#events.slice(0, oldest)];
    return [{ time: kept[0].time, type: "dropped", count }, ...kept];
  }
}
