// Board time, and the events that are set to happen in it. The clock is passive: the kernel's dispatcher moves it.
import { Heap, type HeapItem } from "./heap.ts";

/** A bigint, because a number of nanoseconds stays exact for only 104 days. */
export type Nanoseconds = bigint;

export const MICROSECOND: Nanoseconds = 1_000n;
export const MILLISECOND: Nanoseconds = 1_000_000n;
export const SECOND: Nanoseconds = 1_000_000_000n;

/** Rounds to the nearest nanosecond. The whole part is converted apart, so long durations stay exact. */
export function fromMilliseconds(ms: number): Nanoseconds {
  const whole = Math.floor(ms);
  return BigInt(whole) * MILLISECOND + BigInt(Math.round((ms - whole) * 1e6));
}

export function toMilliseconds(time: Nanoseconds): number {
  return time < Number.MAX_SAFE_INTEGER
    ? Number(time) / 1e6
    : Number(time / MILLISECOND) + Number(time % MILLISECOND) / 1e6;
}

/** Whether a caller's value can be a length of board time in milliseconds. */
export function isDuration(ms: unknown): ms is number {
  return typeof ms === "number" && ms >= 0 && ms <= Number.MAX_SAFE_INTEGER;
}

/** Something that happens at an instant. One event can be scheduled again and again. */
export class ClockEvent implements HeapItem<ClockEvent> {
  slot = -1;
  at: Nanoseconds = 0n;
  order = 0;

  constructor(readonly action: () => unknown) {}

  precedes(other: ClockEvent): boolean {
    return this.at === other.at ? this.order < other.order : this.at < other.at;
  }
}

export class Clock {
  /** Time since power-on. It never goes back. */
  now: Nanoseconds = 0n;
  readonly #events = new Heap<ClockEvent>();
  #scheduled = 0;

  /** When the earliest event happens. */
  get next(): Nanoseconds | undefined {
    return this.#events.first?.at;
  }

  /** Sets or moves an event. Events of one instant happen in the order that they were set. */
  schedule(event: ClockEvent, at: Nanoseconds): void {
    this.#events.remove(event);
    event.at = at;
    event.order = this.#scheduled++;
    this.#events.add(event);
  }

  cancel(event: ClockEvent): void {
    this.#events.remove(event);
  }

  /** Removes and gives the earliest event, if its time has come. */
  takeDue(): ClockEvent | undefined {
    const event = this.#events.first;
    if (event === undefined || event.at > this.now) return undefined;
    this.#events.remove(event);
    return event;
  }
}
