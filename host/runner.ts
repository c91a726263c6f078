// Lets the machine run while the host waits for something, and ends each such wait: as hoped, or with the reason why not.
import { fromMilliseconds, MILLISECOND, type Nanoseconds, toMilliseconds } from "../board/clock.ts";
import { Vector, VECTOR_COUNT } from "../board/interrupt_controller.ts";
import type { Supervisor } from "../kernel/core/dispatcher.ts";
import { describeThread } from "../kernel/core/snapshot.ts";
import { Computation } from "../kernel/core/thread.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Ending } from "../kernel/posix/process.ts";
import { DeadlockError, type Exit, ExitError, TimeLimitError } from "./errors.ts";

const MOST_THREADS_IN_A_REPORT = 40;
/** With a seed, an application that makes call after call counts as settled after this long. */
const LONGEST_SETTLING = 100n * MILLISECOND;

/** Something that the host waits for. */
export interface Goal<T> {
  /** Such as "run()", for messages. */
  readonly name: string;
  /** In milliseconds of board time. */
  readonly within?: number;
  /** Starts it. What this gives is called if the goal fails for lack of time or in a deadlock. */
  begin(succeed: (result: T) => void, fail: (error: unknown) => void): (() => void) | void;
  /** The result when `within` runs out. Without this, that is a TimeLimitError. */
  atTimeLimit?(): T;
  /** The result when the application ends. Without this, that is an ExitError. */
  atExit?(exit: Exit): T;
  /** Whether a machine at a standstill is only waiting for `within` to run out. */
  readonly outwaitsStandstill?: boolean;
  /** The result at a standstill, if that is a good end. Otherwise it is a DeadlockError. */
  atStandstill?(): T | undefined;
  /** A last line for the message of a failure. */
  explain?(): string;
}

interface Pursuit {
  readonly goal: Goal<unknown>;
  readonly deadline: Nanoseconds | undefined;
  readonly settlers: PromiseWithResolvers<unknown>;
  giveUp: (() => void) | void;
}

/** Actions that wait for the threads to do all that takes no time. */
interface Settling {
  readonly since: Nanoseconds;
  until: Nanoseconds;
  readonly actions: (() => void)[];
}

export function exitOf({ code, signal }: Ending): Exit {
  return signal === undefined ? { code } : { code, signal };
}

function exitError(ending: Ending): ExitError {
  return new ExitError(exitOf(ending), [ending.message, ending.dump?.problem].filter(Boolean).join("; "));
}

/** What each thread is doing, as lines for a failure's message. */
function threadReport({ core }: Kernel): string[] {
  const threads = core.snapshot();
  const lines = threads.slice(0, MOST_THREADS_IN_A_REPORT).map(describeThread);
  if (threads.length > lines.length) lines.push(`and ${threads.length - lines.length} more threads`);
  return lines.map((line) => `  ${line}`);
}

export class Runner implements Supervisor {
  horizon: Nanoseconds | undefined = undefined;
  /** Set while someone outside may yet wake the machine, as at a prompt. A standstill is then no deadlock. */
  isAttended = false;
  /** Whether users' code runs on the host, beside a real clock. */
  hasHostCode = true;
  /** Called when the host starts to wait, and what it gives when the host waits no more. */
  whileBusy: (() => () => void) | undefined;
  readonly #kernel: Kernel;
  readonly #isReal: boolean;
  readonly #pursuits = new Set<Pursuit>();
  /** Outcomes are held back until the machine is between steps, so that the host never runs beside a thread. */
  #outcomes: (() => void)[] = [];
  #pauses = 0;
  #hostWaits = 0;
  #hostsTurn: ReturnType<typeof setImmediate> | undefined;
  #endBusy: (() => void) | undefined;
  #settling: Settling | undefined;
  #unreported: Error | undefined;

  constructor(kernel: Kernel, hasApplication: boolean) {
    this.#kernel = kernel;
    this.#isReal = kernel.core.timekeeper.pacer !== undefined;
    kernel.core.dispatcher.supervisor = this;
    kernel.process.onEnd = this.#ended.bind(this);
    if (hasApplication) this.whenSettled(() => {});
  }

  pursue<T>(goal: Goal<T>): Promise<T> {
    const { core, process } = this.#kernel;
    const { within } = goal;
    if (process.ending !== undefined) return Promise.reject(this.takeUnreported() ?? exitError(process.ending));
    core.dispatcher.wake();
    const deadline = within === undefined ? undefined : core.clock.now + fromMilliseconds(within);
    const pursuit: Pursuit = { goal, deadline, settlers: Promise.withResolvers(), giveUp: undefined };
    const { promise, resolve, reject } = pursuit.settlers;
    this.#pursuits.add(pursuit);
    this.#review();
    const fail = (error: unknown): void => this.#conclude(pursuit, () => reject(error));
    try {
      pursuit.giveUp = goal.begin((result) => this.#conclude(pursuit, () => resolve(result)), fail);
    } catch (error) {
      fail(error);
    }
    return promise as Promise<T>;
  }

  /** Calls `action` once the threads have done all that they can before time next passes. */
  whenSettled(action: () => void): void {
    const { now } = this.#kernel.core.clock;
    (this.#settling ??= { since: now, until: now, actions: [] }).actions.push(action);
    this.#review();
  }

  /** Calls `action` once the application has settled after boot. That may be now. */
  afterStartUp(action: () => void): void {
    if (this.#settling === undefined) action();
    else this.whenSettled(action);
  }

  /** Something that a thread is blocked on is under way on the host. On the virtual clock the machine waits for it. */
  async awaitHost(work: Promise<void>): Promise<void> {
    this.#hostWaits++;
    if (!this.#isReal) this.#pauses++;
    await work;
    this.#hostWaits--;
    if (!this.#isReal) this.#pauses--;
    this.#kernel.core.dispatcher.wake();
  }

  /** An error that ended the application while the host was waiting for nothing. It is given once. */
  takeUnreported(): Error | undefined {
    const error = this.#unreported;
    this.#unreported = undefined;
    return error;
  }

  /** Ends the machine, and fails what is still pending. */
  stop(): void {
    const ending = { code: 0, message: "the machine was disposed of" };
    for (const pursuit of this.#pursuits) this.#conclude(pursuit, () => pursuit.settlers.reject(exitError(ending)));
    this.#kernel.process.end(ending);
  }

  mayRun(): boolean {
    // On the real clock, computing alone can carry time past a limit.
    if (this.#isReal && this.horizon !== undefined && this.#kernel.core.clock.now > this.horizon) this.#endOverdue();
    if (this.#outcomes.length > 0) this.#giveHostATurn();
    return this.#pauses === 0 && (this.#pursuits.size > 0 || this.#isReal);
  }

  reachedHorizon(): void {
    const settling = this.#settling;
    const { clock: { now }, scheduler: { executing: { step, call } } } = this.#kernel.core;
    if (settling === undefined || now < settling.until) return this.#endOverdue();
    // What a seed makes a call cost doesn't count, or a seed would change what comes first.
    const isPayingForCall = step instanceof Computation && call !== "work" && now - settling.since < LONGEST_SETTLING;
    if (isPayingForCall) settling.until = now + step.left;
    else this.#settling = undefined;
    this.#review();
    if (!isPayingForCall) settling.actions.forEach((action) => action());
  }

  #endOverdue(): void {
    let threads: string[] | undefined;
    for (const pursuit of this.#pursuits) {
      const { goal, deadline, settlers } = pursuit;
      if (deadline === undefined || deadline > this.#kernel.core.clock.now) continue;
      if (goal.atTimeLimit) this.#conclude(pursuit, () => settlers.resolve(goal.atTimeLimit!()));
      else {
        const headline = `${goal.name} did not finish within ${goal.within} ms of board time`;
        this.#abandon(pursuit, TimeLimitError, [headline, ...threads ??= threadReport(this.#kernel)]);
      }
    }
  }

  stalled(): boolean {
    if (this.#settling !== undefined || this.#pursuits.size === 0 || this.#mayBeWoken()) return false;
    if (this.#pursuits.values().some(({ goal }) => goal.outwaitsStandstill)) return false;
    const headline = `deadlock at ${toMilliseconds(this.#kernel.core.clock.now)} ms: no thread can ever run again`;
    // Taken once, since giving up on one goal changes what the threads are doing.
    const threads = threadReport(this.#kernel);
    for (const pursuit of this.#pursuits) {
      const { goal, settlers } = pursuit;
      const result = goal.atStandstill?.();
      if (result !== undefined) this.#conclude(pursuit, () => settlers.resolve(result));
      else this.#abandon(pursuit, DeadlockError, [`${headline}, so ${goal.name} can't finish`, ...threads]);
    }
    return true;
  }

  #mayBeWoken(): boolean {
    const { core, files } = this.#kernel;
    if (this.isAttended || this.#hostWaits > 0) return true;
    if (!this.#isReal || !this.hasHostCode) return false;
    // The host's own timers and I/O go on beside a real clock, and may type or raise an interrupt.
    for (let vector: number = Vector.GPIO; vector < VECTOR_COUNT; vector++) {
      if (core.interrupts.entry(vector).handlers.length > 0) return true;
    }
    return files.console.hasReader;
  }

  #abandon(pursuit: Pursuit, Kind: new (message: string) => Error, lines: readonly string[]): void {
    const message = [...lines, pursuit.goal.explain?.()].filter(Boolean).join("\n");
    this.#conclude(pursuit, () => pursuit.settlers.reject(new Kind(message)));
    pursuit.giveUp?.();
  }

  #conclude(pursuit: Pursuit, outcome: () => void): void {
    if (!this.#pursuits.delete(pursuit)) return;
    this.#outcomes.push(outcome);
    this.#review();
    this.#kernel.core.dispatcher.wake();
  }

  #deliverOutcomes(): void {
    for (const outcome of this.#outcomes.splice(0)) outcome();
  }

  /** With other goals still pending, the machine would race ahead before the host could act on this one. */
  #giveHostATurn(): void {
    this.#deliverOutcomes();
    if (this.#pursuits.size === 0 || this.#hostsTurn !== undefined) return;
    this.#pauses++;
    this.#hostsTurn = setImmediate(() => {
      this.#hostsTurn = undefined;
      this.#pauses--;
      this.#kernel.core.dispatcher.wake();
    });
  }

  #review(): void {
    this.horizon = this.#settling?.until;
    for (const { deadline } of this.#pursuits) {
      if (deadline !== undefined && (this.horizon === undefined || deadline < this.horizon)) this.horizon = deadline;
    }
    if (this.#pursuits.size > 0) this.#endBusy ??= this.whileBusy?.();
    else this.#endBusy = void this.#endBusy?.();
  }

  #ended(ending: Ending): void {
    const { error } = ending;
    if (this.#pursuits.size === 0) this.#unreported = error;
    for (const pursuit of this.#pursuits) {
      const { goal, settlers: { resolve, reject } } = pursuit;
      this.#conclude(pursuit, () => {
        if (error === undefined && goal.atExit) resolve(goal.atExit(exitOf(ending)));
        else reject(error ?? exitError(ending));
      });
    }
    if (this.#hostsTurn !== undefined) clearImmediate(this.#hostsTurn);
    this.#deliverOutcomes();
  }
}
