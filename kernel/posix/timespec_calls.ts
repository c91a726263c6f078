// The timespec helpers.
import { fail, record, whole } from "../arguments.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { looseNanoseconds, type Timespec, toTimespec } from "./timespec.ts";

/**
 * Timespec helpers. The arithmetic is exact. Each fails with EINVAL if a field is not a whole number.
 * @internal
 */
export interface TimespecCalls {
  /** Makes a timespec, without carrying nanoseconds into seconds. */
  rtems_timespec_set(seconds: number, nanoseconds: number): Timespec;
  /** Makes a timespec of zero. */
  rtems_timespec_zero(): Timespec;
  /** Whether the seconds are not negative and the nanoseconds are less than a second. Never fails. */
  rtems_timespec_is_valid(time: Timespec | null): boolean;
  /** Adds to `time` in place, and gives how many seconds it gained. */
  rtems_timespec_add_to(time: Timespec, add: Timespec): number;
  /** Gives `end` − `start`. Only the seconds go negative. */
  rtems_timespec_subtract(start: Timespec, end: Timespec): Timespec;
  /** Gives `lhs` as a percentage of `rhs`, with three decimals, rounded down. Both are 0 if `rhs` is. */
  rtems_timespec_divide(lhs: Timespec, rhs: Timespec): { ival_percentage: number; fval_percentage: number };
  /** Divides, rounding down to a nanosecond. Fails with EINVAL for 0 iterations. */
  rtems_timespec_divide_by_integer(time: Timespec, iterations: number): Timespec;
  /** Whether `lhs` is the earlier. */
  rtems_timespec_less_than(lhs: Timespec, rhs: Timespec): boolean;
  /** Whether `lhs` is the later. */
  rtems_timespec_greater_than(lhs: Timespec, rhs: Timespec): boolean;
  /** Whether both fields are equal. */
  rtems_timespec_equal_to(lhs: Timespec, rhs: Timespec): boolean;
  /** Gives `tv_sec`. */
  rtems_timespec_get_seconds(time: Timespec): number;
  /** Gives `tv_nsec`. */
  rtems_timespec_get_nanoseconds(time: Timespec): number;
  /** Gives the number of ticks, counting a part of one as a whole. Fails with EINVAL for a negative time. */
  rtems_timespec_to_ticks(time: Timespec): number;
  /** Gives the length of so many ticks. */
  rtems_timespec_from_ticks(ticks: number): Timespec;
}

function checked(time: Timespec): Timespec {
  looseNanoseconds(time);
  return time;
}

/** Field by field, as C does, so a timespec that is not normalised compares by its seconds first. */
function compare(lhs: Timespec, rhs: Timespec): number {
  return checked(lhs).tv_sec - checked(rhs).tv_sec || lhs.tv_nsec - rhs.tv_nsec;
}

export function timespecDirectives({ core: { timeouts: { tickLength } } }: Kernel): Directives<TimespecCalls> {
  return {
    awaited: {},
    immediate: {
      rtems_timespec_set: (tv_sec, tv_nsec) => checked({ tv_sec, tv_nsec }),
      rtems_timespec_zero: () => toTimespec(0n),
      rtems_timespec_is_valid: (time) =>
        Number.isInteger(time?.tv_sec) && Number.isInteger(time!.tv_nsec) &&
        time!.tv_sec >= 0 && time!.tv_nsec >= 0 && time!.tv_nsec < 1e9,
      rtems_timespec_add_to(time, add) {
        const { tv_sec } = record("EINVAL", "a timespec", time);
        return Object.assign(time, toTimespec(looseNanoseconds(time) + looseNanoseconds(add))).tv_sec - tv_sec;
      },
      rtems_timespec_subtract: (start, end) => toTimespec(looseNanoseconds(end) - looseNanoseconds(start)),
      rtems_timespec_divide(lhs, rhs) {
        const [part, total] = [looseNanoseconds(lhs), looseNanoseconds(rhs)];
        const thousandths = total === 0n ? 0n : part * 100_000n / total;
        return { ival_percentage: Number(thousandths / 1000n), fval_percentage: Number(thousandths % 1000n) };
      },
      rtems_timespec_divide_by_integer: (time, iterations) =>
        toTimespec(looseNanoseconds(time) / BigInt(whole("EINVAL", "the number of iterations", iterations, 1))),
      rtems_timespec_less_than: (lhs, rhs) => compare(lhs, rhs) < 0,
      rtems_timespec_greater_than: (lhs, rhs) => compare(lhs, rhs) > 0,
      rtems_timespec_equal_to: (lhs, rhs) => compare(lhs, rhs) === 0,
      rtems_timespec_get_seconds: (time) => checked(time).tv_sec,
      rtems_timespec_get_nanoseconds: (time) => checked(time).tv_nsec,
      rtems_timespec_to_ticks(time) {
        const length = looseNanoseconds(time);
        if (length < 0n) fail("EINVAL", "a negative time has no number of ticks");
        return Number((length + tickLength - 1n) / tickLength);
      },
      rtems_timespec_from_ticks: (ticks) =>
        toTimespec(BigInt(whole("EINVAL", "the number of ticks", ticks, 0, Number.MAX_SAFE_INTEGER)) * tickLength),
    },
  };
}
