// The date, and the RTC's driver.
import type { Registers } from "../../board/bus.ts";
import { type Clock, type Nanoseconds, SECOND } from "../../board/clock.ts";
import { RtcRegister } from "../../board/rtc.ts";
import type { Timeouts } from "./timeouts.ts";

/** 1988-01-01, where RTEMS's calendar starts. Dates count from 1970. */
export const EARLIEST_DATE: Nanoseconds = 567_993_600n * SECOND;
/** 2400-01-01: the latest that the date can be set to. */
export const LATEST_DATE: Nanoseconds = 13_569_465_600n * SECOND;

export class Calendar {
  /** The Classic API refuses to tell or wait for a date that nobody has set. */
  hasBeenSet = false;
  #dateAtBoot: Nanoseconds;

  constructor(private readonly clock: Clock, private readonly rtc: Registers, private readonly timeouts: Timeouts) {
    const seconds = BigInt(rtc.read32(RtcRegister.SECONDS_HIGH)) << 32n | BigInt(rtc.read32(RtcRegister.SECONDS_LOW));
    this.#dateAtBoot = seconds * SECOND + BigInt(rtc.read32(RtcRegister.NANOSECONDS)) - clock.now;
    timeouts.followDate(this.#dateAtBoot);
  }

  get now(): Nanoseconds {
    return this.#dateAtBoot + this.clock.now;
  }

  /** Moves the deadlines that are dates, and leaves all others. */
  set(date: Nanoseconds): void {
    this.hasBeenSet = true;
    this.#dateAtBoot = date - this.clock.now;
    this.rtc.write32(RtcRegister.SECONDS_HIGH, Number(date / SECOND >> 32n));
    this.rtc.write32(RtcRegister.SECONDS_LOW, Number(BigInt.asUintN(32, date / SECOND)));
    this.rtc.write32(RtcRegister.NANOSECONDS, Number(date % SECOND));
    this.timeouts.followDate(this.#dateAtBoot);
  }
}
