// The rate-monotonic manager.
import { fail } from "../arguments.ts";
import { RATE_MONOTONIC_EXPIRED, RATE_MONOTONIC_INACTIVE, RTEMS_PERIOD_STATUS } from "../constants/classic.ts";
import { labelOf } from "../core/objects.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { type Timespec, toTimespec } from "../posix/timespec.ts";
import { callingTask, check, ClassicObjects, ticks } from "./outcome.ts";
import { Period, PERIODS } from "./period.ts";

/** How a rate-monotonic period stands. */
export interface PeriodStatus {
  /** The id of the task that made it. */
  owner: number;
  /** RATE_MONOTONIC_INACTIVE, RATE_MONOTONIC_ACTIVE or RATE_MONOTONIC_EXPIRED. */
  state: number;
  /** The time since the owner last began a period on time. */
  since_last_period: Timespec;
  /** The CPU time that the owner has used since then. */
  executed_since_last_period: Timespec;
  /** How many jobs have been put off by overruns. */
  postponed_jobs_count: number;
}

/** How many jobs have ended and how many of them late, and the CPU and wall time that they took. */
export type PeriodStatistics =
  & { count: number; missed_count: number }
  & Record<`${"min" | "max" | "total"}_${"cpu" | "wall"}_time`, Timespec>;

/**
 * Rate-monotonic periods. Each call that takes an id fails with RTEMS_INVALID_ID.
 * @internal
 */
export interface PeriodCalls {
  /** Makes a period that the caller owns. Fails with RTEMS_INVALID_NAME or RTEMS_TOO_MANY. */
  rtems_rate_monotonic_create(name: string): number;
  /** Finds one by name. Fails with RTEMS_INVALID_NAME. */
  rtems_rate_monotonic_ident(name: string): number;
  /**
   * Starts the period, or waits for its end and starts the next. RTEMS_PERIOD_STATUS only asks. Fails with
   * RTEMS_TIMEOUT after a missed deadline, RTEMS_NOT_OWNER_OF_RESOURCE, or RTEMS_NOT_DEFINED if asked while inactive.
   */
  rtems_rate_monotonic_period(id: number, length: number): Promise<void>;
  /** Tells how it stands. */
  rtems_rate_monotonic_get_status(id: number): PeriodStatus;
  /** Gives its statistics. */
  rtems_rate_monotonic_get_statistics(id: number): PeriodStatistics;
  /** Clears its statistics. */
  rtems_rate_monotonic_reset_statistics(id: number): void;
  /** Clears every period's statistics. */
  rtems_rate_monotonic_reset_all_statistics(): void;
  /** Makes it inactive. Fails with RTEMS_NOT_OWNER_OF_RESOURCE. */
  rtems_rate_monotonic_cancel(id: number): void;
  /** Deletes it. An owner that waits for it gets RTEMS_OBJECT_WAS_DELETED. */
  rtems_rate_monotonic_delete(id: number): void;
}

export function periodDirectives({ core }: Kernel): Directives<PeriodCalls> {
  const periods = new ClassicObjects<Period>(core, PERIODS);

  function owned(id: number): Period {
    const period = periods.find(id);
    if (period.owner === core.executing && !core.interrupts.active) return period;
    fail("RTEMS_NOT_OWNER_OF_RESOURCE", `${labelOf(period)} belongs to ${labelOf(period.owner)}`);
  }

  return {
    awaited: {
      rtems_rate_monotonic_period(id, length) {
        const period = owned(id);
        if (ticks(length) !== RTEMS_PERIOD_STATUS) return period.next(length);
        core.calls.notePoll();
        if (period.state === RATE_MONOTONIC_INACTIVE) fail("RTEMS_NOT_DEFINED", "the period has not been started");
        if (period.state === RATE_MONOTONIC_EXPIRED) check("timeout", "the period has expired");
      },
    },
    immediate: {
      rtems_rate_monotonic_create: (name) =>
        periods.create(name, (id) => new Period(core, id, name, callingTask(core))),
      rtems_rate_monotonic_ident: (name) => periods.ident(name),
      rtems_rate_monotonic_get_status(id) {
        const { owner, state, wallTime, cpuTime, postponed } = periods.find(id);
        core.calls.notePoll();
        return {
          owner: owner.id,
          state,
          since_last_period: toTimespec(wallTime),
          executed_since_last_period: toTimespec(cpuTime),
          postponed_jobs_count: postponed,
        };
      },
      rtems_rate_monotonic_get_statistics(id) {
        const { cpu, wall, missed } = periods.find(id);
        return {
          count: cpu.count,
          missed_count: missed,
          min_cpu_time: toTimespec(cpu.min),
          max_cpu_time: toTimespec(cpu.max),
          total_cpu_time: toTimespec(cpu.total),
          min_wall_time: toTimespec(wall.min),
          max_wall_time: toTimespec(wall.max),
          total_wall_time: toTimespec(wall.total),
        };
      },
      rtems_rate_monotonic_reset_statistics: (id) => periods.find(id).resetStatistics(),
      rtems_rate_monotonic_reset_all_statistics() {
        for (const period of core.objects.table<Period>(PERIODS).all()) period.resetStatistics();
      },
      rtems_rate_monotonic_cancel: (id) => owned(id).cancel(),
      rtems_rate_monotonic_delete(id) {
        const period = periods.find(id);
        period.cancel();
        periods.remove(period);
      },
    },
  };
}
