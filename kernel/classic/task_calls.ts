// The task manager.
import { callable, fail, whole } from "../arguments.ts";
import { RTEMS_CURRENT_PRIORITY, RTEMS_SYSTEM_TASK, RTEMS_YIELD_PROCESSOR } from "../constants/classic.ts";
import { PTHREAD_CANCELED } from "../constants/posix.ts";
import { buildId, labelOf, shownId } from "../core/objects.ts";
import type { Wait, WaitKind } from "../core/thread.ts";
import { CLASSIC_TASKS } from "../core/threads.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import { type Directives, NEVER_SEEN } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { createThreadLives } from "../posix/thread_life.ts";
import { deadlineWhen, type TimeOfDay } from "./calendar.ts";
import { callingTask, check, ClassicObjects, findTask, flags, ticks, validName, validPriority } from "./outcome.ts";
import { createTaskStates } from "./task_state.ts";

/**
 * Classic tasks. Priorities run from 1, the most important, to 255. A POSIX thread's id works too, and RTEMS_SELF is
 * the caller. Each call that takes an id fails with RTEMS_INVALID_ID.
 * @internal
 */
export interface TaskCalls {
  /** Makes a dormant task. Stacks are not emulated. Fails with RTEMS_INVALID_NAME, RTEMS_INVALID_PRIORITY or RTEMS_TOO_MANY. */
  rtems_task_create(name: string, priority: number, stackSize: number, modes: number, attributes: number): number;
  /** Starts a dormant task. One whose entry returns has exited. Fails with RTEMS_INCORRECT_STATE or RTEMS_INVALID_ADDRESS. */
  rtems_task_start<A>(id: number, entry: (argument: A) => unknown, argument?: A): Promise<void>;
  /**
   * Ends a task, once it has run its cleanup handlers and key destructors. The caller waits for that, and so goes
   * behind its equals. Fails with RTEMS_CALLED_FROM_ISR.
   */
  rtems_task_delete(id: number): Promise<void>;
  /**
   * Starts a task again, behind its equals, with its first priority and modes. It first runs its cleanup handlers and
   * key destructors. Fails with RTEMS_INCORRECT_STATE if it is dormant.
   */
  rtems_task_restart(id: number, argument?: unknown): Promise<void>;
  /** Ends the caller. */
  rtems_task_exit(): Promise<never>;
  /** Gives the caller's id. */
  rtems_task_self(): number;
  /** Finds a task by name; "" is the caller. Fails with RTEMS_INVALID_NAME. */
  rtems_task_ident(name: string, node: number): number;
  /** Keeps a task from running. Any wait of its goes on. Fails with RTEMS_ALREADY_SUSPENDED. */
  rtems_task_suspend(id: number): Promise<void>;
  /** Ends a suspension. Fails with RTEMS_INCORRECT_STATE. */
  rtems_task_resume(id: number): Promise<void>;
  /** Gives true where C answers RTEMS_ALREADY_SUSPENDED. */
  rtems_task_is_suspended(id: number): boolean;
  /** Sets the caller's modes that `mask` selects, and gives all the old ones. */
  rtems_task_mode(modes: number, mask: number): Promise<number>;
  /** Sleeps until the nth tick from now, or with RTEMS_YIELD_PROCESSOR lets equals run. Signals don't end it. */
  rtems_task_wake_after(ticks: number): Promise<void>;
  /** Sleeps until a second begins. Fails with RTEMS_NOT_DEFINED before the date is set, or RTEMS_INVALID_CLOCK. */
  rtems_task_wake_when(time: TimeOfDay): Promise<void>;
  /** Sets a task's own priority, and gives the one that it ran at. Fails with RTEMS_INVALID_PRIORITY. */
  rtems_task_set_priority(id: number, priority: number): Promise<number>;
  /** Gives the priority that a task runs at, with what it inherits. */
  rtems_task_get_priority(id: number, scheduler: number): number;
  /** Gives the id of the one scheduler. */
  rtems_task_get_scheduler(id: number): number;
}

export const SCHEDULER: { readonly id: number; readonly name: string } = { id: buildId(7, 1, 1, 1), name: "UPD " };

const DELAY: WaitKind = { state: "TIME", what: "the end of a delay" };

function awake({ status }: Wait): void {
  if (status !== "timeout") check(status);
}

export function taskDirectives(kernel: Kernel): Directives<TaskCalls> {
  const { core } = kernel;
  const { threads, scheduler } = core;
  const states = kernel.use(createTaskStates);
  const sleepers = new WaitQueue(core, DELAY);
  return {
    immediate: {
      rtems_task_create(name, priority, stackSize, modes, attributes) {
        validName(name);
        validPriority(priority, flags("the attributes", attributes) & RTEMS_SYSTEM_TASK ? 0 : 1);
        whole("RTEMS_INVALID_SIZE", "the stack size", stackSize);
        flags("the modes", modes);
        const task = threads.create(threads.tasks, { name, priority }) ??
          fail("RTEMS_TOO_MANY", threads.tasks.shortage);
        states.prepare(task, modes);
        return task.id;
      },
      rtems_task_self: () => core.executing.id,
      rtems_task_ident: (name, node) =>
        name === "" || name as unknown === 0
          ? core.executing.id
          : new ClassicObjects(core, CLASSIC_TASKS).ident(name, node),
      rtems_task_is_suspended: (id) => findTask(core, id).suspended,
      rtems_task_get_priority(id, schedulerId) {
        if (schedulerId !== SCHEDULER.id) fail("RTEMS_INVALID_ID", `there is no scheduler ${shownId(schedulerId)}`);
        return findTask(core, id).priority;
      },
      rtems_task_get_scheduler: (id) => (findTask(core, id), SCHEDULER.id),
    },
    awaited: {
      rtems_task_start(id, entry, argument) {
        callable("RTEMS_INVALID_ADDRESS", "the entry point", entry);
        const task = findTask(core, id);
        if (task.stage !== "dormant") fail("RTEMS_INCORRECT_STATE", `${labelOf(task)} has been started already`);
        states.start(task, entry, argument);
      },
      rtems_task_restart(id, argument) {
        const task = findTask(core, id);
        if (!states.of(task).first?.entry) {
          fail("RTEMS_INCORRECT_STATE", `${labelOf(task)} has not been started as a Classic task`);
        }
        const restart = (): void => void (threads.isExiting(task) || states.restart(task, argument));
        if (!core.interrupts.active || core.dispatcher.holder !== task) return restart();
        // The task's own access to the board set this handler off, and its code can be left only at an awaited call.
        threads.defer(task, () => core.calls.perform("rtems_task_restart", restart));
      },
      rtems_task_delete(id) {
        const caller = callingTask(core);
        const task = findTask(core, id);
        const life = kernel.use(createThreadLives).of(task);
        life.joining = "detached";
        if (task.stage === "dormant" || task === caller) return threads.exit(task, undefined);
        if (threads.isExiting(task)) threads.setSuspended(task, false);
        else threads.exit(task, PTHREAD_CANCELED);
        // On RTEMS the caller always blocks while the task ends itself, so it loses its place even if that takes no code.
        if (task.stage === "ended") return scheduler.yield(caller);
        scheduler.setBasePriority(task, Math.min(task.basePriority, caller.priority));
        return life.joiners.wait(undefined, () => {});
      },
      rtems_task_exit() {
        threads.exit(callingTask(core), undefined);
        return NEVER_SEEN;
      },
      rtems_task_suspend(id) {
        const task = findTask(core, id);
        if (task.suspended) fail("RTEMS_ALREADY_SUSPENDED", `${labelOf(task)} is suspended already`);
        threads.setSuspended(task, true);
      },
      rtems_task_resume(id) {
        const task = findTask(core, id);
        if (!task.suspended) fail("RTEMS_INCORRECT_STATE", `${labelOf(task)} is not suspended`);
        threads.setSuspended(task, false);
      },
      rtems_task_mode: (modes, mask) =>
        states.setModes(callingTask(core), flags("the modes", modes), flags("the mask", mask)),
      rtems_task_wake_after: (count) =>
        ticks(count) === RTEMS_YIELD_PROCESSOR ? core.yield() : sleepers.wait(count, awake),
      rtems_task_wake_when: (time) => sleepers.wait(deadlineWhen(core, time), awake),
      rtems_task_set_priority(id, priority) {
        const task = findTask(core, id);
        const old = task.priority;
        if (priority !== RTEMS_CURRENT_PRIORITY) scheduler.setBasePriority(task, validPriority(priority));
        return old;
      },
    },
  };
}
