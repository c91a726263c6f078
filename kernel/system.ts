// `sys`: every manager's calls, flat on one object.
import { type BarrierCalls, barrierDirectives } from "./classic/barrier_calls.ts";
import { type ClassicClockCalls, classicClockDirectives } from "./classic/clock_calls.ts";
import { type EventCalls, eventDirectives } from "./classic/event_calls.ts";
import { type InterruptCalls, interruptDirectives } from "./classic/interrupt_calls.ts";
import { type IoCalls, ioDirectives } from "./classic/io_calls.ts";
import { type ObjectCalls, objectDirectives } from "./classic/object_calls.ts";
import { type PartitionCalls, partitionDirectives } from "./classic/partition_calls.ts";
import { type PeriodCalls, periodDirectives } from "./classic/period_calls.ts";
import { type PortCalls, portDirectives } from "./classic/port_calls.ts";
import { type QueueCalls, queueDirectives } from "./classic/queue_calls.ts";
import { type RegionCalls, regionDirectives } from "./classic/region_calls.ts";
import { type SemaphoreCalls, semaphoreDirectives } from "./classic/semaphore_calls.ts";
import { type TaskCalls, taskDirectives } from "./classic/task_calls.ts";
import { type TimerCalls, timerDirectives } from "./classic/timer_calls.ts";
import { type UsageCalls, usageDirectives } from "./classic/usage_calls.ts";
import { type FileCalls, fileDirectives } from "./fs/file_calls.ts";
import type { Kernel } from "./kernel.ts";
import { type LibraryCalls, libraryDirectives } from "./library_calls.ts";
import { type PosixBarrierCalls, posixBarrierDirectives } from "./posix/barrier_calls.ts";
import { type ClockCalls, clockDirectives } from "./posix/clock_calls.ts";
import type { Environment } from "./posix/environment.ts";
import { type EnvironmentCalls, environmentDirectives } from "./posix/environment_calls.ts";
import { type KeyCalls, keyDirectives } from "./posix/key_calls.ts";
import { type MutexCalls, mutexDirectives } from "./posix/mutex_calls.ts";
import { type ProcessCalls, processDirectives } from "./posix/process_calls.ts";
import { type PosixQueueCalls, posixQueueDirectives } from "./posix/queue_calls.ts";
import { type RwLockCalls, rwLockDirectives } from "./posix/rwlock_calls.ts";
import { type SchedulingCalls, schedulingDirectives } from "./posix/scheduling_calls.ts";
import { type PosixSemaphoreCalls, posixSemaphoreDirectives } from "./posix/semaphore_calls.ts";
import { type SignalCalls, signalDirectives } from "./posix/signal_calls.ts";
import { type ThreadCalls, threadDirectives } from "./posix/thread_calls.ts";
import { type PosixTimerCalls, posixTimerDirectives } from "./posix/timer_calls.ts";
import { type TimespecCalls, timespecDirectives } from "./posix/timespec_calls.ts";

/**
 * The kernel's calls, with their C names and order of arguments. A call that can block, wake a thread or run a handler
 * gives a promise, which must be awaited. A failure is thrown, as an ErrnoError or a StatusError.
 *
 * @example
 * ```ts
 * import { boot, SIGALRM } from "rtsh";
 *
 * await using machine = await boot();
 * await machine.run(async (sys) => {
 *   sys.signal(SIGALRM, () => sys.puts("ring"));
 *   sys.alarm(2);
 *   await sys.pause();
 * });
 * ```
 */
export interface System
  extends
    LibraryCalls,
    SignalCalls,
    ClockCalls,
    TimespecCalls,
    EnvironmentCalls,
    ProcessCalls,
    FileCalls,
    ThreadCalls,
    SchedulingCalls,
    KeyCalls,
    MutexCalls,
    RwLockCalls,
    PosixBarrierCalls,
    PosixSemaphoreCalls,
    PosixQueueCalls,
    PosixTimerCalls,
    TaskCalls,
    InterruptCalls,
    ClassicClockCalls,
    SemaphoreCalls,
    QueueCalls,
    EventCalls,
    BarrierCalls,
    PartitionCalls,
    RegionCalls,
    PortCalls,
    TimerCalls,
    IoCalls,
    PeriodCalls,
    UsageCalls,
    ObjectCalls {}

type Manager = (kernel: Kernel) => { readonly immediate: object; readonly awaited: object };
type AnyDirective = (...args: unknown[]) => unknown;

/** By the names that `size_rtems` gives them. */
export const MANAGERS: Readonly<Record<string, Manager>> = {
  library: libraryDirectives,
  signal: signalDirectives,
  clock: clockDirectives,
  timespec: timespecDirectives,
  environ: environmentDirectives,
  process: processDirectives,
  files: fileDirectives,
  pthread: threadDirectives,
  sched: schedulingDirectives,
  key: keyDirectives,
  mutex: mutexDirectives,
  rwlock: rwLockDirectives,
  pbarrier: posixBarrierDirectives,
  psem: posixSemaphoreDirectives,
  mqueue: posixQueueDirectives,
  ptimer: posixTimerDirectives,
  tasks: taskDirectives,
  intr: interruptDirectives,
  tod: classicClockDirectives,
  sem: semaphoreDirectives,
  msg: queueDirectives,
  event: eventDirectives,
  barrier: barrierDirectives,
  part: partitionDirectives,
  region: regionDirectives,
  dpmem: portDirectives,
  timer: timerDirectives,
  io: ioDirectives,
  rtmon: periodDirectives,
  cpuuse: usageDirectives,
  object: objectDirectives,
};

const ENVIRONMENT = Symbol("environment");

/** One getter for all machines: a getter of each one's own would keep it in memory long after its end. */
const ENVIRON: PropertyDescriptor = {
  enumerable: true,
  get(this: { [ENVIRONMENT]: Environment }): string[] {
    return this[ENVIRONMENT].entries().map(([name, value]) => `${name}=${value}`);
  },
};

/** Use it through `kernel.use`, so that a machine has one. */
export function createSystem(kernel: Kernel): System {
  const { calls } = kernel.core;
  const sys: Record<string, unknown> = {};
  for (const manager of Object.values(MANAGERS)) {
    const { immediate, awaited } = kernel.use(manager) as Record<string, Record<string, AnyDirective>>;
    for (const name in awaited) sys[name] = calls.awaited(name, awaited[name]);
    for (const name in immediate) {
      sys[name] = typeof immediate[name] === "function" ? calls.immediate(name, immediate[name]) : immediate[name];
    }
  }
  return Object.defineProperties(sys, {
    environ: ENVIRON,
    [ENVIRONMENT]: { value: kernel.environment },
  }) as unknown as System;
}
