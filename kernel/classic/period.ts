// A rate-monotonic period: a grid of deadlines for one task's jobs, with their statistics.
import type { Nanoseconds } from "../../board/clock.ts";
import { RATE_MONOTONIC_ACTIVE, RATE_MONOTONIC_EXPIRED, RATE_MONOTONIC_INACTIVE } from "../constants/classic.ts";
import type { Core } from "../core/core.ts";
import { Api, type KernelObject, type ObjectClass } from "../core/objects.ts";
import type { Step, Thread, WaitKind } from "../core/thread.ts";
import { Timeout } from "../core/timeouts.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import { check, received } from "./outcome.ts";

export const PERIODS: ObjectClass = { api: Api.CLASSIC, number: 8, noun: "period", limit: "CONFIGURE_MAXIMUM_PERIODS" };

const PERIOD: WaitKind = { state: "PER", what: "the end of period" };

/** The least, the most and the sum of some lengths of time. */
export class Tally {
  count = 0;
  min: Nanoseconds = 0n;
  max: Nanoseconds = 0n;
  total: Nanoseconds = 0n;

  add(time: Nanoseconds): void {
    if (this.count++ === 0 || time < this.min) this.min = time;
    if (time > this.max) this.max = time;
    this.total += time;
  }
}

export class Period implements KernelObject {
  state: number = RATE_MONOTONIC_INACTIVE;
  /** Jobs whose periods began while an earlier job was still running. */
  postponed = 0;
  missed = 0;
  cpu: Tally = new Tally();
  wall: Tally = new Tally();
  readonly #waiter: WaitQueue;
  readonly #timeout = new Timeout(() => this.#expire());
  #length = 0;
  /** The clock and the owner's CPU time when it last began a period on time. */
  #startedAt: Nanoseconds = 0n;
  #cpuAtStart: Nanoseconds = 0n;

  constructor(private readonly core: Core, readonly id: number, public name: string, readonly owner: Thread) {
    this.#waiter = new WaitQueue(core, PERIOD, "fifo", this);
  }

  get wallTime(): Nanoseconds {
    return this.state === RATE_MONOTONIC_INACTIVE ? 0n : this.core.clock.now - this.#startedAt;
  }

  get cpuTime(): Nanoseconds {
    return this.state === RATE_MONOTONIC_INACTIVE ? 0n : this.owner.cpuTime - this.#cpuAtStart;
  }

  /** Ends the present job, and waits for the next period. A job that was put off starts at once, with a timeout. */
  next(length: number): Step<void> {
    this.#length = length;
    if (this.state === RATE_MONOTONIC_INACTIVE) {
      this.state = RATE_MONOTONIC_ACTIVE;
      this.#beginJob();
      return this.core.timeouts.start(this.#timeout, length);
    }
    this.cpu.add(this.cpuTime);
    this.wall.add(this.wallTime);
    if (this.postponed === 0) return this.#waiter.wait(undefined, received<void>);
    this.state = RATE_MONOTONIC_ACTIVE;
    this.postponed--;
    this.missed++;
    check("timeout", "the job missed its deadline");
  }

  cancel(): void {
    this.core.timeouts.cancel(this.#timeout);
    this.state = RATE_MONOTONIC_INACTIVE;
    this.postponed = 0;
    this.#waiter.wakeAll("deleted");
  }

  resetStatistics(): void {
    this.missed = 0;
    this.cpu = new Tally();
    this.wall = new Tally();
  }

  #beginJob(): void {
    this.#startedAt = this.core.clock.now;
    this.#cpuAtStart = this.owner.cpuTime;
  }

  #expire(): void {
    const { timeouts, trace } = this.core;
    if (this.#waiter.wakeAll("ok") > 0) this.#beginJob();
    else {
      this.state = RATE_MONOTONIC_EXPIRED;
      this.postponed++;
      // With nobody left to run its jobs, it would only keep a finished machine busy for ever.
      if (this.owner.stage === "ended") return;
      trace?.record({ type: "missed", period: this.name.trimEnd() }, this.owner);
    }
    // Counted from the tick that was due, so that an interrupt served late doesn't shift the grid.
    timeouts.start(this.#timeout, this.#timeout.tick + this.#length - timeouts.ticks);
  }
}
