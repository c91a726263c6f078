// The way in and out of the kernel. A directive is a plain function that gives a Step; this turns it into a call.
// It is also where a missing await and a spinning thread are caught.
import { MICROSECOND } from "../../board/clock.ts";
import { nameCall } from "../errors.ts";
import { type Dispatcher, MisuseError, notAwaited } from "./dispatcher.ts";
import type { Interrupts } from "./interrupts.ts";
import { labelOf } from "./objects.ts";
import type { Random } from "./random.ts";
import { SpinError, SpinWatch } from "./spin_watch.ts";
import { CallOut, Computation, Delay, Failure, type Step, type Thread } from "./thread.ts";
import type { Timekeeper } from "./timekeeper.ts";

/** With a seed, an awaited call takes a time in this range. */
const CALL_COST = [1n * MICROSECOND, 5n * MICROSECOND] as const;

/** A result that is there at once, or else a promise of it. */
export type Eventually<T> = T | Promise<T>;

const DONE = Promise.resolve();

export class Calls {
  readonly #spin: SpinWatch;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly timekeeper: Timekeeper,
    private readonly interrupts: Interrupts,
    private readonly random: Random | undefined,
  ) {
    this.#spin = new SpinWatch(dispatcher, timekeeper);
  }

  /** All calls so far. */
  get count(): number {
    return this.#spin.calls;
  }

  /** Makes a call of a directive that never blocks, wakes a thread or runs a handler. */
  immediate<A extends unknown[], R>(name: string, directive: (...args: A) => R): (...args: A) => R {
    return (...args) => {
      this.#enter(name);
      try {
        return directive(...args);
      } catch (error) {
        throw this.#failure(error, name).error;
      }
    };
  }

  /** Makes a call of any other directive. */
  awaited<A extends unknown[], R>(name: string, directive: (...args: A) => Step<R>): (...args: A) => Promise<R> {
    return (...args) => {
      const thread = this.#begin(name);
      if (this.#mustParkFirst(thread, this.random)) {
        // A closure over `args` would cost every call an allocation, and not only this rare one.
        const later = (directive as (...args: unknown[]) => Step<R>).bind(undefined, ...args);
        return this.#parkFirst(thread, this.random, later);
      }
      let step: Step<R>;
      try {
        step = directive(...args);
      } catch (error) {
        step = this.#failure(error, name);
      }
      const result = this.#finish(thread, step);
      if (result === undefined) return DONE as Promise<R>;
      return result instanceof Failure ? Promise.reject(result.error) : Promise.resolve(result);
    };
  }

  /** A call for rtsh's own code, which pays for a promise only if the caller has to give up the CPU. */
  perform<R>(name: string, directive: () => Step<R>): Eventually<R> {
    const thread = this.#begin(name);
    if (this.#mustParkFirst(thread, undefined)) return this.#parkFirst(thread, undefined, directive);
    const result = this.#finish(thread, this.#attempt(name, directive));
    return result instanceof Failure ? result.proceed() : result;
  }

  /** Notes that the present call only looks for a change. */
  notePoll(): void {
    this.#spin.notePoll();
  }

  /** Counts a use of the hardware as a call, unless it is the host's. */
  noteAccess(name: string): void {
    const { holder, halted } = this.dispatcher;
    if (!halted && (holder !== undefined || this.interrupts.active)) this.#enter(name);
  }

  #begin(name: string): Thread | undefined {
    const thread = this.#enter(name);
    if (thread !== undefined) thread.call = name;
    return thread;
  }

  /** A seeded cost, a pending cancel, and whoever should have preempted the caller by now all come before the call. */
  #mustParkFirst(thread: Thread | undefined, random: Random | undefined): thread is Thread {
    return thread !== undefined &&
      (random !== undefined || thread.beforeCall !== undefined || this.dispatcher.mustPark(thread));
  }

  #parkFirst<R>(thread: Thread, random: Random | undefined, directive: () => Step<R>): Promise<R> {
    const takeEffect = (): Step<R> => {
      thread.beforeCall?.();
      return this.dispatcher.holder === thread ? this.#attempt(thread.call, directive) : undefined as R;
    };
    return this.dispatcher.park(thread, new Computation(random?.between(...CALL_COST) ?? 0n, takeEffect));
  }

  #attempt<R>(name: string, directive: () => Step<R>): Step<R> {
    try {
      return directive();
    } catch (error) {
      return this.#failure(error, name);
    }
  }

  #failure(error: unknown, name: string): Failure {
    this.notePoll();
    return new Failure(nameCall(error, name));
  }

  #finish<R>(thread: Thread | undefined, step: Step<R>): Eventually<R> | Failure {
    const { dispatcher } = this;
    if (thread === undefined) return finishInInterrupt<R>(step);
    const goesOn = dispatcher.holder === thread && !dispatcher.mustPark(thread) &&
      (step === undefined || !(step instanceof Delay) || step instanceof Failure);
    return goesOn ? step as R | Failure : dispatcher.park<R>(thread, step);
  }

  /** Gives the calling thread, or nothing in an interrupt handler. */
  #enter(name: string): Thread | undefined {
    const { dispatcher, timekeeper } = this;
    if (dispatcher.halted || (dispatcher.holder === undefined && !this.interrupts.active)) this.#refuse(name);
    if (timekeeper.pacer !== undefined && timekeeper.chargeComputing(timekeeper.pacer)) dispatcher.urgent = true;
    if (this.#spin.countCall()) this.#stopSpinner(name);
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
    if (thread === undefined) throw error;
    this.#fault(thread, error);
  }

  /** Ends the thread before throwing, so that a catch in the user's code can't hide the mistake. */
  #fault(thread: Thread, error: Error): never {
    this.dispatcher.onError(thread, error);
    throw error;
  }
}

/** An interrupt handler has no thread to park. Its waits are refused, so only a user's code can remain to be run. */
function finishInInterrupt<R>(step: Step<R>): Eventually<R> | Failure {
  return step instanceof CallOut ? step.run().then(() => step.proceed()) : step as R | Failure;
}
