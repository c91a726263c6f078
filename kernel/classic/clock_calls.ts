// The Classic clock manager.
import { type Nanoseconds, SECOND } from "../../board/clock.ts";
import { whole } from "../arguments.ts";
import { EARLIEST_DATE } from "../core/time_of_day.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { type Timespec, toTimespec, toTimeval } from "../posix/timespec.ts";
import { dateIfSet, fractionOf, type TimeOfDay, toTimeOfDay, wholeSecondOf } from "./calendar.ts";

/**
 * The Classic clock. Its date is POSIX's too, but can't be read here until either API has set it.
 * @internal
 */
export interface ClassicClockCalls {
  /** Sets the date. Waits and timers for a time of day move with it. Fails with RTEMS_INVALID_CLOCK. */
  rtems_clock_set(time: TimeOfDay): Promise<void>;
  /** Gives the date. Fails with RTEMS_NOT_DEFINED until it has been set. */
  rtems_clock_get_tod(): TimeOfDay;
  /** Gives the date since 1970. Fails with RTEMS_NOT_DEFINED. */
  rtems_clock_get_tod_timeval(): { tv_sec: number; tv_usec: number };
  /** Gives the seconds since 1988. Fails with RTEMS_NOT_DEFINED. */
  rtems_clock_get_seconds_since_epoch(): number;
  /** Gives the ticks since boot. The count doesn't wrap at 32 bits. */
  rtems_clock_get_ticks_since_boot(): number;
  /** Gives the whole ticks in a second. */
  rtems_clock_get_ticks_per_second(): number;
  /** Gives the time since boot. */
  rtems_clock_get_uptime(): Timespec;
  /** Gives the time since boot, to the microsecond. */
  rtems_clock_get_uptime_timeval(): { tv_sec: number; tv_usec: number };
  /** Gives the whole seconds since boot. */
  rtems_clock_get_uptime_seconds(): number;
  /** Gives the nanoseconds since boot. A number holds them exactly for 104 days. */
  rtems_clock_get_uptime_nanoseconds(): number;
  /** Gives the tick count that lies `delta` ticks ahead. */
  rtems_clock_tick_later(delta: number): number;
  /** Gives a tick count that lies at least so many microseconds ahead. */
  rtems_clock_tick_later_usec(microseconds: number): number;
  /** Whether the tick count has yet to reach `ticks`. */
  rtems_clock_tick_before(ticks: number): boolean;
}

export function classicClockDirectives({ core }: Kernel): Directives<ClassicClockCalls> {
  const { timeouts } = core;
  const uptime = (): Nanoseconds => (core.calls.notePoll(), core.clock.now);
  const ticksNow = (): number => (core.calls.notePoll(), timeouts.ticks);
  const count = (value: number): number =>
    whole("RTEMS_INVALID_NUMBER", "the count", value, 0, Number.MAX_SAFE_INTEGER);
  return {
    awaited: {
      rtems_clock_set: (time) => core.setDate(wholeSecondOf(time) + fractionOf(core, time)),
    },
    immediate: {
      rtems_clock_get_tod: () => toTimeOfDay(core, dateIfSet(core)),
      rtems_clock_get_tod_timeval: () => toTimeval(dateIfSet(core)),
      rtems_clock_get_seconds_since_epoch: () => Number((dateIfSet(core) - EARLIEST_DATE) / SECOND),
      rtems_clock_get_ticks_since_boot: ticksNow,
      rtems_clock_get_ticks_per_second: () => core.ticksPerSecond,
      rtems_clock_get_uptime: () => toTimespec(uptime()),
      rtems_clock_get_uptime_timeval: () => toTimeval(uptime()),
      rtems_clock_get_uptime_seconds: () => Number(uptime() / SECOND),
      rtems_clock_get_uptime_nanoseconds: () => Number(uptime()),
      rtems_clock_tick_later: (delta) => ticksNow() + count(delta),
      rtems_clock_tick_later_usec: (microseconds) =>
        ticksNow() + 1 + Math.ceil(count(microseconds) / core.settings.CONFIGURE_MICROSECONDS_PER_TICK),
      rtems_clock_tick_before: (ticks) => ticksNow() < count(ticks),
    },
  };
}
