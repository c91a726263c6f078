// The way in and out of the kernel. A directive is a plain function that gives a Step; this turns it into a call.
// It is also where a missing await and a spinning thread are caught.
import { MICROSECOND, type Nanoseconds } from "../../board/clock.ts";
import { nameCall } from "../errors.ts";
import { type Dispatcher, MisuseError, notAwaited } from "./dispatcher.ts";
import type { Interrupts } from "./interrupts.ts";
import { labelOf } from "./objects.ts";
import type { Random } from "./random.ts";
import { Computation, Delay, Failure, type Step, type Thread } from "./thread.ts";
import type { Timekeeper } from "./timekeeper.ts";

/** While no time passes: the most calls of one thread that keeps the CPU, and the most of all threads together. */
export const SPIN_LIMITS = { ofOneThread: 10_000_000, ofAll: 50_000_000 } as const;
/** A poll, which is a reading of the clock or a failed call, counts as this many calls of its thread. */
const POLL_WEIGHT = 50;

/** With a seed, an awaited call takes a time in this range. */
const CALL_COST = [1n * MICROSECOND, 5n * MICROSECOND] as const;

/** A thread went on making calls while no time passed. */
export class SpinError extends MisuseError {}

/** A result that is there at once, or else a promise of it. */
export type Eventually<T> = T | Promise<T>;

const DONE = Promise.resolve();

export class Calls {
  /** All calls so far. */
  count = 0;
  #countWhenTimeMoved = 0;
  #countWhenSwitched = 0;
  #moves = 0;
  #switches = 0;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly timekeeper: Timekeeper,
    private readonly interrupts: Interrupts,
    private readonly random: Random | undefined,
  ) {}

  /** Makes a call of a directive that never blocks, wakes a thread or runs a handler. */
  immediate<A extends unknown[], R>(name: string, directive: (...args: A) => R): (...args: A) => R {
    return (...args) => {
      this.#enter(name);
      try {
        return directive(...args);
      } catch (error) {
        throw this.#failed(error, name);
      }
    };
  }

  /** Makes a call of any other directive. One that runs a user's code gives that code's promise. */
  awaited<A extends unknown[], R>(
    name: string,
    directive: (...args: A) => Step<R> | Promise<R>,
  ): (...args: A) => Promise<R> {
    return (...args) => {
      const result = this.#call(name, directive, args, this.random);
      if (result instanceof Failure) return Promise.reject(result.error);
      return result === undefined ? DONE as Promise<R> : Promise.resolve(result as Eventually<R>);
    };
  }

  /** A call for rtsh's own code, which pays for a promise only if the caller has to give up the CPU. */
  perform<R>(name: string, directive: () => Step<R>): Eventually<R> {
    const result = this.#call(name, directive, [], undefined);
    if (result instanceof Failure) throw result.error;
    return result as Eventually<R>;
  }

  /** Notes that the present call only looks for a change. */
  notePoll(): void {
    this.#countWhenSwitched -= POLL_WEIGHT - 1;
  }

  /** Counts a look at the hardware as a call that polls. */
  poll(name: string): void {
    this.#enter(name);
    this.notePoll();
  }

  #takeEffect<A extends unknown[], R>(thread: Thread, directive: (...args: A) => R, args: A): R | Failure {
    thread.beforeCall?.();
    return this.dispatcher.holder === thread ? this.#attempt(thread.call, directive, args) : undefined as R;
  }

  #attempt<A extends unknown[], R>(name: string, directive: (...args: A) => R, args: A): R | Failure {
    try {
      return directive(...args);
    } catch (error) {
      return new Failure(this.#failed(error, name));
    }
  }

  #failed(error: unknown, name: string): unknown {
    this.notePoll();
    return nameCall(error, name);
  }

  #call<A extends unknown[], R>(
    name: string,
    directive: (...args: A) => Step<R> | Promise<R>,
    args: A,
    random: Random | undefined,
  ): Eventually<R> | Failure {
    const { dispatcher } = this;
    const thread = this.#enter(name);
    if (thread === undefined) return this.#attempt(name, directive, args) as Eventually<R> | Failure;
    thread.call = name;
    if (random !== undefined || dispatcher.mustPark(thread)) {
      return this.#parkFirst(thread, random?.between(...CALL_COST) ?? 0n, directive, args);
    }
    const step = this.#takeEffect(thread, directive, args);
    if (step instanceof Promise) return step;
    const blocks = step instanceof Delay && !(step instanceof Failure);
    if (blocks || dispatcher.holder !== thread || dispatcher.mustPark(thread)) return dispatcher.park<R>(thread, step);
    return step as R | Failure;
  }

  /** Whoever should have preempted the caller by now goes before the call takes effect. */
  #parkFirst<A extends unknown[], R>(
    thread: Thread,
    cost: Nanoseconds,
    directive: (...args: A) => Step<R> | Promise<R>,
    args: A,
  ): Promise<R> {
    return this.dispatcher.park(
      thread,
      new Computation(cost, () => this.#takeEffect(thread, directive, args) as Step<R>),
    );
  }

  /** Gives the calling thread, or nothing in an interrupt handler. */
  #enter(name: string): Thread | undefined {
    const { dispatcher, timekeeper } = this;
    if (dispatcher.halted || (dispatcher.holder === undefined && !this.interrupts.active)) this.#refuse(name);
    if (timekeeper.pacer !== undefined && timekeeper.chargeComputing(timekeeper.pacer)) dispatcher.urgent = true;
    const count = ++this.count;
    if (this.#moves !== timekeeper.moves) {
      this.#moves = timekeeper.moves;
      this.#countWhenTimeMoved = this.#countWhenSwitched = count;
    } else if (this.#switches !== dispatcher.switches) {
      this.#switches = dispatcher.switches;
      this.#countWhenSwitched = count;
    } else if (
      count - this.#countWhenSwitched > SPIN_LIMITS.ofOneThread || count - this.#countWhenTimeMoved > SPIN_LIMITS.ofAll
    ) this.#stopSpinner(name);
    return this.interrupts.active ? undefined : dispatcher.holder;
  }

  #refuse(name: string): never {
    const { leaver, halted } = this.dispatcher;
    if (halted) throw new MisuseError(`${name}() was called after the application had ended`);
    if (leaver === undefined) {
      throw new MisuseError(
        `${name}() was called while no thread held the CPU. Call sys from a thread, as in machine.run(), ` +
          "and await every call that gives a promise",
      );
    }
    this.#fault(leaver, notAwaited(leaver, `${labelOf(leaver)} went on to call ${name}()`));
  }

  #stopSpinner(name: string): never {
    const thread = this.interrupts.active ? undefined : this.dispatcher.holder;
    const error = new SpinError(
      `${thread ? labelOf(thread) : "an interrupt handler"} is spinning: it keeps calling ${name}() while no time ` +
        "passes. Code takes no board time: use sys.work(ms) to compute, or sleep to wait",
    );
    this.#countWhenTimeMoved = this.#countWhenSwitched = this.count;
    if (thread === undefined) throw error;
    this.#fault(thread, error);
  }

  /** Ends the thread before throwing, so that a catch in the user's code can't hide the mistake. */
  #fault(thread: Thread, error: Error): never {
    this.dispatcher.onError(thread, error);
    throw error;
  }
}
