// The barrier under both APIs.
import type { KernelObject } from "./objects.ts";
import type { WaitKind } from "./thread.ts";
import { WaitQueue, type WaitServices } from "./wait_queue.ts";

const BARRIER: WaitKind = { state: "BAR", what: "barrier" };

export class CoreBarrier extends WaitQueue {
  /** `parties` is how many arrivals open it: Infinity for one that opens only when told. */
  constructor(core: WaitServices, object: KernelObject, readonly parties: number) {
    super(core, BARRIER, "fifo", object);
  }

  /** Opens the barrier if the caller is its last arrival, and says whether it was. */
  openIfLast(): boolean {
    if (this.length + 1 < this.parties) return false;
    this.wakeAll("ok");
    return true;
  }
}
