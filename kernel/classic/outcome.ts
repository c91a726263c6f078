// The Classic edge: the core's statuses as status codes, and the checks on names, ids and timeouts that all managers share.
import { fail, whole } from "../arguments.ts";
import {
  RTEMS_NO_TIMEOUT,
  RTEMS_NO_WAIT,
  RTEMS_PRIORITY,
  RTEMS_SEARCH_LOCAL_NODE,
  RTEMS_SELF,
} from "../constants/classic.ts";
import type { Core } from "../core/core.ts";
import { type KernelObject, type ObjectClass, type ObjectTable, shownId } from "../core/objects.ts";
import { LEAST_PRIORITY, type Status, type Thread, type Wait } from "../core/thread.ts";
import type { Deadline } from "../core/timeouts.ts";
import type { Order } from "../core/wait_queue.ts";
import type { StatusCode } from "../errors.ts";
import { shown } from "../text.ts";

const STATUSES: Readonly<Record<Exclude<Status, "ok">, readonly [StatusCode, string]>> = {
  "unavailable": ["RTEMS_UNSATISFIED", "it can't be had without waiting"],
  "timeout": ["RTEMS_TIMEOUT", "the time ran out"],
  "deleted": ["RTEMS_OBJECT_WAS_DELETED", "it was deleted during the wait"],
  "flushed": ["RTEMS_UNSATISFIED", "it was flushed during the wait"],
  "interrupted": ["RTEMS_INTERRUPTED", "the wait was interrupted"],
  "deadlock": ["RTEMS_INCORRECT_STATE", "the wait could never end"],
  "not owner": ["RTEMS_NOT_OWNER_OF_RESOURCE", "the caller doesn't hold it"],
  "above ceiling": ["RTEMS_INVALID_PRIORITY", "the caller's priority is above the ceiling"],
  "overflow": ["RTEMS_UNSATISFIED", "the count is at its highest"],
  "in interrupt": ["RTEMS_CALLED_FROM_ISR", "an interrupt handler or timer routine may not block"],
};

export function check(status: Status, detail?: string): void {
  if (status !== "ok") fail(STATUSES[status][0], detail ?? STATUSES[status][1]);
}

/** Gives what the waker handed over. */
export function received<T = void>({ status, received }: Wait): T {
  check(status, received as string | undefined);
  return received as T;
}

/** The deadline of a call that would now have to wait. Fails if its options say not to. */
export function deadlineFor(options: number, timeout: number): Deadline | undefined {
  if (options & RTEMS_NO_WAIT) check("unavailable");
  return ticks(timeout) === RTEMS_NO_TIMEOUT ? undefined : timeout;
}

export function ticks(count: number, least = 0): number {
  return whole("RTEMS_INVALID_NUMBER", "a number of ticks", count, least);
}

export function flags(what: string, value: number): number {
  return whole("RTEMS_INVALID_NUMBER", what, value);
}

export function validPriority(priority: number, least = 1): number {
  return whole("RTEMS_INVALID_PRIORITY", "a Classic priority", priority, least, LEAST_PRIORITY);
}

export function orderOf(attributes: number): Order {
  return flags("the attributes", attributes) & RTEMS_PRIORITY ? "priority" : "fifo";
}

export const NAME_LENGTH = 4;

export function validName(name: string): string {
  if (typeof name === "string" && name !== "" && [...name.slice(0, 9)].length <= NAME_LENGTH) return name;
  fail("RTEMS_INVALID_NAME", `a name is a string of one to four characters, not ${shown(name)}`);
}

/** A thread of either API that has not ended, or with RTEMS_SELF the caller. */
export function findTask(core: Core, id: number): Thread {
  const thread = id === RTEMS_SELF && !core.interrupts.active ? core.executing : core.threads.find(id);
  return thread && thread.stage !== "ended" ? thread : fail("RTEMS_INVALID_ID", `there is no task ${shownId(id)}`);
}

/** The calling thread, for what an interrupt handler can't do. */
export function callingTask(core: Core): Thread {
  if (core.interrupts.active) fail("RTEMS_CALLED_FROM_ISR", "an interrupt handler or timer routine is not a task");
  return core.executing;
}

/** One class's table, with the Classic API's statuses. */
export class ClassicObjects<T extends KernelObject> {
  readonly #table: ObjectTable<T>;

  constructor(private readonly core: Core, objectClass: ObjectClass) {
    this.#table = core.objects.table(objectClass);
  }

  /** Gives the id. `make` checks the arguments and changes nothing else. If it throws, no id is used up. */
  create(name: string, make: (id: number) => T): number {
    validName(name);
    const object = this.#table.add(make);
    if (object !== undefined) return object.id;
    // A wrong argument is reported before the limit.
    make(0);
    fail("RTEMS_TOO_MANY", this.#table.shortage);
  }

  find(id: number): T {
    return this.#table.get(id) ??
      fail("RTEMS_INVALID_ID", `there is no ${this.#table.objectClass.noun} ${shownId(id)}`);
  }

  /** The lowest id of that name. Spaces that only pad a name don't count. */
  ident(name: string, node: number = RTEMS_SEARCH_LOCAL_NODE): number {
    const wanted = validName(name).trimEnd();
    const isHere = [0, RTEMS_SEARCH_LOCAL_NODE, this.core.settings.CONFIGURE_MP_NODE_NUMBER].includes(node);
    const found = isHere ? this.#table.all().find((object) => object.name.trimEnd() === wanted) : undefined;
    const where = isHere ? "" : " on another node";
    return found?.id ??
      fail("RTEMS_INVALID_NAME", `no ${this.#table.objectClass.noun}${where} is called ${shown(name)}`);
  }

  remove(object: T): void {
    this.#table.remove(object);
  }
}
