// The counting semaphore under both APIs.
import type { KernelObject } from "./objects.ts";
import type { Status, WaitKind } from "./thread.ts";
import { type Order, WaitQueue, type WaitServices } from "./wait_queue.ts";

export class CoreSemaphore extends WaitQueue {
  constructor(
    core: WaitServices,
    kind: WaitKind,
    order: Order,
    object: KernelObject,
    public count: number,
    readonly maximum: number,
  ) {
    super(core, kind, order, object);
  }

  tryTake(): boolean {
    if (this.count === 0) return false;
    this.count--;
    return true;
  }

  /** A unit goes straight to the first waiter, so nobody can take it on the way. */
  give(): Status {
    if (this.first !== undefined) this.wake(this.first, "ok");
    else if (this.count < this.maximum) this.count++;
    else return "overflow";
    return "ok";
  }
}
