// Runs what belongs to no thread: the board's due events, and the handlers of pending interrupts.
import type { Hardware } from "../../board/hardware.ts";
import { InterruptRegister, NO_VECTOR, Vector } from "../../board/interrupt_controller.ts";
import type { Scheduler } from "./scheduler.ts";
import type { Recorder } from "./trace.ts";

export interface InterruptHandler {
  readonly info: string;
  /** If it gives a promise, nothing else runs until that settles. */
  readonly run: () => unknown;
}

/** A vector's handlers in the order that they run, and how often it has been served. */
export interface VectorEntry {
  handlers: readonly InterruptHandler[];
  served: number;
}

/**
 * An async handler that began in the middle of a thread's code goes on among that code's microtasks. These run in the
 * order that they were queued, so the handler's stay between two of ours, which tell whose calls are being made.
 */
interface Lane {
  turnsLeft: number;
}

/** A lane must end, or a handler that awaits the host would starve it. */
const LANE_TURNS = 1000;

export class Interrupts {
  /** Whether the code that runs now is a handler, which may not block. */
  active = false;
  /** Takes an error that escapes a handler. */
  onError: (error: unknown, where: string) => void = () => {};
  readonly #hardware: Hardware;
  readonly #scheduler: Scheduler;
  readonly #trace: Recorder | undefined;
  readonly #vectors: VectorEntry[] = [];
  /** An async handler that has not finished. */
  #unfinished: Promise<void> | undefined;
  #lane: Lane | undefined;

  constructor(hardware: Hardware, scheduler: Scheduler, trace: Recorder | undefined) {
    this.#hardware = hardware;
    this.#scheduler = scheduler;
    this.#trace = trace;
  }

  entry(vector: number): VectorEntry {
    return this.#vectors[vector] ??= { handlers: [], served: 0 };
  }

  /** Adds a handler behind the vector's others, and enables the vector. */
  install(vector: number, handler: InterruptHandler): void {
    const entry = this.entry(vector);
    entry.handlers = [...entry.handlers, handler];
    this.#hardware.interrupts.write32(InterruptRegister.ENABLE, vector);
  }

  /** Disables the vector with its last handler. */
  remove(vector: number, handler: InterruptHandler): void {
    const entry = this.entry(vector);
    entry.handlers = entry.handlers.filter((other) => other !== handler);
    if (entry.handlers.length === 0) this.#hardware.interrupts.write32(InterruptRegister.DISABLE, vector);
  }

  /**
   * Runs one due event or pending interrupt, and says whether there was one. A promise means that a handler is still
   * running, and that nothing else may until it settles.
   */
  serveNext(isAmidThread = false): boolean | Promise<void> {
    if (this.#unfinished !== undefined) return this.#unfinished;
    const event = this.#hardware.clock.takeDue();
    const vector = event !== undefined || this.#scheduler.executing.masksInterrupts
      ? NO_VECTOR
      : this.#hardware.interrupts.read32(InterruptRegister.CLAIM);
    if (event === undefined && vector === NO_VECTOR) return false;
    const lane = this.#lane = isAmidThread ? { turnsLeft: LANE_TURNS } : undefined;
    if (lane) this.#queueEdge(lane, true);
    this.active = true;
    try {
      const running = event !== undefined ? event.action() : this.#serveVector(vector);
      if (running instanceof Promise) {
        this.#unfinished = running.catch((error) => this.#escape(error, vector)).then(() => {
          this.#unfinished = undefined;
          this.active = false;
        });
        if (lane) this.#queueEdge(lane, false);
      }
    } catch (error) {
      this.#escape(error, vector);
    }
    this.active = false;
    return this.#unfinished ?? true;
  }

  /** No thread's code is running now, so calls come from the unfinished handler if there is one. */
  handOver(): void {
    this.active = this.#unfinished !== undefined;
    this.#lane = undefined;
  }

  /** Queues one edge of a lane, for each turn until its handler ends or the thread's code stops. */
  #queueEdge(lane: Lane, active: boolean): void {
    Promise.resolve().then(() => {
      if (this.#lane !== lane || this.#unfinished === undefined) return;
      this.active = active;
      if (active || --lane.turnsLeft > 0) this.#queueEdge(lane, active);
      else this.#lane = undefined;
    });
  }

  #serveVector(vector: number): unknown {
    const entry = this.entry(vector);
    entry.served++;
    if (vector !== Vector.TIMER) this.#trace?.record({ type: "interrupt", vector });
    return runInTurn(entry.handlers, 0);
  }

  #escape(error: unknown, vector: number): void {
    if (vector === NO_VECTOR) this.onError(error, "a scheduled board action");
    else this.onError(error, vector === Vector.TIMER ? "a timer routine" : `the handler of interrupt ${vector}`);
  }
}

function runInTurn(handlers: readonly InterruptHandler[], from: number): unknown {
  for (let index = from; index < handlers.length; index++) {
    const running = handlers[index].run();
    if (running instanceof Promise) return running.then(() => runInTurn(handlers, index + 1));
  }
}
