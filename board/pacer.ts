// Ties board time to the host's, for the real clock.
import { fromMilliseconds, type Nanoseconds, toMilliseconds } from "./clock.ts";

/** setTimeout fires at once when given more than this. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Every reading is measured from one origin, so a late host timer never adds up to drift. */
export class Pacer {
  #origin: number | undefined;
  #lastReading: Nanoseconds = 0n;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `speed` is board seconds for each host second. */
  constructor(readonly speed: number) {}

  /** Board time counts from the first call, so that the time taken to load and boot is not the first thread's. */
  start(): number {
    return this.#origin ??= performance.now();
  }

  /** The board time that the host has reached. */
  read(): Nanoseconds {
    const origin = this.start();
    return this.#lastReading = fromMilliseconds((performance.now() - origin) * this.speed);
  }

  /** How much board time the host has covered since the last reading. */
  lap(): Nanoseconds {
    const before = this.#lastReading;
    return this.read() - before;
  }

  /** Calls back at about `time`, perhaps a little early. */
  wakeAt(time: Nanoseconds, callback: () => void): void {
    this.cancel();
    const delay = toMilliseconds(time - this.#lastReading) / this.speed;
    this.#timer = setTimeout(callback, Math.min(Math.ceil(delay), LONGEST_TIMER_MS));
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
