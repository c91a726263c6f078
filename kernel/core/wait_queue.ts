// The one wait queue. Every way to block, even a sleep, is a wait on one of these.
import { type KernelObject, labelOf } from "./objects.ts";
import { append, linkBefore, unlink } from "./ring.ts";
import type { Scheduler } from "./scheduler.ts";
import { NO_PRIORITY, type Resource, type Status, type Step, type Thread, Wait, type WaitKind } from "./thread.ts";
import type { Deadline, Timeouts } from "./timeouts.ts";
import type { Recorder } from "./trace.ts";

/** The parts of the core that a wait touches. */
export interface WaitServices {
  readonly scheduler: Scheduler;
  readonly timeouts: Timeouts;
  readonly interrupts: { readonly active: boolean };
  readonly trace: Recorder | undefined;
}

export type Order = "fifo" | "priority";

/** Completes "waits for …". */
export function describeResource({ kind, object }: Resource): string {
  return object ? `${kind.what} ${object.id === 0 ? object.name : labelOf(object)}` : kind.what;
}

export class WaitQueue implements Resource {
  /** The waiter that leaves next. */
  first: Thread | undefined = undefined;
  length = 0;
  /** Set by a mutex, and by nothing else. */
  owner: Thread | undefined = undefined;

  /** `object` names the queue in listings. One that has no id, such as a POSIX mutex, gives 0. */
  constructor(
    protected readonly core: WaitServices,
    readonly kind: WaitKind,
    readonly order: Order = "fifo",
    readonly object: KernelObject | undefined = undefined,
  ) {}

  get holders(): readonly Thread[] {
    return this.owner ? [this.owner] : [];
  }

  get lentPriority(): number {
    return NO_PRIORITY;
  }

  /** The waiters, in the order that they would leave. */
  get waiters(): Thread[] {
    const waiters: Thread[] = [];
    for (let thread = this.first; waiters.length < this.length; thread = thread!.next) waiters.push(thread!);
    return waiters;
  }

  /** The first waiter that passes a test. */
  find(test: (thread: Thread) => boolean): Thread | undefined {
    for (let thread = this.first, left = this.length; left > 0; thread = thread!.next, left--) {
      if (test(thread!)) return thread;
    }
  }

  /** Blocks the caller until it is woken or the deadline comes. The directive must return what this gives. */
  wait<T>(deadline: Deadline | undefined, finish: (wait: Wait) => Step<T>, request?: unknown): Step<T> {
    const { scheduler, timeouts, interrupts, trace } = this.core;
    if (interrupts.active) return this.skipWait("in interrupt", finish);
    if (deadline !== undefined && timeouts.hasPassed(deadline)) return this.skipWait("timeout", finish);
    const thread = scheduler.executing;
    const wait = thread.wait = new Wait(this, request, finish);
    scheduler.review(thread);
    this.#insert(thread);
    this.length++;
    if (deadline !== undefined) timeouts.start(thread.timeout, deadline);
    if (this.owner !== undefined) scheduler.updatePriority(this.owner, "last");
    trace?.record({ type: "block", cause: describeResource(this) }, thread);
    return wait;
  }

  /** Ends a wait before it has begun, through the same `finish`. */
  skipWait<T>(status: Status, finish: (wait: Wait) => Step<T>, received?: unknown): Step<T> {
    const wait = new Wait(this, undefined, finish);
    wait.status = status;
    wait.received = received;
    return finish(wait);
  }

  wake(thread: Thread, status: Status, received?: unknown): void {
    const { scheduler, timeouts, trace } = this.core;
    const wait = thread.wait!;
    wait.status = status;
    wait.received = received;
    thread.wait = undefined;
    this.first = unlink(this.first!, thread);
    this.length--;
    timeouts.cancel(thread.timeout);
    if (this.owner !== undefined) scheduler.updatePriority(this.owner, "first");
    scheduler.review(thread);
    if (thread.ready) trace?.record({ type: "ready" }, thread);
  }

  /** Gives how many there were. */
  wakeAll(status: Status): number {
    const count = this.length;
    while (this.first !== undefined) this.wake(this.first, status);
    return count;
  }

  reorder(thread: Thread): void {
    if (this.order === "fifo") return;
    this.first = unlink(this.first!, thread);
    this.#insert(thread);
  }

  #insert(thread: Thread): void {
    const first = this.first;
    if (first === undefined || this.order === "fifo") this.first = append(first, thread);
    else if (thread.priority < first.priority) {
      linkBefore(first, thread);
      this.first = thread;
    } else {
      let ahead = first.previous;
      while (ahead.priority > thread.priority) ahead = ahead.previous;
      linkBefore(ahead.next, thread);
    }
  }
}
