// A timeout that can repeat without drift. Alarms and POSIX timers are made of it.
import type { Nanoseconds } from "../../board/clock.ts";
import type { Core } from "../core/core.ts";
import { type Deadline, Timeout } from "../core/timeouts.ts";

export class IntervalTimer {
  interval: Nanoseconds = 0n;
  readonly #timeout = new Timeout(() => this.#expire());
  #deadline: Deadline = 0;

  /** `ring` is told how many expirations the tick covers: more than one if the interval is the shorter. */
  constructor(private readonly core: Core, private readonly ring: (expirations: number) => void) {}

  /** The time to the next expiration. It is 0 only when the timer is not running. */
  get remaining(): Nanoseconds {
    return this.#timeout.active ? this.core.timeouts.remaining(this.#timeout) || 1n : 0n;
  }

  /** With no deadline, stops the timer. */
  set(deadline: Deadline | undefined, interval: Nanoseconds = 0n): void {
    const { timeouts } = this.core;
    this.interval = interval;
    if (deadline === undefined) return timeouts.cancel(this.#timeout);
    timeouts.start(this.#timeout, this.#deadline = deadline);
    if (timeouts.hasPassed(deadline)) this.core.expireOverdue();
  }

  #expire(): void {
    if (this.interval === 0n) return this.ring(1);
    const { clock, timeouts } = this.core;
    const due = timeouts.uptimeOf(this.#deadline);
    const expirations = (clock.now - due) / this.interval + 1n;
    const { date } = this.#timeout;
    const step = expirations * this.interval;
    this.set(date === undefined ? { uptime: due + step } : { date: date + step }, this.interval);
    this.ring(Number(expirations));
  }
}
