// POSIX semaphores, named and unnamed.
import { fail, whole } from "../arguments.ts";
import { CLOCK_REALTIME, SEM_VALUE_MAX } from "../constants/posix.ts";
import { Api, type KernelObject, type ObjectClass } from "../core/objects.ts";
import { CoreSemaphore } from "../core/semaphore.ts";
import type { WaitKind } from "../core/thread.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { NamedObjects } from "./named_objects.ts";
import { check, deadlineAt, Handles, received } from "./outcome.ts";
import type { Timespec } from "./timespec.ts";

/** A POSIX semaphore, from `sem_init` or `sem_open`. It is only a handle. */
export interface Semaphore {
  /** Tells it from other handles. */
  readonly kind?: "semaphore";
}

/**
 * POSIX semaphores. The most important waiter goes first. Each call fails with EINVAL for a handle that is gone.
 * @internal
 */
export interface PosixSemaphoreCalls {
  /** Makes an unnamed semaphore. Fails with EINVAL above SEM_VALUE_MAX. */
  sem_init(pshared: number, value: number): Semaphore;
  /** Takes a unit, waiting for one. Fails with EINTR. */
  sem_wait(semaphore: Semaphore): Promise<void>;
  /** Gives a unit. Fails with EOVERFLOW. */
  sem_post(semaphore: Semaphore): Promise<void>;
  /** Takes a unit without waiting. Fails with EAGAIN. */
  sem_trywait(semaphore: Semaphore): void;
  /** Takes a unit, waiting until a date. Fails with ETIMEDOUT, EINTR or EINVAL. */
  sem_timedwait(semaphore: Semaphore, deadline: Timespec): Promise<void>;
  /** Gives its value. */
  sem_getvalue(semaphore: Semaphore): number;
  /** Destroys an unnamed semaphore. Fails with EBUSY while it has waiters. */
  sem_destroy(semaphore: Semaphore): void;
  /** Opens or, with O_CREAT, makes a named semaphore. Fails with ENOENT, EEXIST, ENAMETOOLONG, or ENOSPC at the limit. */
  sem_open(name: string, flags: number, mode?: number, value?: number): Semaphore;
  /** Closes a named semaphore. */
  sem_close(semaphore: Semaphore): void;
  /** Removes a name. Those who have the semaphore open keep it. Fails with ENOENT or ENAMETOOLONG. */
  sem_unlink(name: string): void;
}

interface NamedSemaphore extends KernelObject {
  readonly handle: Semaphore;
}

export const NAMED_SEMAPHORES: ObjectClass = {
  api: Api.POSIX,
  number: 5,
  noun: "named semaphore",
  limit: "CONFIGURE_MAXIMUM_POSIX_SEMAPHORES",
};
const SEMAPHORE: WaitKind = { state: "SEM", what: "semaphore", interruptible: true };

export function posixSemaphoreDirectives({ core }: Kernel): Directives<PosixSemaphoreCalls> {
  const semaphores = new Handles<Semaphore, CoreSemaphore>("semaphore");
  const table = core.objects.table<NamedSemaphore>(NAMED_SEMAPHORES);
  const names = new NamedObjects(table, "ENOSPC", ({ handle }) => {
    semaphores.get(handle).wakeAll("deleted");
    semaphores.remove(handle);
  });
  const named = (handle: Semaphore): NamedSemaphore | undefined => table.get(semaphores.get(handle).object!.id);

  function make(value: number, identity?: KernelObject): Semaphore {
    whole("EINVAL", "the value", value, 0, SEM_VALUE_MAX);
    return semaphores.add((own) =>
      new CoreSemaphore(core, SEMAPHORE, "priority", identity ?? own, value, SEM_VALUE_MAX)
    );
  }

  return {
    immediate: {
      sem_init: (_pshared, value) => make(value),
      sem_trywait: (handle) => void (semaphores.get(handle).tryTake() || fail("EAGAIN", "the semaphore has no unit")),
      sem_getvalue(handle) {
        core.calls.notePoll();
        return semaphores.get(handle).count;
      },
      sem_destroy(handle) {
        if (named(handle)) fail("EINVAL", "a named semaphore is closed and unlinked, not destroyed");
        if (semaphores.get(handle).length > 0) fail("EBUSY", "threads wait for the semaphore");
        semaphores.remove(handle);
      },
      sem_open: (name, flags, _mode, value = 0) =>
        names.open(name, flags, (identity) => ({ ...identity, handle: make(value, identity) })).handle,
      sem_close(handle) {
        const semaphore = named(handle);
        if (!semaphore || !names.isOpen(semaphore)) fail("EINVAL", "the semaphore is not an open, named one");
        names.close(semaphore);
      },
      sem_unlink: (name) => names.unlink(name),
    },
    awaited: {
      sem_wait(handle) {
        const semaphore = semaphores.get(handle);
        if (!semaphore.tryTake()) return semaphore.wait(undefined, received<void>);
      },
      sem_timedwait(handle, deadline) {
        const semaphore = semaphores.get(handle);
        if (!semaphore.tryTake()) return semaphore.wait(deadlineAt(CLOCK_REALTIME, deadline), received<void>);
      },
      sem_post: (handle) => check(semaphores.get(handle).give()),
    },
  };
}
