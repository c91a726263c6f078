// The clock manager: reading and setting the clocks, and the sleeps.
import { MICROSECOND, type Nanoseconds, SECOND } from "../../board/clock.ts";
import { bits, fail, whole } from "../arguments.ts";
import * as posix from "../constants/posix.ts";
import type { Step, WaitKind } from "../core/thread.ts";
import { EARLIEST_DATE, LATEST_DATE } from "../core/time_of_day.ts";
import type { Deadline } from "../core/timeouts.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { shown } from "../text.ts";
import { check, deadlineAt, MONOTONIC_AT_BOOT, waitableClock } from "./outcome.ts";
import { duration, instant, type Timespec, toTimespec, toTimeval } from "./timespec.ts";

const { CLOCK_MONOTONIC, CLOCK_PROCESS_CPUTIME_ID, CLOCK_REALTIME, CLOCK_THREAD_CPUTIME_ID, TIMER_ABSTIME } = posix;

/**
 * Clocks and sleeps. A sleep ends on the first tick at or after its deadline. One that a signal cuts short gives the
 * time left, and a whole one gives zero.
 * @internal
 */
export interface ClockCalls {
  /** Reads a clock. Fails with EINVAL. */
  clock_gettime(clock: number): Timespec;
  /** Sets the date, from 1988 to 2400. Deadlines that are dates move with it. Fails with EINVAL, or ENOSYS for CPU time. */
  clock_settime(clock: number, time: Timespec): Promise<void>;
  /** Gives the length of a tick. Fails with EINVAL. */
  clock_getres(clock: number): Timespec;
  /** Gives the date, to the microsecond. */
  gettimeofday(): { tv_sec: number; tv_usec: number };
  /** Gives the date in seconds since 1970. */
  time(): number;
  /** Sleeps, and gives the whole seconds left. Fails with EINVAL. */
  sleep(seconds: number): Promise<number>;
  /** Sleeps, and gives the microseconds left. Fails with EINVAL. */
  usleep(useconds: number): Promise<number>;
  /** Sleeps, and gives the time left. Fails with EINVAL. */
  nanosleep(request: Timespec): Promise<Timespec>;
  /** Sleeps for a time, or with TIMER_ABSTIME until the clock reads it. Fails with EINVAL, or ENOTSUP for CPU time. */
  clock_nanosleep(clock: number, flags: number, request: Timespec): Promise<Timespec>;
}

const SLEEP: WaitKind = { state: "TIME", what: "the end of a sleep", interruptible: true };

const inSeconds = (time: Nanoseconds): number => Number(time / SECOND);
const inMicroseconds = (time: Nanoseconds): number => Number(time / MICROSECOND);

export function clockDirectives({ core }: Kernel): Directives<ClockCalls> {
  const { clock, calendar, scheduler, timeouts } = core;
  const sleepers = new WaitQueue(core, SLEEP);

  function read(id: number): Nanoseconds {
    core.calls.notePoll();
    if (id === CLOCK_REALTIME) return calendar.now;
    if (id === CLOCK_MONOTONIC) return clock.now + MONOTONIC_AT_BOOT;
    if (id === CLOCK_PROCESS_CPUTIME_ID) return clock.now - scheduler.idle.cpuTime;
    if (id === CLOCK_THREAD_CPUTIME_ID) return core.executing.cpuTime;
    fail("EINVAL", `there is no clock ${shown(id)}`);
  }

  function sleepUntil<T>(deadline: Deadline, convert: (left: Nanoseconds) => T): Step<T> {
    if (timeouts.hasPassed(deadline)) core.yield();
    return sleepers.wait(deadline, ({ status }) => {
      if (status === "timeout") return convert(0n);
      if (status !== "interrupted") check(status);
      return convert(timeouts.hasPassed(deadline) ? 0n : timeouts.uptimeOf(deadline) - clock.now);
    });
  }

  const after = (delay: Nanoseconds): Deadline => ({ uptime: clock.now + delay });

  return {
    immediate: {
      clock_gettime: (id) => toTimespec(read(id)),
      clock_getres(id) {
        read(id);
        return toTimespec(timeouts.tickLength);
      },
      gettimeofday: () => toTimeval(read(CLOCK_REALTIME)),
      time: () => inSeconds(read(CLOCK_REALTIME)),
    },
    awaited: {
      clock_settime(id, time) {
        if (id === CLOCK_PROCESS_CPUTIME_ID || id === CLOCK_THREAD_CPUTIME_ID) fail("ENOSYS", "CPU time can't be set");
        if (id !== CLOCK_REALTIME) fail("EINVAL", "only CLOCK_REALTIME can be set");
        const date = instant(time);
        if (date < EARLIEST_DATE || date >= LATEST_DATE + SECOND) fail("EINVAL", "the date must be from 1988 to 2400");
        core.setDate(date);
      },
      sleep: (seconds) => sleepUntil(after(BigInt(whole("EINVAL", "the seconds", seconds)) * SECOND), inSeconds),
      usleep: (useconds) =>
        sleepUntil(after(BigInt(whole("EINVAL", "the microseconds", useconds)) * MICROSECOND), inMicroseconds),
      nanosleep: (request) => sleepUntil(after(duration(request)), toTimespec),
      clock_nanosleep(id, flags, request) {
        if (id === CLOCK_PROCESS_CPUTIME_ID) fail("ENOTSUP", "a sleep can't be measured in CPU time");
        waitableClock(id);
        const isAbsolute = (bits("EINVAL", "the flags", flags) & TIMER_ABSTIME) !== 0;
        return sleepUntil(isAbsolute ? deadlineAt(id, request) : after(duration(request)), toTimespec);
      },
    },
  };
}
