// POSIX barriers.
import { fail, whole } from "../arguments.ts";
import { PTHREAD_BARRIER_SERIAL_THREAD } from "../constants/posix.ts";
import { CoreBarrier } from "../core/barrier.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { check, Handles } from "./outcome.ts";

/** A POSIX barrier, from `pthread_barrier_init`. It is only a handle. */
export interface Barrier {
  /** Tells it from other handles. */
  readonly kind?: "barrier";
}

/**
 * POSIX barriers. Each call fails with EINVAL for a handle that has been destroyed.
 * @internal
 */
export interface PosixBarrierCalls {
  /** Makes a barrier that opens for every `count` arrivals. Fails with EINVAL for 0. */
  pthread_barrier_init(attributes: object | null, count: number): Barrier;
  /** Waits until it opens. Gives PTHREAD_BARRIER_SERIAL_THREAD to the last arrival and 0 to the others. */
  pthread_barrier_wait(barrier: Barrier): Promise<number>;
  /** Destroys it. Fails with EBUSY while it has waiters. */
  pthread_barrier_destroy(barrier: Barrier): void;
}

export function posixBarrierDirectives({ core }: Kernel): Directives<PosixBarrierCalls> {
  const barriers = new Handles<Barrier, CoreBarrier>("barrier");
  return {
    immediate: {
      pthread_barrier_init(_attributes, count) {
        whole("EINVAL", "the count", count, 1);
        return barriers.add((identity) => new CoreBarrier(core, identity, count));
      },
      pthread_barrier_destroy(barrier) {
        if (barriers.get(barrier).length > 0) fail("EBUSY", "threads wait at the barrier");
        barriers.remove(barrier);
      },
    },
    awaited: {
      pthread_barrier_wait(handle) {
        const barrier = barriers.get(handle);
        if (barrier.openIfLast()) return PTHREAD_BARRIER_SERIAL_THREAD;
        return barrier.wait(undefined, ({ status }) => (check(status), 0));
      },
    },
  };
}
