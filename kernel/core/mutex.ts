// The mutex under both APIs: a wait queue with an owner, who may borrow its waiters' priority or its ceiling.
import { type KernelObject, labelOf } from "./objects.ts";
import { NO_PRIORITY, type Status, type Step, type Thread, type Wait, type WaitKind } from "./thread.ts";
import type { Deadline } from "./timeouts.ts";
import { describeResource, type Order, WaitQueue, type WaitServices } from "./wait_queue.ts";

export interface MutexRules {
  readonly order: Order;
  readonly protocol: "none" | "inherit" | "ceiling";
  /** What happens when its owner locks it again. */
  readonly relock: "nests" | "fails" | "blocks";
}

const MUTEX: WaitKind = { state: "MTX", what: "mutex" };

export class CoreMutex extends WaitQueue {
  /** How many times the owner has locked it. */
  depth = 0;

  constructor(core: WaitServices, readonly rules: MutexRules, public ceiling: number, object: KernelObject) {
    super(core, MUTEX, rules.order, object);
  }

  override get lentPriority(): number {
    if (this.rules.protocol === "ceiling") return this.ceiling;
    return this.rules.protocol === "inherit" && this.first !== undefined ? this.first.priority : NO_PRIORITY;
  }

  tryLock(): Status {
    if (this.core.interrupts.active) return "in interrupt";
    const thread = this.core.scheduler.executing;
    if (this.owner === thread && this.rules.relock === "nests") {
      this.depth++;
      return "ok";
    }
    if (this.owner !== undefined) return "unavailable";
    if (this.rules.protocol === "ceiling" && thread.priority < this.ceiling) return "above ceiling";
    this.#giveTo(thread);
    return "ok";
  }

  /** Locks it, or waits. A failure goes to `finish`, as the end of a wait does. */
  lock(deadline: Deadline | undefined, finish: (wait: Wait) => Step<void>): Step<void> {
    const status = this.tryLock();
    if (status === "ok") return;
    if (status !== "unavailable") return this.skipWait(status, finish);
    const thread = this.core.scheduler.executing;
    const circle = this.owner === thread && this.rules.relock === "blocks" ? undefined : this.#circleBackTo(thread);
    return circle === undefined ? this.wait(deadline, finish) : this.skipWait("deadlock", finish, circle);
  }

  /** The last unlock hands the mutex straight to the first waiter. */
  unlock(): Status {
    const { scheduler, interrupts } = this.core;
    const thread = scheduler.executing;
    if (this.owner !== thread || interrupts.active) return "not owner";
    if (--this.depth > 0) return "ok";
    thread.owned.splice(thread.owned.lastIndexOf(this), 1);
    this.owner = undefined;
    const successor = this.first;
    if (successor !== undefined) {
      this.wake(successor, "ok");
      this.#giveTo(successor);
    }
    if (this.rules.protocol !== "none") scheduler.updatePriority(thread, "first");
    return "ok";
  }

  setCeiling(ceiling: number): void {
    this.ceiling = ceiling;
    if (this.owner !== undefined) this.core.scheduler.updatePriority(this.owner, "last");
  }

  #giveTo(thread: Thread): void {
    this.owner = thread;
    this.depth = 1;
    thread.owned.push(this);
    if (this.rules.protocol !== "none") this.core.scheduler.updatePriority(thread, "last");
  }

  /** Describes the circle of owners that waiting here would close, if it would. */
  #circleBackTo(thread: Thread): string | undefined {
    const chain = [this as Wait["resource"]];
    for (let owner = this.owner; owner !== thread; owner = chain.at(-1)!.owner) {
      // An owner that waits for its own mutex is stuck already, and is no part of a circle through this thread.
      if (owner?.wait === undefined || owner.wait.resource.owner === owner) return undefined;
      chain.push(owner.wait.resource);
    }
    const links = chain.map((mutex) => `${describeResource(mutex)}, held by ${labelOf(mutex.owner!)}`);
    return `deadlock: ${labelOf(thread)} would wait for ${links.join(", which waits for ")}`;
  }
}
