// POSIX timers.
import { bits, fail, record } from "../arguments.ts";
import { DELAYTIMER_MAX, TIMER_ABSTIME } from "../constants/posix.ts";
import { SI_TIMER, SIGALRM } from "../constants/signals.ts";
import { Api, type KernelObject, type ObjectClass, shownId } from "../core/objects.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { IntervalTimer } from "./interval_timer.ts";
import { type Notification, type SigEvent, toNotification } from "./notification.ts";
import { deadlineAt, waitableClock } from "./outcome.ts";
import { duration, type Timespec, toTimespec } from "./timespec.ts";

/** The setting of a POSIX timer. */
export interface Itimerspec {
  /** When it next expires. Zero is a stopped timer. */
  it_value: Timespec;
  /** How often it repeats. Zero is never. */
  it_interval: Timespec;
}

/**
 * POSIX timers. Each call that takes a timer fails with EINVAL if there is none.
 * @internal
 */
export interface PosixTimerCalls {
  /** Makes a stopped timer. With a null event it sends SIGALRM. Fails with EINVAL, or EAGAIN at the limit. */
  timer_create(clock: number, event: SigEvent | null): number;
  /** Starts or stops a timer, and gives its old setting. TIMER_ABSTIME makes `it_value` a reading of its clock. */
  timer_settime(timer: number, flags: number, value: Itimerspec): Itimerspec;
  /** Gives the time left and the interval. */
  timer_gettime(timer: number): Itimerspec;
  /** Gives how many more times it expired while its last delivered signal was pending, up to DELAYTIMER_MAX. */
  timer_getoverrun(timer: number): number;
  /** Stops and deletes a timer. */
  timer_delete(timer: number): void;
}

export const TIMERS: ObjectClass = {
  api: Api.POSIX,
  number: 7,
  noun: "POSIX timer",
  limit: "CONFIGURE_MAXIMUM_POSIX_TIMERS",
};

class Timer implements KernelObject {
  name = "";
  overruns = 0;
  readonly ticker: IntervalTimer;
  /** The expirations that the pending signal stands for. With none pending, 0. */
  #pending = 0;

  constructor(kernel: Kernel, readonly id: number, readonly clock: number, { signo, value }: Notification) {
    const onGone = (): void => {
      this.overruns = Math.min(this.#pending - 1, DELAYTIMER_MAX);
      this.#pending = 0;
    };
    this.ticker = new IntervalTimer(kernel.core, (expirations) => {
      if (signo === undefined) return;
      this.#pending += expirations;
      if (this.#pending === expirations) kernel.signals.send(signo, { code: SI_TIMER, value, onGone });
    });
  }

  get setting(): Itimerspec {
    return { it_value: toTimespec(this.ticker.remaining), it_interval: toTimespec(this.ticker.interval) };
  }
}

export function posixTimerDirectives(kernel: Kernel): Directives<PosixTimerCalls> {
  const { core } = kernel;
  const timers = core.objects.table<Timer>(TIMERS);
  const find = (id: number): Timer => timers.get(id) ?? fail("EINVAL", `there is no timer ${shownId(id)}`);
  return {
    awaited: {},
    immediate: {
      timer_create(clock, event) {
        waitableClock(clock);
        const given = event === null ? undefined : toNotification(event);
        const timer = timers.add((id) => new Timer(kernel, id, clock, given ?? { signo: SIGALRM, value: id }));
        return (timer ?? fail("EAGAIN", timers.shortage)).id;
      },
      timer_settime(id, flags, value) {
        const timer = find(id);
        const { it_value, it_interval } = record("EINVAL", "the setting", value);
        const [delay, interval] = [duration(it_value), duration(it_interval)];
        const isAbsolute = (bits("EINVAL", "the flags", flags) & TIMER_ABSTIME) !== 0;
        const old = timer.setting;
        const deadline = isAbsolute ? deadlineAt(timer.clock, it_value) : { uptime: core.clock.now + delay };
        timer.ticker.set(delay === 0n ? undefined : deadline, interval);
        return old;
      },
      timer_gettime(id) {
        core.calls.notePoll();
        return find(id).setting;
      },
      timer_getoverrun: (id) => find(id).overruns,
      timer_delete(id) {
        const timer = find(id);
        timer.ticker.set(undefined);
        timers.remove(timer);
      },
    },
  };
}
