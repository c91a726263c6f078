// The timer manager, and the task that runs the routines of server timers.
import { callable, fail } from "../arguments.ts";
import * as classic from "../constants/classic.ts";
import type { Core } from "../core/core.ts";
import { Api, type KernelObject, type ObjectClass } from "../core/objects.ts";
import type { WaitKind } from "../core/thread.ts";
import { type Deadline, Timeout } from "../core/timeouts.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { deadlineWhen, fractionOf, type TimeOfDay } from "./calendar.ts";
import { ClassicObjects, ticks, validPriority } from "./outcome.ts";

/** What a Classic timer runs. It may be async; it may block only if the timer server runs it. */
export type TimerRoutine<A> = (id: number, data: A) => unknown;

/**
 * Classic timers. Each fires once, and setting one replaces what it was set to. Each call that takes an id fails with
 * RTEMS_INVALID_ID, and each that takes a routine with RTEMS_INVALID_ADDRESS.
 * @internal
 */
export interface TimerCalls {
  /** Makes a timer. Fails with RTEMS_INVALID_NAME or RTEMS_TOO_MANY. */
  rtems_timer_create(name: string): number;
  /** Runs a routine in the nth tick's interrupt. Fails with RTEMS_INVALID_NUMBER for 0 ticks. */
  rtems_timer_fire_after<A>(id: number, ticks: number, routine: TimerRoutine<A>, data?: A): void;
  /** Runs a routine in the tick interrupt as a second begins. Fails with RTEMS_NOT_DEFINED or RTEMS_INVALID_CLOCK. */
  rtems_timer_fire_when<A>(id: number, time: TimeOfDay, routine: TimerRoutine<A>, data?: A): void;
  /** Starts the timer server, a task that is not preemptible. Fails with RTEMS_INCORRECT_STATE, RTEMS_INVALID_PRIORITY or RTEMS_TOO_MANY. */
  rtems_timer_initiate_server(priority: number, stackSize: number, attributes: number): Promise<void>;
  /** Like `rtems_timer_fire_after`, in the timer server. Fails with RTEMS_INCORRECT_STATE if there is none. */
  rtems_timer_server_fire_after<A>(id: number, ticks: number, routine: TimerRoutine<A>, data?: A): void;
  /** Like `rtems_timer_fire_when`, in the timer server. Fails with RTEMS_INCORRECT_STATE if there is none. */
  rtems_timer_server_fire_when<A>(id: number, time: TimeOfDay, routine: TimerRoutine<A>, data?: A): void;
  /** Starts its last interval again. Fails with RTEMS_NOT_DEFINED unless it was last set to an interval. */
  rtems_timer_reset(id: number): void;
  /** Stops it, even if it is due and only waits for the server. */
  rtems_timer_cancel(id: number): void;
  /** Tells its class (TIMER_DORMANT, TIMER_INTERVAL, …), its interval, and the ticks when it was last set and stopped. */
  rtems_timer_get_information(
    id: number,
  ): { the_class: number; initial: number; start_time: number; stop_time: number };
  /** Finds one by name. Fails with RTEMS_INVALID_NAME. */
  rtems_timer_ident(name: string): number;
  /** Stops and deletes it. */
  rtems_timer_delete(id: number): void;
}

export const TIMERS: ObjectClass = { api: Api.CLASSIC, number: 2, noun: "timer", limit: "CONFIGURE_MAXIMUM_TIMERS" };
const SERVER_IDLE: WaitKind = { state: "SYSEV", what: "a timer to serve" };

interface Setting {
  readonly deadline: Deadline;
  readonly run: () => unknown;
  readonly server: TimerServer | undefined;
}

class TimerServer {
  /** Oldest first. */
  readonly due = new Set<Setting>();
  readonly #idle: WaitQueue;

  constructor(private readonly core: Core, priority: number) {
    const { threads } = core;
    const task = threads.create(threads.tasks, { name: "TIME", priority, isSystem: true, isExempt: false }) ??
      fail("RTEMS_TOO_MANY", threads.tasks.shortage);
    this.#idle = new WaitQueue(core, SERVER_IDLE);
    task.preemptible = false;
    threads.start(task, () => this.#serve());
  }

  submit(setting: Setting): void {
    this.due.add(setting);
    this.#idle.wakeAll("ok");
  }

  async #serve(): Promise<never> {
    while (true) {
      for (const setting of this.due) {
        this.due.delete(setting);
        await setting.run();
      }
      await this.core.calls.perform("rtems_timer_server", () => this.due.size || this.#idle.wait(undefined, () => 0));
    }
  }
}

class Timer implements KernelObject {
  setting: Setting | undefined;
  startTick = 0;
  stopTick = 0;
  readonly #timeout = new Timeout(() => {
    const setting = this.setting!;
    this.stopTick = this.core.timeouts.ticks;
    return setting.server ? setting.server.submit(setting) : setting.run();
  });

  constructor(private readonly core: Core, readonly id: number, public name: string) {}

  get timerClass(): number {
    if (this.setting === undefined) return classic.TIMER_DORMANT;
    const { deadline, server } = this.setting;
    if (typeof deadline === "number") return server ? classic.TIMER_INTERVAL_ON_TASK : classic.TIMER_INTERVAL;
    return server ? classic.TIMER_TIME_OF_DAY_ON_TASK : classic.TIMER_TIME_OF_DAY;
  }

  start(setting: Setting): void {
    this.cancel();
    this.setting = setting;
    this.startTick = this.core.timeouts.ticks;
    this.core.timeouts.start(this.#timeout, setting.deadline);
  }

  cancel(): void {
    if (this.#timeout.active) this.stopTick = this.core.timeouts.ticks;
    this.core.timeouts.cancel(this.#timeout);
    this.setting?.server?.due.delete(this.setting);
  }
}

export function timerDirectives({ core }: Kernel): Directives<TimerCalls> {
  const timers = new ClassicObjects<Timer>(core, TIMERS);
  let timerServer: TimerServer | undefined;

  /** Makes one of the four calls that set a timer. */
  function setter<When>(toDeadline: (when: When) => Deadline, usesServer: boolean) {
    return <A>(id: number, when: When, routine: TimerRoutine<A>, data?: A): void => {
      if (usesServer && !timerServer) fail("RTEMS_INCORRECT_STATE", "call rtems_timer_initiate_server first");
      const deadline = toDeadline(when);
      callable("RTEMS_INVALID_ADDRESS", "the routine", routine);
      timers.find(id).start({ deadline, run: () => routine(id, data!), server: usesServer ? timerServer : undefined });
    };
  }
  const after = (count: number): Deadline => ticks(count, 1);
  function when(time: TimeOfDay): Deadline {
    const deadline = deadlineWhen(core, time);
    // A timer checks the ticks, though it doesn't use them.
    fractionOf(core, time);
    return deadline;
  }

  return {
    awaited: {
      rtems_timer_initiate_server(priority) {
        if (timerServer) fail("RTEMS_INCORRECT_STATE", "the timer server has been started already");
        const isDefault = priority === classic.RTEMS_TIMER_SERVER_DEFAULT_PRIORITY;
        timerServer = new TimerServer(core, isDefault ? 0 : validPriority(priority, 0));
      },
    },
    immediate: {
      rtems_timer_create: (name) => timers.create(name, (id) => new Timer(core, id, name)),
      rtems_timer_fire_after: setter(after, false),
      rtems_timer_fire_when: setter(when, false),
      rtems_timer_server_fire_after: setter(after, true),
      rtems_timer_server_fire_when: setter(when, true),
      rtems_timer_reset(id) {
        const timer = timers.find(id);
        if (typeof timer.setting?.deadline !== "number") {
          fail("RTEMS_NOT_DEFINED", "it was not last set to an interval");
        }
        timer.start(timer.setting);
      },
      rtems_timer_cancel: (id) => timers.find(id).cancel(),
      rtems_timer_get_information(id) {
        const { timerClass, setting, startTick, stopTick } = timers.find(id);
        const initial = typeof setting?.deadline === "number" ? setting.deadline : 0;
        return { the_class: timerClass, initial, start_time: startTick, stop_time: stopTick };
      },
      rtems_timer_ident: (name) => timers.ident(name),
      rtems_timer_delete(id) {
        const timer = timers.find(id);
        timer.cancel();
        timers.remove(timer);
      },
    },
  };
}
