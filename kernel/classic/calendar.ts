// The Classic API's time of day, to and from the kernel's date.
import { type Nanoseconds, SECOND } from "../../board/clock.ts";
import { fail, record, whole } from "../arguments.ts";
import type { Core } from "../core/core.ts";
import type { Deadline } from "../core/timeouts.ts";

/** A date and time in UTC, from 1988 to 2099. */
export interface TimeOfDay {
  /** In full, such as 2024. */
  year: number;
  /** From 1. */
  month: number;
  /** From 1. */
  day: number;
  /** From 0 to 23. */
  hour: number;
  /** From 0 to 59. */
  minute: number;
  /** From 0 to 59. */
  second: number;
  /** Ticks into the second. */
  ticks: number;
}

export function dateIfSet(core: Core): Nanoseconds {
  core.calls.notePoll();
  return core.calendar.hasBeenSet ? core.calendar.now : fail("RTEMS_NOT_DEFINED", "the date has not been set");
}

export function toTimeOfDay(core: Core, date: Nanoseconds): TimeOfDay {
  const utc = new Date(Number(date / SECOND) * 1000);
  return {
    year: utc.getUTCFullYear(),
    month: utc.getUTCMonth() + 1,
    day: utc.getUTCDate(),
    hour: utc.getUTCHours(),
    minute: utc.getUTCMinutes(),
    second: utc.getUTCSeconds(),
    ticks: Number(date % SECOND / core.timeouts.tickLength),
  };
}

/** Without its ticks. */
export function wholeSecondOf(time: TimeOfDay): Nanoseconds {
  const field = (name: keyof TimeOfDay, least: number, most: number): number =>
    whole("RTEMS_INVALID_CLOCK", `the ${name}`, record("RTEMS_INVALID_ADDRESS", "the time", time)[name], least, most);
  const [year, month] = [field("year", 1988, 2099), field("month", 1, 12)];
  const day = field("day", 1, new Date(Date.UTC(year, month, 0)).getUTCDate());
  const ms = Date.UTC(year, month - 1, day, field("hour", 0, 23), field("minute", 0, 59), field("second", 0, 59));
  return BigInt(ms / 1000) * SECOND;
}

/** The part of the time that its ticks stand for. */
export function fractionOf(core: Core, time: TimeOfDay): Nanoseconds {
  const { ticks } = record("RTEMS_INVALID_ADDRESS", "the time", time);
  return BigInt(whole("RTEMS_INVALID_CLOCK", "the ticks", ticks, 0, core.ticksPerSecond - 1)) *
    core.timeouts.tickLength;
}

/** A second that is yet to begin. */
export function deadlineWhen(core: Core, time: TimeOfDay): Deadline {
  const now = dateIfSet(core);
  const date = wholeSecondOf(time);
  return date > now ? { date } : fail("RTEMS_INVALID_CLOCK", "that time has already come");
}
