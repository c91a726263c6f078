// Events and Classic signals: the two ways to send a set of bits to a task.
import { bits, callable, fail } from "../arguments.ts";
import { RTEMS_EVENT_ANY, RTEMS_PENDING_EVENTS } from "../constants/classic.ts";
import { labelOf } from "../core/objects.ts";
import type { WaitKind } from "../core/thread.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { callingTask, deadlineFor, findTask, flags, received } from "./outcome.ts";
import { createTaskStates, type TaskState } from "./task_state.ts";

/**
 * Events and Classic signals. Each call that takes a task fails with RTEMS_INVALID_ID.
 * @internal
 */
export interface EventCalls {
  /** Makes events pending for a task, and wakes it if that is what it waits for. */
  rtems_event_send(task: number, events: number): Promise<void>;
  /** Takes all or any of `events`, and gives those taken. Fails with RTEMS_UNSATISFIED or RTEMS_TIMEOUT. */
  rtems_event_receive(events: number, options: number, timeout: number): Promise<number>;
  /** Sets the caller's signal routine and the modes that it runs in. Null drops it and what is pending. */
  rtems_signal_catch(handler: ((signals: number) => unknown) | null, modes: number): void;
  /** Has a task's routine run when the task next does. Wakes nobody. Fails with RTEMS_NOT_DEFINED or RTEMS_INVALID_NUMBER. */
  rtems_signal_send(task: number, signals: number): Promise<void>;
}

interface Wish {
  readonly events: number;
  readonly options: number;
}

const EVENTS: WaitKind = { state: "EV", what: "events" };

/** Takes and gives the pending events that satisfy the wish, or 0 if they don't. */
function seize(state: TaskState, { events, options }: Wish): number {
  const present = (state.events & events) >>> 0;
  if (present !== events && !(options & RTEMS_EVENT_ANY)) return 0;
  state.events = (state.events & ~present) >>> 0;
  return present;
}

export function eventDirectives(kernel: Kernel): Directives<EventCalls> {
  const { core } = kernel;
  const states = kernel.use(createTaskStates);
  const waiters = new WaitQueue(core, EVENTS);

  core.dispatcher.diversions.push((task) => {
    const state = states.of(task);
    const { signals, signalRoutine } = state;
    if (signals === 0 || !state.takesSignals || !signalRoutine) return undefined;
    state.signals = 0;
    return async () => {
      const { timeslicing, sliceLeft } = task;
      const modes = await core.calls.perform("rtems_signal_send", () => states.setModes(task, signalRoutine.modes));
      await signalRoutine.run(signals);
      states.setModes(task, modes);
      // The modes alone tell neither SCHED_RR from SCHED_OTHER nor how much of the slice has gone.
      Object.assign(task, { timeslicing, sliceLeft });
    };
  });

  return {
    immediate: {
      rtems_signal_catch(run, modes) {
        const state = states.of(callingTask(core));
        flags("the modes", modes);
        state.signalRoutine = run === null
          ? undefined
          : { run: callable("RTEMS_INVALID_ADDRESS", "the routine", run), modes };
        if (run === null) state.signals = 0;
      },
    },
    awaited: {
      rtems_event_send(id, events) {
        const task = findTask(core, id);
        const state = states.of(task);
        state.events = (state.events | bits("RTEMS_INVALID_NUMBER", "the events", events)) >>> 0;
        const seized = task.wait?.resource === waiters ? seize(state, task.wait.request as Wish) : 0;
        if (seized !== 0) waiters.wake(task, "ok", seized);
      },
      rtems_event_receive(events, options, timeout) {
        const state = states.of(callingTask(core));
        const wish = {
          events: bits("RTEMS_INVALID_NUMBER", "the events", events),
          options: flags("the options", options),
        };
        if (events !== RTEMS_PENDING_EVENTS) {
          return seize(state, wish) || waiters.wait(deadlineFor(options, timeout), received<number>, wish);
        }
        core.calls.notePoll();
        return state.events;
      },
      rtems_signal_send(id, signals) {
        if (bits("RTEMS_INVALID_NUMBER", "the signals", signals) === 0) {
          fail("RTEMS_INVALID_NUMBER", "the set is empty");
        }
        const task = findTask(core, id);
        const state = states.of(task);
        if (!state.signalRoutine) fail("RTEMS_NOT_DEFINED", `${labelOf(task)} has no signal routine`);
        state.signals = (state.signals | signals) >>> 0;
        task.mayBeDiverted = true;
      },
    },
  };
}
