// The run loop. It runs whenever no thread holds the CPU: it serves interrupts, lets time pass, and resumes the heir.
// A thread holds the CPU from the moment that its promise is settled here until it parks in its next call.
import type { Clock, Nanoseconds } from "../../board/clock.ts";
import { nameCall } from "../errors.ts";
import type { Interrupts } from "./interrupts.ts";
import { labelOf } from "./objects.ts";
import type { Scheduler } from "./scheduler.ts";
import { CallOut, Computation, Delay, type Step, type Thread } from "./thread.ts";
import type { Timekeeper } from "./timekeeper.ts";
import type { Recorder } from "./trace.ts";

/** The host's side of the loop, which says whether and how far the machine may run. */
export interface Supervisor {
  /** Asked before every step. */
  mayRun(): boolean;
  /** Time stops here, once everything due at this instant has run. */
  readonly horizon: Nanoseconds | undefined;
  reachedHorizon(): void;
  /** Nothing is ready and no event is set. Gives true if it has changed something, so that the loop looks again. */
  stalled(): boolean;
}

/** Finds something that must run in a thread before its call returns, such as a signal handler. */
export type Diversion = (thread: Thread) => (() => unknown) | undefined;

/** A mistake in how threads use the kernel, rather than a failed call. */
export class MisuseError extends Error {}

export function notAwaited(thread: Thread, consequence: string): Error {
  return new MisuseError(`missing await: ${thread.call}() was not awaited, and ${consequence}`);
}

/** The host's event loop gets a turn after this much host time, which is checked every so many steps. */
const BREATH_MS = 10;
const STEPS_PER_BREATH_CHECK = 512;

/**
 * After a thread parks, the CPU stays empty for a turn of the microtask queue, in which a caller that didn't await
 * shows itself. One that returns through several async functions needs a turn for each. Such mistakes show early,
 * so only a machine's first hand-offs pay for the longer gap.
 */
const LONG_GAP_TURNS = 12;
const LONG_GAPS = 2000;

const SETTLED = Promise.resolve();

export class Dispatcher {
  /** The thread whose code is running. */
  holder: Thread | undefined = undefined;
  /** The thread that has just parked, until the loop runs. A call made meanwhile comes from code that didn't await. */
  leaver: Thread | undefined = undefined;
  /** Something has come up that the holder's next awaited call must stop for. */
  urgent = false;
  halted = false;
  /** How often the CPU has changed hands. */
  switches = 0;
  supervisor: Supervisor | undefined;
  /** Takes an error that escapes a thread's code. */
  onError: (thread: Thread, error: unknown) => void = () => {};
  readonly diversions: Diversion[] = [];

  readonly #clock: Clock;
  readonly #scheduler: Scheduler;
  readonly #timekeeper: Timekeeper;
  readonly #interrupts: Interrupts;
  readonly #trace: Recorder | undefined;
  /** The loop has stopped, and only `wake` starts it again. */
  #asleep = true;
  #gaps = 0;
  #turnsLeft = 0;
  #stepsLeft = STEPS_PER_BREATH_CHECK;
  #lastBreath = performance.now();
  #breath: ReturnType<typeof setImmediate> | undefined;

  constructor(
    clock: Clock,
    scheduler: Scheduler,
    timekeeper: Timekeeper,
    interrupts: Interrupts,
    trace: Recorder | undefined,
  ) {
    this.#clock = clock;
    this.#scheduler = scheduler;
    this.#timekeeper = timekeeper;
    this.#interrupts = interrupts;
    this.#trace = trace;
  }

  /** Makes the loop look again soon, because something has changed from outside. */
  readonly wake = (): void => {
    this.urgent = true;
    if (!this.#asleep || this.halted) return;
    this.#asleep = false;
    this.#timekeeper.endRest();
    SETTLED.then(this.#run);
  };

  /** Stops for good. */
  halt(): void {
    this.halted = true;
    this.holder = undefined;
    this.#timekeeper.endRest();
    if (this.#breath !== undefined) clearImmediate(this.#breath);
  }

  /** Whether the holder must park, rather than go straight on. Each asking counts as a step. */
  mustPark(thread: Thread): boolean {
    return this.urgent || this.#scheduler.heir !== thread || thread.mayBeDiverted || --this.#stepsLeft < 0;
  }

  /** Takes the CPU from its holder. The promise settles with the step's result once the thread has it again. */
  park<T>(thread: Thread, step: Step<T>): Promise<T> {
    // A thread that has ended or restarted in this call has lost the CPU already, and its promise never settles.
    if (this.holder !== thread) return new Promise(() => {});
    thread.step = step;
    this.release();
    return new Promise(thread.awaitResult) as Promise<T>;
  }

  /** Leaves the CPU empty, and has the loop run next. */
  release(): void {
    this.leaver = this.holder;
    this.holder = undefined;
    this.#interrupts.handOver();
    this.#turnsLeft = this.#gaps++ < LONG_GAPS ? LONG_GAP_TURNS : 0;
    SETTLED.then(this.#run);
  }

  /** Runs a user's function in the holder, and then `done`, unless the thread has been abandoned meanwhile. */
  runCode(thread: Thread, code: () => unknown, done: (result: unknown) => void): void {
    const { life } = thread;
    const fail = (error: unknown): void => {
      if (thread.life === life && !this.halted) this.onError(thread, error);
    };
    const finish = (result: unknown): void => {
      if (thread.life !== life || this.halted) return;
      if (this.holder === thread) done(result);
      else fail(notAwaited(thread, `${labelOf(thread)} returned while it was still in that call`));
    };
    new Promise((resolve) => resolve(code())).then(finish, fail);
  }

  readonly #run = (): void => {
    if (this.#turnsLeft > 0) {
      this.#turnsLeft--;
      SETTLED.then(this.#run);
      return;
    }
    this.leaver = undefined;
    while (!this.halted && this.#step());
  };

  /** Gives false when the loop must stop: someone else has the CPU, or there is nothing to do. */
  #step(): boolean {
    if (--this.#stepsLeft < 0 && this.#breathe()) return false;
    if (!this.supervisor?.mayRun()) return this.#sleep();
    const scheduler = this.#scheduler;
    if (this.urgent) return this.#serveInterrupt();
    if (scheduler.heir !== scheduler.executing) {
      // What the last thread kept pending by disabling interrupts is served first.
      this.urgent = scheduler.executing.masksInterrupts;
      scheduler.switchToHeir();
      this.switches++;
      this.#trace?.record({ type: "switch", priority: scheduler.heir.priority }, scheduler.heir);
      if (this.urgent) return true;
    }
    const thread = scheduler.executing;
    if (thread === scheduler.idle) return this.#passTime(this.supervisor);
    if (thread.mayBeDiverted) return this.#divert(thread);
    const { step } = thread;
    if (step instanceof Computation && step.left > 0n) return this.#passTime(this.supervisor);
    if (step instanceof CallOut && !step.hasStarted) return this.#runAside(thread, () => step.run());
    return this.#resume(thread);
  }

  #serveInterrupt(): boolean {
    const served = this.#interrupts.serveNext();
    if (served === false) {
      this.urgent = false;
      if (this.#scheduler.sliceIsOver) this.#scheduler.endSlice();
    }
    if (typeof served === "boolean") return true;
    this.#interrupts.handOver();
    served.then(this.#run);
    return false;
  }

  #passTime(supervisor: Supervisor): boolean {
    const stop = this.#timekeeper.nextStop();
    const { horizon } = supervisor;
    const isDue = stop !== undefined && stop <= this.#clock.now;
    if (stop === undefined && supervisor.stalled()) return true;
    if (!isDue && horizon !== undefined && horizon <= this.#clock.now) {
      supervisor.reachedHorizon();
      return true;
    }
    return this.urgent = isDue || this.#timekeeper.moveTo(stop, horizon, this.wake) || this.#sleep();
  }

  #resume(thread: Thread): boolean {
    this.holder = thread;
    const { step, resolve, reject } = thread;
    thread.step = undefined;
    if (!(step instanceof Delay)) {
      resolve(step);
      return false;
    }
    let next: Step<unknown>;
    try {
      next = step.proceed();
    } catch (error) {
      reject(nameCall(error, thread.call));
      return false;
    }
    if (this.holder !== thread) return false;
    if (!(next instanceof Delay) && !this.mustPark(thread)) {
      resolve(next);
      return false;
    }
    thread.step = next;
    this.holder = undefined;
    return true;
  }

  #divert(thread: Thread): boolean {
    thread.mayBeDiverted = false;
    for (const find of this.diversions) {
      const routine = find(thread);
      if (routine !== undefined) return this.#runAside(thread, routine);
    }
    return true;
  }

  /** Sets the thread's call aside while a routine runs, which may make calls of its own. */
  #runAside(thread: Thread, routine: () => unknown): false {
    const { call, step, resolve, reject } = thread;
    thread.step = undefined;
    this.holder = thread;
    this.runCode(thread, routine, () => {
      Object.assign(thread, { call, step, resolve, reject, mayBeDiverted: true });
      this.release();
    });
    return false;
  }

  #sleep(): false {
    this.#asleep = true;
    return false;
  }

  /** Promises alone would starve the host's timers, signals and I/O. */
  #breathe(): boolean {
    this.#stepsLeft = STEPS_PER_BREATH_CHECK;
    if (performance.now() - this.#lastBreath < BREATH_MS) return false;
    this.#breath = setImmediate(() => {
      this.#lastBreath = performance.now();
      this.#run();
    });
    return true;
  }

  /** Has the loop's next step see whether the host's event loop is owed a turn. */
  checkBreathSoon(): void {
    this.#stepsLeft = 0;
  }
}
