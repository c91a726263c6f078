// What the Classic API keeps for each task: its modes, its events and signals, and how to start it again.
import * as classic from "../constants/classic.ts";
import type { Core } from "../core/core.ts";
import type { Thread, ThreadLocal } from "../core/thread.ts";
import type { Kernel } from "../kernel.ts";

const { RTEMS_ALL_MODE_MASKS, RTEMS_INTERRUPT_MASK, RTEMS_NO_ASR, RTEMS_NO_PREEMPT, RTEMS_TIMESLICE } = classic;

export class TaskState {
  events = 0;
  signals = 0;
  takesSignals = true;
  signalRoutine: { readonly run: (signals: number) => unknown; readonly modes: number } | undefined;
  /** What a restart goes back to. */
  first: { priority: number; modes: number; entry?: (argument: unknown) => unknown } | undefined;
}

export class TaskStates {
  readonly #states: ThreadLocal<TaskState>;

  constructor(private readonly core: Core) {
    this.#states = core.threads.local(() => new TaskState());
  }

  of(thread: Thread): TaskState {
    return this.#states.of(thread);
  }

  modesOf(thread: Thread): number {
    return (thread.preemptible ? 0 : RTEMS_NO_PREEMPT) | (thread.timeslicing === "none" ? 0 : RTEMS_TIMESLICE) |
      (this.of(thread).takesSignals ? 0 : RTEMS_NO_ASR) | (thread.masksInterrupts ? 1 : 0);
  }

  /** Sets the modes that `mask` selects, and gives all the old ones. */
  setModes(thread: Thread, modes: number, mask: number = RTEMS_ALL_MODE_MASKS): number {
    const { scheduler, dispatcher } = this.core;
    const old = this.modesOf(thread);
    const state = this.of(thread);
    if (mask & RTEMS_NO_PREEMPT) scheduler.setPreemptible(thread, !(modes & RTEMS_NO_PREEMPT));
    if (mask & RTEMS_TIMESLICE) scheduler.setTimeslicing(thread, modes & RTEMS_TIMESLICE ? "fresh" : "none");
    if (mask & RTEMS_NO_ASR) state.takesSignals = !(modes & RTEMS_NO_ASR);
    if (mask & RTEMS_INTERRUPT_MASK) thread.masksInterrupts = (modes & RTEMS_INTERRUPT_MASK) !== 0;
    if (state.takesSignals && state.signals !== 0) thread.mayBeDiverted = true;
    if (old & RTEMS_INTERRUPT_MASK && !thread.masksInterrupts) dispatcher.wake();
    return old;
  }

  /** Notes a new task's first priority and modes. */
  prepare(task: Thread, modes: number): void {
    this.of(task).first = { priority: task.basePriority, modes };
    this.setModes(task, modes);
  }

  /** Starts a prepared task, with no event pending. */
  start(task: Thread, entry: (argument: unknown) => unknown, argument: unknown): void {
    const state = this.of(task);
    state.first!.entry = entry;
    state.events = 0;
    this.core.threads.start(task, () => entry(argument));
  }

  /** Takes a started task back to its first priority and modes. As on RTEMS, it drops its events once it runs. */
  restart(task: Thread, argument: unknown): void {
    const { scheduler, threads } = this.core;
    const state = this.of(task);
    const { priority, modes, entry } = state.first!;
    scheduler.setBasePriority(task, priority);
    this.setModes(task, modes);
    threads.restart(task, () => {
      state.events = 0;
      return entry!(argument);
    });
  }
}

export function createTaskStates({ core }: Kernel): TaskStates {
  return new TaskStates(core);
}
