// Moves board time forward, and charges it to the executing thread. Nothing else changes the clock.
import type { Clock, Nanoseconds } from "../../board/clock.ts";
import type { Pacer } from "../../board/pacer.ts";
import type { Scheduler } from "./scheduler.ts";
import { Computation } from "./thread.ts";
import type { Timeouts } from "./timeouts.ts";

function earlier(a: Nanoseconds | undefined, b: Nanoseconds | undefined): Nanoseconds | undefined {
  return a === undefined || (b !== undefined && b < a) ? b : a;
}

export class Timekeeper {
  /** Goes up whenever time passes: cheaper to compare than the time itself. */
  moves = 0;
  /** On the real clock, while the board waits for the host: the time that it waits for, if any. */
  #resting: { readonly until: Nanoseconds | undefined } | undefined;

  /** With a pacer the clock is real. */
  constructor(
    private readonly clock: Clock,
    private readonly scheduler: Scheduler,
    private readonly timeouts: Timeouts,
    readonly pacer: Pacer | undefined,
  ) {}

  /** When something next happens by itself: an event, or the end of the executing thread's work or slice. */
  nextStop(): Nanoseconds | undefined {
    this.timeouts.armTimer();
    const { step } = this.scheduler.executing;
    if (!(step instanceof Computation)) return this.clock.next;
    const turn = this.scheduler.ticksUntilTurn;
    const workEnd = earlier(this.clock.now + step.left, turn === undefined ? undefined : this.timeouts.uptimeOf(turn));
    return earlier(this.clock.next, workEnd);
  }

  /** Moves to the earlier of two times and gives true, or else calls `later` when the host may have got there. */
  moveTo(stop: Nanoseconds | undefined, horizon: Nanoseconds | undefined, later: () => void): boolean {
    const until = earlier(stop, horizon);
    if (this.pacer !== undefined && (until === undefined || this.pacer.read() < until)) {
      this.#resting = { until };
      if (until !== undefined) this.pacer.wakeAt(until, later);
      return false;
    }
    if (until !== undefined) this.#pass(until, true);
    return until !== undefined;
  }

  /** After a rest on the real clock: follows the host, but never past an event, which so keeps its exact time. */
  followHost(): void {
    if (this.#resting !== undefined) this.#pass(earlier(this.pacer!.read(), this.#resting.until)!, true);
  }

  endRest(): void {
    this.followHost();
    this.#resting = undefined;
    this.pacer?.start();
    this.pacer?.cancel();
  }

  /**
   * Awaits rtsh's own loading of code, which a real board doesn't do. On the real clock no thread is charged for it:
   * the board falls behind the host instead, and catches up with every event at its exact time.
   */
  async whileLoading<T>(loading: Promise<T>): Promise<T> {
    const loaded = await loading;
    this.pacer?.read();
    return loaded;
  }

  /** On the real clock: adds the time that code has just spent computing. Says whether something is now due. */
  chargeComputing(pacer: Pacer): boolean {
    this.#pass(this.clock.now + pacer.lap(), false);
    this.timeouts.armTimer();
    const next = this.clock.next;
    return (next !== undefined && next <= this.clock.now) || this.scheduler.sliceIsOver;
  }

  #pass(until: Nanoseconds, countsAsWork: boolean): void {
    const { clock, scheduler, timeouts } = this;
    if (until <= clock.now) return;
    const elapsed = until - clock.now;
    const thread = scheduler.executing;
    thread.cpuTime += elapsed;
    if (countsAsWork && thread.step instanceof Computation) thread.step.left -= elapsed;
    const ticksBefore = scheduler.isSliced ? timeouts.ticks : undefined;
    clock.now = until;
    this.moves++;
    if (ticksBefore !== undefined) scheduler.useSlice(timeouts.ticks - ticksBefore);
  }
}
