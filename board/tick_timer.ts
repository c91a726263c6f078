// Counts ticks, and interrupts when the count reaches a compare value. Ticks in between cost nothing.
import type { Registers } from "./bus.ts";
import { type Clock, ClockEvent, MICROSECOND, type Nanoseconds } from "./clock.ts";

export const TimerRegister = {
  PERIOD: 0x00,
  COUNT_LOW: 0x04,
  COUNT_HIGH: 0x08,
  COMPARE_LOW: 0x0c,
  COMPARE_HIGH: 0x10,
  ARMED: 0x14,
} as const;

/** A value of more than 32 bits is HIGH × WORD + LOW. */
export const WORD = 2 ** 32;

export class TickTimer implements Registers {
  readonly #clock: Clock;
  readonly #period: Nanoseconds;
  readonly #match: ClockEvent;
  #compareLow = 0;
  #compareHigh = 0;
  // The count at one instant, since dividing bigints on every read would be the slowest step of a wake-up.
  #countedAt: Nanoseconds = 0n;
  #counted = 0;

  constructor(clock: Clock, period: Nanoseconds, interrupt: () => void) {
    this.#clock = clock;
    this.#period = period;
    this.#match = new ClockEvent(interrupt);
  }

  read32(offset: number): number {
    switch (offset) {
      case TimerRegister.PERIOD:
        return Number(this.#period / MICROSECOND);
      case TimerRegister.COUNT_LOW:
        return this.#count() >>> 0;
      case TimerRegister.COUNT_HIGH:
        return Math.floor(this.#count() / WORD);
      case TimerRegister.COMPARE_LOW:
        return this.#compareLow;
      case TimerRegister.COMPARE_HIGH:
        return this.#compareHigh;
      case TimerRegister.ARMED:
        return this.#match.slot < 0 ? 0 : 1;
      default:
        return 0;
    }
  }

  write32(offset: number, value: number): void {
    if (offset === TimerRegister.COMPARE_LOW) this.#compareLow = value;
    else if (offset === TimerRegister.COMPARE_HIGH) this.#compareHigh = value;
    else if (offset !== TimerRegister.ARMED) return;
    else if (value === 0) this.#clock.cancel(this.#match);
    else this.#clock.schedule(this.#match, BigInt(this.#compareHigh * WORD + this.#compareLow) * this.#period);
  }

  #count(): number {
    const now = this.#clock.now;
    if (now !== this.#countedAt) {
      this.#countedAt = now;
      this.#counted = Number(now / this.#period);
    }
    return this.#counted;
  }
}
