// The timespec, and its conversion to and from the kernel's nanoseconds.
import { MICROSECOND, type Nanoseconds, SECOND } from "../../board/clock.ts";
import { fail, record } from "../arguments.ts";
import { shown } from "../text.ts";

/** A time or a length of time. */
export interface Timespec {
  /** Whole seconds. */
  tv_sec: number;
  /** Nanoseconds, from 0 to 999,999,999. */
  tv_nsec: number;
}

/** Only the seconds go negative: −0.5 s is { −1, 500000000 }. */
export function toTimespec(time: Nanoseconds): Timespec {
  const fraction = (time % SECOND + SECOND) % SECOND;
  return { tv_sec: Number((time - fraction) / SECOND), tv_nsec: Number(fraction) };
}

export function toTimeval(time: Nanoseconds): { tv_sec: number; tv_usec: number } {
  return { tv_sec: Number(time / SECOND), tv_usec: Number(time % SECOND / MICROSECOND) };
}

/** Takes any whole numbers, as C's arithmetic would. */
export function looseNanoseconds(time: Timespec): Nanoseconds {
  const { tv_sec, tv_nsec } = record("EINVAL", "a timespec", time);
  if (Number.isInteger(tv_sec) && Number.isInteger(tv_nsec)) return BigInt(tv_sec) * SECOND + BigInt(tv_nsec);
  fail("EINVAL", `a timespec holds two whole numbers, not ${shown(tv_sec)} and ${shown(tv_nsec)}`);
}

/** A reading of a clock, which may lie before 1970. */
export function instant(time: Timespec): Nanoseconds {
  const total = looseNanoseconds(time);
  if (time.tv_nsec >= 0 && time.tv_nsec < 1e9) return total;
  fail("EINVAL", `tv_nsec must be from 0 to 999999999, not ${time.tv_nsec}`);
}

export function duration(time: Timespec): Nanoseconds {
  const total = instant(time);
  return total >= 0n ? total : fail("EINVAL", `a length of time can't be negative, and tv_sec is ${time.tv_sec}`);
}
