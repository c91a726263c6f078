// The one timeout service, and the tick timer's driver. The timer interrupts only on ticks where something ends.
import type { Registers } from "../../board/bus.ts";
import { type Clock, MICROSECOND, type Nanoseconds } from "../../board/clock.ts";
import { Heap, type HeapItem } from "../../board/heap.ts";
import { TimerRegister, WORD } from "../../board/tick_timer.ts";

/** A number of ticks from now, a time since boot, or a date. Only a date moves when the clock is set. */
export type Deadline = number | { readonly uptime: Nanoseconds } | { readonly date: Nanoseconds };

/** Tick counts are numbers, so a later deadline is cut to this one: 285 years away with the shortest tick. */
const LAST_TICK = Number.MAX_SAFE_INTEGER;

/** Something to do on a tick. One timeout can be started again and again. */
export class Timeout implements HeapItem<Timeout> {
  slot = -1;
  tick = 0;
  /** How many nanoseconds before its tick the deadline lies. */
  lead = 0;
  order = 0;
  date: Nanoseconds | undefined = undefined;

  /** The action runs in the tick interrupt. If it gives a promise, later timeouts wait for it. */
  constructor(readonly action: () => unknown) {}

  get active(): boolean {
    return this.slot >= 0;
  }

  precedes(other: Timeout): boolean {
    if (this.tick !== other.tick) return this.tick < other.tick;
    return this.lead !== other.lead ? this.lead > other.lead : this.order < other.order;
  }
}

export class Timeouts {
  /** The length of a tick. */
  readonly tickLength: Nanoseconds;
  readonly #clock: Clock;
  readonly #timer: Registers;
  readonly #pending = new Heap<Timeout>();
  #started = 0;
  #armedTick = -1;
  #dateAtBoot: Nanoseconds = 0n;

  constructor(clock: Clock, timer: Registers) {
    this.#clock = clock;
    this.#timer = timer;
    this.tickLength = BigInt(timer.read32(TimerRegister.PERIOD)) * MICROSECOND;
  }

  /** Ticks since boot. */
  get ticks(): number {
    return this.#timer.read32(TimerRegister.COUNT_HIGH) * WORD + this.#timer.read32(TimerRegister.COUNT_LOW);
  }

  /** Starts or restarts a timeout. It ends on the first tick at or after its deadline. */
  start(timeout: Timeout, deadline: Deadline): void {
    this.#pending.remove(timeout);
    timeout.order = this.#started++;
    timeout.date = typeof deadline === "object" && "date" in deadline ? deadline.date : undefined;
    if (typeof deadline === "number") {
      timeout.tick = this.ticks + deadline;
      timeout.lead = 0;
    } else this.#place(timeout, this.uptimeOf(deadline));
    this.#pending.add(timeout);
  }

  cancel(timeout: Timeout): void {
    this.#pending.remove(timeout);
  }

  /** The time since boot at which a deadline falls, as the date now stands. */
  uptimeOf(deadline: Deadline): Nanoseconds {
    if (typeof deadline === "number") return BigInt(this.ticks + deadline) * this.tickLength;
    return "date" in deadline ? deadline.date - this.#dateAtBoot : deadline.uptime;
  }

  hasPassed(deadline: Deadline): boolean {
    return typeof deadline === "number" ? deadline <= 0 : this.uptimeOf(deadline) <= this.#clock.now;
  }

  /** The time until a timeout's deadline, or 0 if that has passed or the timeout is not running. */
  remaining(timeout: Timeout): Nanoseconds {
    const left = BigInt(timeout.tick) * this.tickLength - BigInt(timeout.lead) - this.#clock.now;
    return timeout.active && left > 0n ? left : 0n;
  }

  /** Moves every deadline that is a date, because the date has been set. */
  followDate(dateAtBoot: Nanoseconds): void {
    this.#dateAtBoot = dateAtBoot;
    for (const timeout of this.#pending.toArray()) {
      if (timeout.date === undefined) continue;
      this.#pending.remove(timeout);
      this.#place(timeout, timeout.date - dateAtBoot);
      this.#pending.add(timeout);
    }
  }

  /** Sets the timer for the earliest timeout. Done only before time passes, since most timeouts never end. */
  armTimer(): void {
    const tick = this.#pending.first?.tick ?? -1;
    if (tick === this.#armedTick) return;
    this.#armedTick = tick;
    if (tick >= 0) {
      this.#timer.write32(TimerRegister.COMPARE_HIGH, Math.floor(tick / WORD));
      this.#timer.write32(TimerRegister.COMPARE_LOW, tick >>> 0);
    }
    this.#timer.write32(TimerRegister.ARMED, tick >= 0 ? 1 : 0);
  }

  /** The tick interrupt's handler: ends every timeout that is due. */
  readonly expire = (): unknown => {
    this.#armedTick = -2;
    const now = this.ticks;
    for (let next = this.#pending.first; next !== undefined && next.tick <= now; next = this.#pending.first) {
      this.#pending.remove(next);
      const running = next.action();
      if (running instanceof Promise) return running.then(this.expire);
    }
  };

  #place(timeout: Timeout, uptime: Nanoseconds): void {
    // A deadline that has passed is due on the present tick, so that it ends at once.
    const tick = uptime <= this.#clock.now ? BigInt(this.ticks) : (uptime + this.tickLength - 1n) / this.tickLength;
    timeout.tick = Math.min(Number(tick), LAST_TICK);
    timeout.lead = Number(tick * this.tickLength - uptime);
  }
}
