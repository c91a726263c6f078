// Tells a thread that spins on calls while no time passes from one that only has much to do.
import { type Dispatcher, MisuseError } from "./dispatcher.ts";
import type { Timekeeper } from "./timekeeper.ts";

/** While no time passes: the most calls of one thread that keeps the CPU, and the most of all threads together. */
const MOST_CALLS = { ofOneThread: 10_000_000, ofAll: 50_000_000 } as const;
/** A poll, which reads a clock or a state or fails, counts as this many calls of its thread. */
const POLL_WEIGHT = 50;
/** The books are done once in so many calls. A power of two. */
const BATCH = 1024;

/** A thread went on making calls while no time passed. */
export class SpinError extends MisuseError {}

export class SpinWatch {
  calls = 0;
  #ofOneThread = 0;
  #ofAll = 0;
  #moves = 0;
  #switches = 0;

  constructor(private readonly dispatcher: Dispatcher, private readonly timekeeper: Timekeeper) {}

  notePoll(): void {
    this.#ofOneThread += POLL_WEIGHT - 1;
  }

  /** Says whether this call is one too many. If so, the count starts again. */
  countCall(): boolean {
    return (++this.calls & BATCH - 1) === 0 && this.#isOverLimit();
  }

  #isOverLimit(): boolean {
    const hasTimePassed = this.#moves !== this.timekeeper.moves;
    this.#ofAll = hasTimePassed ? 0 : this.#ofAll + BATCH;
    this.#ofOneThread = hasTimePassed || this.#switches !== this.dispatcher.switches ? 0 : this.#ofOneThread + BATCH;
    this.#moves = this.timekeeper.moves;
    this.#switches = this.dispatcher.switches;
    if (this.#ofOneThread <= MOST_CALLS.ofOneThread && this.#ofAll <= MOST_CALLS.ofAll) return false;
    this.#ofOneThread = this.#ofAll = 0;
    return true;
  }
}
