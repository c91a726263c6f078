// The kernel's core, put together. Every manager stands on this, and it knows none of them.
import type { Clock, Nanoseconds } from "../../board/clock.ts";
import type { Hardware } from "../../board/hardware.ts";
import { Vector } from "../../board/interrupt_controller.ts";
import type { Pacer } from "../../board/pacer.ts";
import { Calls } from "./calls.ts";
import type { Settings } from "./configuration.ts";
import { Dispatcher } from "./dispatcher.ts";
import { Interrupts } from "./interrupts.ts";
import { Api, buildId, Objects } from "./objects.ts";
import { Random } from "./random.ts";
import { Scheduler } from "./scheduler.ts";
import { snapshotOf, type ThreadSnapshot } from "./snapshot.ts";
import { Computation, NO_PRIORITY, type Step, Thread } from "./thread.ts";
import { Threads } from "./threads.ts";
import { Calendar } from "./time_of_day.ts";
import { Timekeeper } from "./timekeeper.ts";
import { Timeouts } from "./timeouts.ts";
import { Recorder } from "./trace.ts";

export interface CoreOptions {
  readonly settings: Settings;
  /** Makes the clock real. */
  readonly pacer?: Pacer;
  readonly seed?: number;
  readonly trace?: boolean;
}

const NOTHING = (): void => {};

export class Core {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly random: Random | undefined;
  /** Absent while tracing is off, so that `trace?.record(…)` doesn't even build its event. */
  readonly trace: Recorder | undefined;
  readonly objects: Objects;
  readonly scheduler: Scheduler;
  readonly timeouts: Timeouts;
  readonly calendar: Calendar;
  readonly interrupts: Interrupts;
  readonly timekeeper: Timekeeper;
  readonly dispatcher: Dispatcher;
  readonly calls: Calls;
  readonly threads: Threads;

  constructor(readonly hardware: Hardware, { settings, pacer, seed, trace }: CoreOptions) {
    const { clock } = hardware;
    const idle = new Thread(buildId(Api.INTERNAL, 1, 1, 1), "IDLE", NO_PRIORITY, true);
    this.settings = settings;
    this.clock = clock;
    this.random = seed === undefined ? undefined : new Random(seed);
    this.trace = trace ? new Recorder(clock) : undefined;
    this.objects = new Objects(settings);
    this.scheduler = new Scheduler(idle, settings.CONFIGURE_TICKS_PER_TIMESLICE);
    this.timeouts = new Timeouts(clock, hardware.timer);
    this.calendar = new Calendar(clock, hardware.rtc, this.timeouts);
    this.interrupts = new Interrupts(hardware, this.scheduler, this.trace);
    this.timekeeper = new Timekeeper(clock, this.scheduler, this.timeouts, pacer);
    this.dispatcher = new Dispatcher(clock, this.scheduler, this.timekeeper, this.interrupts, this.trace);
    this.calls = new Calls(this.dispatcher, this.timekeeper, this.interrupts, this.random);
    this.threads = new Threads(this.objects, this.scheduler, this.dispatcher, this.trace);
    hardware.interrupts.onRequest = this.dispatcher.wake;
    this.interrupts.install(Vector.TIMER, { info: "clock tick", run: this.timeouts.expire });
  }

  /** The thread that a call is charged to. In an interrupt handler, the thread that was interrupted. */
  get executing(): Thread {
    return this.scheduler.executing;
  }

  get ticksPerSecond(): number {
    return Math.floor(1_000_000 / this.settings.CONFIGURE_MICROSECONDS_PER_TICK);
  }

  /** Uses the caller's CPU time, open to preemption and signals. Not for interrupt handlers. */
  compute(duration: Nanoseconds): Step<void> {
    // Code that charges for its computing may have run for long since its last call.
    this.dispatcher.checkBreathSoon();
    return new Computation(duration, NOTHING);
  }

  /** Lets the caller's equals run. With none, the call has only polled. */
  yield(): void {
    if (this.interrupts.active) return;
    this.scheduler.yield(this.executing);
    this.calls.notePoll();
  }

  /** Sets the date, and ends at once the timeouts whose dates have now passed. */
  setDate(date: Nanoseconds): void {
    this.calendar.set(date);
    this.expireOverdue();
  }

  /** Has timeouts whose deadlines are already past end before the caller's next awaited call returns. */
  expireOverdue(): void {
    this.timeouts.armTimer();
    this.dispatcher.wake();
  }

  /** Serves now what a thread has just made pending. Whoever that wakes preempts at the thread's next awaited call. */
  takeInterrupts(): void {
    if (!this.dispatcher.urgent || this.dispatcher.holder === undefined || this.interrupts.active) return;
    while (!this.dispatcher.halted && this.interrupts.serveNext(true) === true);
  }

  /** The threads that have not ended, in order of id. */
  snapshot(): ThreadSnapshot[] {
    return [...this.threads.living].sort((a, b) => a.id - b.id).map((thread) => snapshotOf(thread, this.executing));
  }
}
