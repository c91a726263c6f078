// The POSIX edge: the core's statuses as error numbers, and POSIX's priorities, clocks and handles as the core's.
import { SECOND } from "../../board/clock.ts";
import { fail, whole } from "../arguments.ts";
import { CLOCK_MONOTONIC, CLOCK_REALTIME } from "../constants/posix.ts";
import type { Core } from "../core/core.ts";
import { shownId } from "../core/objects.ts";
import { LEAST_PRIORITY, type Status, type Thread, type Wait } from "../core/thread.ts";
import type { Deadline } from "../core/timeouts.ts";
import type { ErrnoCode } from "../errors.ts";
import { shown } from "../text.ts";
import { instant, type Timespec } from "./timespec.ts";

const ERRORS: Readonly<Record<Exclude<Status, "ok">, readonly [ErrnoCode, string]>> = {
  "unavailable": ["EBUSY", "it is held"],
  "timeout": ["ETIMEDOUT", "the deadline has passed"],
  "deleted": ["EBADF", "it was removed during the wait"],
  "flushed": ["EAGAIN", "the wait was ended"],
  "interrupted": ["EINTR", "a signal ended the wait"],
  "deadlock": ["EDEADLK", "the wait could never end"],
  "not owner": ["EPERM", "the caller doesn't hold the mutex"],
  "above ceiling": ["EINVAL", "the caller's priority is above the mutex's ceiling"],
  "overflow": ["EOVERFLOW", "the semaphore is at its highest value"],
  "in interrupt": ["EPERM", "an interrupt handler or timer routine may not block"],
};

export function check(status: Status, detail?: string): void {
  if (status !== "ok") fail(ERRORS[status][0], detail ?? ERRORS[status][1]);
}

/** Gives what the waker handed over. */
export function received<T = void>({ status, received }: Wait): T {
  check(status, received as string | undefined);
  return received as T;
}

/** A thread of either API, which may have ended. */
export function findThread(core: Core, id: number): Thread {
  return core.threads.find(id) ?? fail("ESRCH", `there is no thread ${shownId(id)}`);
}

export const PRIORITIES = { least: 1, most: 254 } as const;

export function fromPosixPriority(priority: number): number {
  return LEAST_PRIORITY - whole("EINVAL", "a POSIX priority", priority, PRIORITIES.least, PRIORITIES.most);
}

export function toPosixPriority(priority: number): number {
  return LEAST_PRIORITY - priority;
}

/** What CLOCK_MONOTONIC reads at boot, as on RTEMS. */
export const MONOTONIC_AT_BOOT = SECOND;

export function waitableClock(clock: number): number {
  if (clock === CLOCK_REALTIME || clock === CLOCK_MONOTONIC) return clock;
  fail("EINVAL", `the clock must be CLOCK_REALTIME or CLOCK_MONOTONIC, not ${shown(clock)}`);
}

/** The moment when `clock` reads `time`. */
export function deadlineAt(clock: number, time: Timespec): Deadline {
  return clock === CLOCK_REALTIME ? { date: instant(time) } : { uptime: instant(time) - MONOTONIC_AT_BOOT };
}

/** What a user holds of a mutex or the like. Its private fields let nobody else see or forge what it stands for. */
class Handle {
  #issuer: unknown;
  readonly #object: unknown;

  constructor(readonly kind: string | undefined, issuer: unknown, object: unknown) {
    this.#issuer = issuer;
    this.#object = object;
  }

  static objectOf(handle: unknown, issuer: unknown): unknown {
    const isOurs = typeof handle === "object" && handle !== null && #issuer in handle && handle.#issuer === issuer;
    return isOurs ? handle.#object : undefined;
  }

  static revoke(handle: Handle): void {
    handle.#issuer = undefined;
  }
}

/** The objects behind one kind of handle. A destroyed or foreign handle is EINVAL. */
export class Handles<Held extends { readonly kind?: string }, T> {
  #made = 0;

  constructor(private readonly kind: Held["kind"]) {}

  /** These objects have no id, so reports tell them apart by the order in which they were made. */
  add(make: (identity: { id: 0; name: string }) => T): Held {
    return new Handle(this.kind, this, make({ id: 0, name: `#${++this.#made}` })) as unknown as Held;
  }

  get(handle: Held): T {
    return Handle.objectOf(handle, this) as T ??
      fail("EINVAL", `${shown(handle)} is not a ${this.kind}, or was destroyed`);
  }

  remove(handle: Held): void {
    Handle.revoke(handle as unknown as Handle);
  }
}
