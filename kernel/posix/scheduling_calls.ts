// POSIX scheduling: policies and priorities.
import { fail, record } from "../arguments.ts";
import { SCHED_FIFO, SCHED_OTHER, SCHED_RR, SCHED_SPORADIC } from "../constants/posix.ts";
import type { Timeslicing } from "../core/thread.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { shown } from "../text.ts";
import { findThread, fromPosixPriority, PRIORITIES, toPosixPriority } from "./outcome.ts";
import { type Timespec, toTimespec } from "./timespec.ts";

/**
 * POSIX scheduling. Priorities run from 1 to 254, and p is the Classic priority 255 − p.
 * @internal
 */
export interface SchedulingCalls {
  /** Sets a thread's priority. Raised, it goes last among its equals; lowered, first. Fails with ESRCH or EINVAL. */
  pthread_setschedprio(thread: number, priority: number): Promise<void>;
  /** Sets a thread's policy and priority, and puts it last among its equals. Fails with ESRCH, EINVAL or ENOTSUP. */
  pthread_setschedparam(thread: number, policy: number, param: { sched_priority: number }): Promise<void>;
  /** Gives a thread's policy and its own priority, without what it inherits. Fails with ESRCH. */
  pthread_getschedparam(thread: number): { policy: number; sched_priority: number };
  /** Lets the caller's equals run. */
  sched_yield(): Promise<void>;
  /** Gives 1. Fails with EINVAL for an unknown policy. */
  sched_get_priority_min(policy: number): number;
  /** Gives 254. Fails with EINVAL for an unknown policy. */
  sched_get_priority_max(policy: number): number;
  /** Gives the length of a timeslice. Fails with ESRCH unless `pid` is 0 or our own. */
  sched_rr_get_interval(pid: number): Timespec;
  /** Fails with ENOSYS: only threads are scheduled. */
  sched_getparam(pid: number): never;
  /** Fails with ENOSYS. */
  sched_setparam(pid: number, param: { sched_priority: number }): never;
  /** Fails with ENOSYS. */
  sched_getscheduler(pid: number): never;
  /** Fails with ENOSYS. */
  sched_setscheduler(pid: number, policy: number, param: { sched_priority: number }): never;
}

const POLICIES: Readonly<Record<Timeslicing, number>> = { none: SCHED_FIFO, kept: SCHED_RR, fresh: SCHED_OTHER };

export function timeslicingOf(policy: number): Timeslicing {
  if (policy === SCHED_SPORADIC) fail("ENOTSUP", "SCHED_SPORADIC is not emulated");
  const found = Object.entries(POLICIES).find(([, known]) => known === policy);
  return found ? found[0] as Timeslicing : fail("EINVAL", `there is no scheduling policy ${shown(policy)}`);
}

function priorityLimit(limit: number): (policy: number) => number {
  return (policy) => {
    if (policy !== SCHED_SPORADIC) timeslicingOf(policy);
    return limit;
  };
}

function onlyThreads(): never {
  fail("ENOSYS", "the process has no policy or priority: each thread has its own");
}

export function schedulingDirectives({ core }: Kernel): Directives<SchedulingCalls> {
  const { scheduler } = core;
  return {
    immediate: {
      pthread_getschedparam(id) {
        const { timeslicing, basePriority } = findThread(core, id);
        return { policy: POLICIES[timeslicing], sched_priority: toPosixPriority(basePriority) };
      },
      sched_get_priority_min: priorityLimit(PRIORITIES.least),
      sched_get_priority_max: priorityLimit(PRIORITIES.most),
      sched_rr_get_interval(pid) {
        if (pid !== 0 && pid !== core.settings.CONFIGURE_MP_NODE_NUMBER) {
          fail("ESRCH", `there is no process ${shown(pid)}`);
        }
        return toTimespec(BigInt(scheduler.ticksPerSlice) * core.timeouts.tickLength);
      },
      sched_getparam: onlyThreads,
      sched_setparam: onlyThreads,
      sched_getscheduler: onlyThreads,
      sched_setscheduler: onlyThreads,
    },
    awaited: {
      pthread_setschedprio(id, posixPriority) {
        const thread = findThread(core, id);
        const priority = fromPosixPriority(posixPriority);
        scheduler.setBasePriority(thread, priority, priority > thread.basePriority ? "first" : "last");
      },
      pthread_setschedparam(id, policy, param) {
        const thread = findThread(core, id);
        const priority = fromPosixPriority(record("EINVAL", "the parameters", param).sched_priority);
        scheduler.setTimeslicing(thread, timeslicingOf(policy));
        scheduler.setBasePriority(thread, priority);
        scheduler.requeue(thread);
      },
      sched_yield: () => core.yield(),
    },
  };
}
