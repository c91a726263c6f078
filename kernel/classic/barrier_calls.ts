// The barrier manager.
import { whole } from "../arguments.ts";
import { RTEMS_BARRIER_AUTOMATIC_RELEASE, RTEMS_WAIT } from "../constants/classic.ts";
import { CoreBarrier } from "../core/barrier.ts";
import { Api, type KernelObject, type ObjectClass } from "../core/objects.ts";
import type { WaitServices } from "../core/wait_queue.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { ClassicObjects, deadlineFor, flags, received } from "./outcome.ts";

/**
 * Classic barriers. Each call that takes an id fails with RTEMS_INVALID_ID.
 * @internal
 */
export interface BarrierCalls {
  /** Makes a barrier. Fails with RTEMS_INVALID_NAME, RTEMS_TOO_MANY, or RTEMS_INVALID_NUMBER for an automatic one of 0. */
  rtems_barrier_create(name: string, attributes: number, maximumWaiters: number): number;
  /** Finds one by name. Fails with RTEMS_INVALID_NAME. */
  rtems_barrier_ident(name: string): number;
  /** Waits until it opens. Fails with RTEMS_TIMEOUT or RTEMS_OBJECT_WAS_DELETED. */
  rtems_barrier_wait(id: number, timeout: number): Promise<void>;
  /** Opens it, and gives how many were waiting. */
  rtems_barrier_release(id: number): Promise<number>;
  /** Deletes it and wakes its waiters. */
  rtems_barrier_delete(id: number): Promise<void>;
}

export const BARRIERS: ObjectClass = {
  api: Api.CLASSIC,
  number: 10,
  noun: "barrier",
  limit: "CONFIGURE_MAXIMUM_BARRIERS",
};

class ClassicBarrier implements KernelObject {
  readonly queue: CoreBarrier;

  constructor(core: WaitServices, readonly id: number, public name: string, parties: number) {
    this.queue = new CoreBarrier(core, this, parties);
  }
}

export function barrierDirectives({ core }: Kernel): Directives<BarrierCalls> {
  const barriers = new ClassicObjects<ClassicBarrier>(core, BARRIERS);
  return {
    immediate: {
      rtems_barrier_create: (name, attributes, maximumWaiters) =>
        barriers.create(name, (id) => {
          const isAutomatic = flags("the attributes", attributes) & RTEMS_BARRIER_AUTOMATIC_RELEASE;
          const parties = isAutomatic
            ? whole("RTEMS_INVALID_NUMBER", "the number of waiters", maximumWaiters, 1)
            : Infinity;
          return new ClassicBarrier(core, id, name, parties);
        }),
      rtems_barrier_ident: (name) => barriers.ident(name),
    },
    awaited: {
      rtems_barrier_wait(id, timeout) {
        const { queue } = barriers.find(id);
        const deadline = deadlineFor(RTEMS_WAIT, timeout);
        if (!queue.openIfLast()) return queue.wait(deadline, received<void>);
      },
      rtems_barrier_release: (id) => barriers.find(id).queue.wakeAll("ok"),
      rtems_barrier_delete(id) {
        const barrier = barriers.find(id);
        barriers.remove(barrier);
        barrier.queue.wakeAll("deleted");
      },
    },
  };
}
