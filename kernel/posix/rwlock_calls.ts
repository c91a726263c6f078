// POSIX read-write locks.
import { fail } from "../arguments.ts";
import { CLOCK_REALTIME } from "../constants/posix.ts";
import type { Step, Thread, WaitKind } from "../core/thread.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { check, deadlineAt, Handles, received } from "./outcome.ts";
import type { Timespec } from "./timespec.ts";

/** A read-write lock, from `pthread_rwlock_init`. It is only a handle. */
export interface RwLock {
  /** Tells it from other handles. */
  readonly kind?: "read-write lock";
}

/**
 * Read-write locks. The most important waiter goes first, and a reader waits behind a waiting writer, even if it holds
 * the lock already. Each call fails with EINVAL for a handle that has been destroyed.
 * @internal
 */
export interface RwLockCalls {
  /** Makes a lock. No attribute has an effect. */
  pthread_rwlock_init(attributes?: object | null): RwLock;
  /** Locks it for reading. */
  pthread_rwlock_rdlock(lock: RwLock): Promise<void>;
  /** Locks it for writing. */
  pthread_rwlock_wrlock(lock: RwLock): Promise<void>;
  /** Locks it for reading without waiting. Fails with EBUSY. */
  pthread_rwlock_tryrdlock(lock: RwLock): void;
  /** Locks it for writing without waiting. Fails with EBUSY. */
  pthread_rwlock_trywrlock(lock: RwLock): void;
  /** Locks it for reading, waiting until a date. Fails with ETIMEDOUT or EINVAL. */
  pthread_rwlock_timedrdlock(lock: RwLock, deadline: Timespec): Promise<void>;
  /** Locks it for writing, waiting until a date. Fails with ETIMEDOUT or EINVAL. */
  pthread_rwlock_timedwrlock(lock: RwLock, deadline: Timespec): Promise<void>;
  /** Gives up one hold on it. */
  pthread_rwlock_unlock(lock: RwLock): Promise<void>;
  /** Destroys it. Fails with EBUSY while it has waiters. */
  pthread_rwlock_destroy(lock: RwLock): void;
}

type Access = "read" | "write";

const RWLOCK: WaitKind = { state: "RW", what: "read-write lock" };

/** Each waiter's request is its Access. */
class Lock extends WaitQueue {
  /** How many holds each has. */
  readonly #holders = new Map<Thread, number>();
  #isWriting = false;

  override get holders(): readonly Thread[] {
    return [...this.#holders.keys()];
  }

  tryTake(access: Access): boolean {
    return this.length === 0 && this.#grant(this.core.scheduler.executing, access);
  }

  /** Gives nothing for the deadline until it is needed, since POSIX checks it only then. */
  take(access: Access, deadline?: () => Timespec): Step<void> {
    if (this.tryTake(access)) return;
    return this.wait(deadline && deadlineAt(CLOCK_REALTIME, deadline()), (wait) => {
      // A writer that has given up may have been all that kept readers out.
      this.#admitWaiters();
      received(wait);
    }, access);
  }

  /** As on RTEMS, a thread that has no hold gives up another's. */
  release(): void {
    const { executing } = this.core.scheduler;
    const thread = this.#holders.has(executing) ? executing : this.holders[0];
    const holds = this.#holders.get(thread) ?? 0;
    if (holds > 1) this.#holders.set(thread, holds - 1);
    else this.#holders.delete(thread);
    this.#isWriting = false;
    this.#admitWaiters();
  }

  #grant(thread: Thread, access: Access): boolean {
    if (this.#isWriting || (access === "write" && this.#holders.size > 0)) return false;
    this.#holders.set(thread, (this.#holders.get(thread) ?? 0) + 1);
    this.#isWriting = access === "write";
    return true;
  }

  #admitWaiters(): void {
    while (this.first && this.#grant(this.first, this.first.wait!.request as Access)) this.wake(this.first, "ok");
  }
}

export function rwLockDirectives({ core }: Kernel): Directives<RwLockCalls> {
  const locks = new Handles<RwLock, Lock>("read-write lock");
  return {
    immediate: {
      pthread_rwlock_init: () => locks.add((identity) => new Lock(core, RWLOCK, "priority", identity)),
      pthread_rwlock_tryrdlock: (lock) => check(locks.get(lock).tryTake("read") ? "ok" : "unavailable"),
      pthread_rwlock_trywrlock: (lock) => check(locks.get(lock).tryTake("write") ? "ok" : "unavailable"),
      pthread_rwlock_destroy(lock) {
        if (locks.get(lock).length > 0) fail("EBUSY", "threads wait for the lock");
        locks.remove(lock);
      },
    },
    awaited: {
      pthread_rwlock_rdlock: (lock) => locks.get(lock).take("read"),
      pthread_rwlock_wrlock: (lock) => locks.get(lock).take("write"),
      pthread_rwlock_timedrdlock: (lock, deadline) => locks.get(lock).take("read", () => deadline),
      pthread_rwlock_timedwrlock: (lock, deadline) => locks.get(lock).take("write", () => deadline),
      pthread_rwlock_unlock: (lock) => locks.get(lock).release(),
    },
  };
}
