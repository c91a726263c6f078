// The semaphore manager: counting and simple binary semaphores, and binary ones, which are mutexes.
import { fail, UINT32_MAX, whole } from "../arguments.ts";
import * as classic from "../constants/classic.ts";
import { CoreMutex, type MutexRules } from "../core/mutex.ts";
import { Api, type KernelObject, labelOf, type ObjectClass } from "../core/objects.ts";
import { CoreSemaphore } from "../core/semaphore.ts";
import type { WaitKind } from "../core/thread.ts";
import type { WaitServices } from "../core/wait_queue.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { check, ClassicObjects, deadlineFor, flags, orderOf, received, validPriority } from "./outcome.ts";
import { SCHEDULER } from "./task_calls.ts";

const { RTEMS_BINARY_SEMAPHORE, RTEMS_COUNTING_SEMAPHORE, RTEMS_PRIORITY, RTEMS_SIMPLE_BINARY_SEMAPHORE } = classic;

/**
 * Classic semaphores. Each call that takes an id fails with RTEMS_INVALID_ID.
 * @internal
 */
export interface SemaphoreCalls {
  /**
   * Makes a semaphore. A binary one with a count of 0 is the caller's. Fails with RTEMS_INVALID_NAME, RTEMS_TOO_MANY,
   * RTEMS_INVALID_NUMBER, RTEMS_INVALID_PRIORITY, or RTEMS_NOT_DEFINED for attributes that clash.
   */
  rtems_semaphore_create(name: string, count: number, attributes: number, ceiling: number): number;
  /**
   * Takes it. Fails with RTEMS_UNSATISFIED, RTEMS_TIMEOUT, RTEMS_OBJECT_WAS_DELETED, RTEMS_INVALID_PRIORITY from above
   * its ceiling, or RTEMS_INCORRECT_STATE, which names a circle of owners.
   */
  rtems_semaphore_obtain(id: number, options: number, timeout: number): Promise<void>;
  /** Gives it back. Fails with RTEMS_NOT_OWNER_OF_RESOURCE, or RTEMS_UNSATISFIED at the highest count. */
  rtems_semaphore_release(id: number): Promise<void>;
  /** Wakes every waiter with RTEMS_UNSATISFIED. */
  rtems_semaphore_flush(id: number): Promise<void>;
  /** Sets a ceiling, or with RTEMS_CURRENT_PRIORITY only asks, and gives the old one. Fails with RTEMS_NOT_DEFINED. */
  rtems_semaphore_set_priority(id: number, scheduler: number, ceiling: number): Promise<number>;
  /** Finds one by name. Fails with RTEMS_INVALID_NAME. */
  rtems_semaphore_ident(name: string, node: number): number;
  /** Deletes it and wakes its waiters. Fails with RTEMS_RESOURCE_IN_USE for a binary one that is held. */
  rtems_semaphore_delete(id: number): Promise<void>;
}

export const SEMAPHORES: ObjectClass = {
  api: Api.CLASSIC,
  number: 3,
  noun: "semaphore",
  limit: "CONFIGURE_MAXIMUM_SEMAPHORES",
};

const SEMAPHORE: WaitKind = { state: "SEM", what: "semaphore" };

const PROTOCOL_BITS = classic.RTEMS_INHERIT_PRIORITY | classic.RTEMS_PRIORITY_CEILING |
  classic.RTEMS_MULTIPROCESSOR_RESOURCE_SHARING;
/** The only attributes that go with a protocol. */
const PROTOCOLS: ReadonlyMap<number, MutexRules["protocol"]> = new Map([
  [RTEMS_BINARY_SEMAPHORE | RTEMS_PRIORITY | classic.RTEMS_INHERIT_PRIORITY, "inherit"],
  [RTEMS_BINARY_SEMAPHORE | RTEMS_PRIORITY | classic.RTEMS_PRIORITY_CEILING, "ceiling"],
  [RTEMS_BINARY_SEMAPHORE | RTEMS_PRIORITY | classic.RTEMS_MULTIPROCESSOR_RESOURCE_SHARING, "ceiling"],
]);

export class ClassicSemaphore implements KernelObject {
  readonly queue: CoreMutex | CoreSemaphore;

  constructor(
    core: WaitServices,
    readonly id: number,
    public name: string,
    readonly attributes: number,
    count: number,
    ceiling: number,
  ) {
    const order = orderOf(attributes);
    const kind = attributes & classic.RTEMS_SEMAPHORE_CLASS;
    const most = kind === RTEMS_COUNTING_SEMAPHORE ? UINT32_MAX : 1;
    whole("RTEMS_INVALID_NUMBER", "the count", count, 0, most);
    const protocol = attributes & PROTOCOL_BITS
      ? PROTOCOLS.get(attributes & (kind | RTEMS_PRIORITY | PROTOCOL_BITS))
      : "none";
    if (protocol === undefined || kind === classic.RTEMS_SEMAPHORE_CLASS) {
      fail("RTEMS_NOT_DEFINED", "a semaphore is of one kind, and only a binary one with RTEMS_PRIORITY has a protocol");
    }
    if (kind !== RTEMS_BINARY_SEMAPHORE) {
      this.queue = new CoreSemaphore(core, SEMAPHORE, order, this, count, most);
      return;
    }
    const rules: MutexRules = { order, protocol, relock: "nests" };
    this.queue = new CoreMutex(core, rules, protocol === "ceiling" ? validPriority(ceiling, 0) : 0, this);
  }
}

export function semaphoreDirectives({ core }: Kernel): Directives<SemaphoreCalls> {
  const semaphores = new ClassicObjects<ClassicSemaphore>(core, SEMAPHORES);
  return {
    immediate: {
      rtems_semaphore_create(name, count, attributes, ceiling) {
        const id = semaphores.create(name, (id) => new ClassicSemaphore(core, id, name, attributes, count, ceiling));
        const semaphore = semaphores.find(id);
        const status = semaphore.queue instanceof CoreMutex && count === 0 ? semaphore.queue.tryLock() : "ok";
        if (status !== "ok") semaphores.remove(semaphore);
        check(status);
        return id;
      },
      rtems_semaphore_ident: (name, node) => semaphores.ident(name, node),
    },
    awaited: {
      rtems_semaphore_obtain(id, options, timeout) {
        const { queue } = semaphores.find(id);
        flags("the options", options);
        if (queue instanceof CoreSemaphore) {
          return queue.tryTake() ? undefined : queue.wait(deadlineFor(options, timeout), received<void>);
        }
        const status = queue.tryLock();
        return status === "unavailable" ? queue.lock(deadlineFor(options, timeout), received) : check(status);
      },
      rtems_semaphore_release(id) {
        const { queue, attributes } = semaphores.find(id);
        const status = queue instanceof CoreSemaphore ? queue.give() : queue.unlock();
        if (!(attributes & RTEMS_SIMPLE_BINARY_SEMAPHORE)) check(status);
      },
      rtems_semaphore_flush: (id) => void semaphores.find(id).queue.wakeAll("flushed"),
      rtems_semaphore_set_priority(id, scheduler, ceiling) {
        const { queue } = semaphores.find(id);
        if (scheduler !== SCHEDULER.id) fail("RTEMS_INVALID_ID", "that is not the scheduler's id");
        if (!(queue instanceof CoreMutex) || queue.rules.protocol !== "ceiling") {
          fail("RTEMS_NOT_DEFINED", "it has no ceiling");
        }
        const old = queue.ceiling;
        if (ceiling !== classic.RTEMS_CURRENT_PRIORITY) queue.setCeiling(validPriority(ceiling));
        return old;
      },
      rtems_semaphore_delete(id) {
        const semaphore = semaphores.find(id);
        const { owner } = semaphore.queue;
        if (owner) fail("RTEMS_RESOURCE_IN_USE", `${labelOf(semaphore)} is held by ${labelOf(owner)}`);
        semaphores.remove(semaphore);
        semaphore.queue.wakeAll("deleted");
      },
    },
  };
}
