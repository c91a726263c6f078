// POSIX mutexes, and the condition variables that go with them.
import { fail, oneOf, record } from "../arguments.ts";
import * as posix from "../constants/posix.ts";
import { CoreMutex, type MutexRules } from "../core/mutex.ts";
import { after, type Step, Wait, type WaitKind } from "../core/thread.ts";
import type { Deadline } from "../core/timeouts.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import {
  check,
  deadlineAt,
  fromPosixPriority,
  Handles,
  PRIORITIES,
  received,
  toPosixPriority,
  waitableClock,
} from "./outcome.ts";
import type { Timespec } from "./timespec.ts";

/** A POSIX mutex, from `pthread_mutex_init`. It is only a handle. */
export interface Mutex {
  /** Tells it from other handles. */
  readonly kind?: "mutex";
}

/** A condition variable, from `pthread_cond_init`. It is only a handle. */
export interface Condition {
  /** Tells it from other handles. */
  readonly kind?: "condition variable";
}

/**
 * Mutexes and condition variables. The most important waiter goes first. Each call fails with EINVAL for a handle
 * that has been destroyed.
 * @internal
 */
export interface MutexCalls {
  /** Makes a mutex: by default PTHREAD_MUTEX_DEFAULT and PTHREAD_PRIO_NONE. Fails with EINVAL. */
  pthread_mutex_init(attributes?: { type?: number; protocol?: number; prioceiling?: number } | null): Mutex;
  /** Locks it. Fails with EDEADLK, which names the circle of owners, or EINVAL from above its ceiling. */
  pthread_mutex_lock(mutex: Mutex): Promise<void>;
  /** Locks it if it is free. Fails with EBUSY, or EINVAL from above its ceiling. */
  pthread_mutex_trylock(mutex: Mutex): void;
  /** Locks it, waiting until a date. Fails with ETIMEDOUT, EDEADLK or EINVAL. */
  pthread_mutex_timedlock(mutex: Mutex, deadline: Timespec): Promise<void>;
  /** Unlocks it. Fails with EPERM unless the caller holds it. */
  pthread_mutex_unlock(mutex: Mutex): Promise<void>;
  /** Gives its ceiling, or 0 unless it is PTHREAD_PRIO_PROTECT. */
  pthread_mutex_getprioceiling(mutex: Mutex): number;
  /** Waits until it can be locked, sets its ceiling, and gives the old one. Fails with EINVAL. */
  pthread_mutex_setprioceiling(mutex: Mutex, prioceiling: number): Promise<number>;
  /** Destroys it. Fails with EBUSY while it is locked. */
  pthread_mutex_destroy(mutex: Mutex): void;
  /** Makes a condition variable, whose deadlines are on CLOCK_REALTIME unless another is given. Fails with EINVAL. */
  pthread_cond_init(attributes?: { clock?: number } | null): Condition;
  /** Unlocks the mutex, waits, and locks it again. Signals don't end the wait. Fails with EPERM or EINVAL. */
  pthread_cond_wait(condition: Condition, mutex: Mutex): Promise<void>;
  /** Like `pthread_cond_wait`, until a deadline. Fails with ETIMEDOUT, with the mutex held. */
  pthread_cond_timedwait(condition: Condition, mutex: Mutex, deadline: Timespec): Promise<void>;
  /** Wakes one waiter, if there is one. */
  pthread_cond_signal(condition: Condition): Promise<void>;
  /** Wakes every waiter. */
  pthread_cond_broadcast(condition: Condition): Promise<void>;
  /** Destroys it. Fails with EBUSY while it has waiters. */
  pthread_cond_destroy(condition: Condition): void;
}

const RELOCKING: ReadonlyMap<number, MutexRules["relock"]> = new Map([
  [posix.PTHREAD_MUTEX_NORMAL, "blocks"],
  [posix.PTHREAD_MUTEX_RECURSIVE, "nests"],
  [posix.PTHREAD_MUTEX_ERRORCHECK, "fails"],
  [posix.PTHREAD_MUTEX_DEFAULT, "fails"],
]);
const PROTOCOLS: ReadonlyMap<number, MutexRules["protocol"]> = new Map([
  [posix.PTHREAD_PRIO_NONE, "none"],
  [posix.PTHREAD_PRIO_INHERIT, "inherit"],
  [posix.PTHREAD_PRIO_PROTECT, "ceiling"],
]);
const CONDITION: WaitKind = { state: "CV", what: "condition variable" };

function ceilingOf({ rules, ceiling }: CoreMutex): number {
  return rules.protocol === "ceiling" ? toPosixPriority(ceiling) : 0;
}

export function mutexDirectives({ core }: Kernel): Directives<MutexCalls> {
  const mutexes = new Handles<Mutex, CoreMutex>("mutex");
  const conditions = new Handles<Condition, { waiters: WaitQueue; clock: number }>("condition variable");

  function waitFor(waiters: WaitQueue, mutex: CoreMutex, deadline: Deadline | undefined): Step<void> {
    if (waiters.first && waiters.first.wait!.request !== mutex) fail("EINVAL", "others wait on it with another mutex");
    if (mutex.owner !== core.executing || core.interrupts.active) check("not owner");
    const { depth } = mutex;
    mutex.depth = 1;
    mutex.unlock();
    const relock = (): Step<void> => after(mutex.lock(undefined, received), () => void (mutex.depth = depth));
    const finish = ({ status }: Wait): Step<void> => after(relock(), () => check(status));
    const step = waiters.wait(deadline, finish, mutex);
    if (step instanceof Wait && step.resource === waiters) step.onCancel = relock;
    return step;
  }

  return {
    immediate: {
      pthread_mutex_init(attributes) {
        const {
          type = posix.PTHREAD_MUTEX_DEFAULT,
          protocol = posix.PTHREAD_PRIO_NONE,
          prioceiling = PRIORITIES.most,
        } = record("EINVAL", "the attributes", attributes ?? {});
        const rules: MutexRules = {
          order: "priority",
          relock: RELOCKING.get(oneOf("EINVAL", "mutex type", type, [...RELOCKING.keys()]))!,
          protocol: PROTOCOLS.get(oneOf("EINVAL", "mutex protocol", protocol, [...PROTOCOLS.keys()]))!,
        };
        const ceiling = rules.protocol === "ceiling" ? fromPosixPriority(prioceiling) : 0;
        return mutexes.add((identity) => new CoreMutex(core, rules, ceiling, identity));
      },
      pthread_mutex_trylock: (mutex) => check(mutexes.get(mutex).tryLock()),
      pthread_mutex_getprioceiling: (mutex) => ceilingOf(mutexes.get(mutex)),
      pthread_mutex_destroy(mutex) {
        if (mutexes.get(mutex).owner !== undefined) fail("EBUSY", "the mutex is locked");
        mutexes.remove(mutex);
      },
      pthread_cond_init(attributes) {
        const clock = waitableClock(record("EINVAL", "the attributes", attributes ?? {}).clock ?? posix.CLOCK_REALTIME);
        return conditions.add((identity) => ({ waiters: new WaitQueue(core, CONDITION, "priority", identity), clock }));
      },
      pthread_cond_destroy(condition) {
        if (conditions.get(condition).waiters.length > 0) fail("EBUSY", "threads wait on the condition variable");
        conditions.remove(condition);
      },
    },
    awaited: {
      pthread_mutex_lock: (mutex) => mutexes.get(mutex).lock(undefined, received),
      pthread_mutex_timedlock(handle, deadline) {
        const mutex = mutexes.get(handle);
        // POSIX looks at the deadline only if there is something to wait for.
        if (mutex.tryLock() !== "ok") return mutex.lock(deadlineAt(posix.CLOCK_REALTIME, deadline), received);
      },
      pthread_mutex_unlock: (mutex) => check(mutexes.get(mutex).unlock()),
      pthread_mutex_setprioceiling(handle, prioceiling) {
        const mutex = mutexes.get(handle);
        const ceiling = fromPosixPriority(prioceiling);
        const swap = (): number => {
          const old = ceilingOf(mutex);
          mutex.setCeiling(ceiling);
          return old;
        };
        if (mutex.owner === undefined || mutex.owner === core.executing) return swap();
        return after(mutex.lock(undefined, received), () => {
          const old = swap();
          mutex.unlock();
          return old;
        });
      },
      pthread_cond_wait: (condition, mutex) =>
        waitFor(conditions.get(condition).waiters, mutexes.get(mutex), undefined),
      pthread_cond_timedwait(condition, mutex, deadline) {
        const { waiters, clock } = conditions.get(condition);
        return waitFor(waiters, mutexes.get(mutex), deadlineAt(clock, deadline));
      },
      pthread_cond_signal(condition) {
        const { waiters } = conditions.get(condition);
        if (waiters.first) waiters.wake(waiters.first, "ok");
      },
      pthread_cond_broadcast: (condition) => void conditions.get(condition).waiters.wakeAll("ok"),
    },
  };
}
