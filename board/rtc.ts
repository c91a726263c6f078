// The battery-backed clock that gives the kernel its date at boot.
import type { Registers } from "./bus.ts";
import { type Clock, type Nanoseconds, SECOND } from "./clock.ts";

export const RtcRegister = { SECONDS_LOW: 0x00, SECONDS_HIGH: 0x04, NANOSECONDS: 0x08 } as const;

/** Each register can be written alone, and leaves the other two running. */
export class Rtc implements Registers {
  readonly #clock: Clock;
  #dateAtPowerOn: Nanoseconds;

  /** `date` counts from 1970. */
  constructor(clock: Clock, date: Nanoseconds) {
    this.#clock = clock;
    this.#dateAtPowerOn = date;
  }

  read32(offset: number): number {
    const date = this.#dateAtPowerOn + this.#clock.now;
    if (offset === RtcRegister.SECONDS_LOW) return Number(BigInt.asUintN(32, date / SECOND));
    if (offset === RtcRegister.SECONDS_HIGH) return Number(date / SECOND >> 32n);
    return offset === RtcRegister.NANOSECONDS ? Number(date % SECOND) : 0;
  }

  write32(offset: number, value: number): void {
    const change = BigInt(value - this.read32(offset));
    if (offset === RtcRegister.SECONDS_LOW) this.#dateAtPowerOn += change * SECOND;
    else if (offset === RtcRegister.SECONDS_HIGH) this.#dateAtPowerOn += (change << 32n) * SECOND;
    else if (offset === RtcRegister.NANOSECONDS) this.#dateAtPowerOn += change;
  }
}
