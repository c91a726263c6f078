// The reports of CPU usage and of periods, laid out as on RTEMS.
import { MICROSECOND, type Nanoseconds, SECOND } from "../../board/clock.ts";
import type { Core } from "../core/core.ts";
import { formatId } from "../core/objects.ts";
import type { Thread, ThreadLocal } from "../core/thread.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { createPrinter } from "../printer.ts";
import { printable } from "../text.ts";
import { type Period, PERIODS, type Tally } from "./period.ts";

/**
 * Reports, printed to descriptor 1.
 * @internal
 */
export interface UsageCalls {
  /** Prints each thread's CPU time since the last reset, as `cpuuse` does. */
  rtems_cpu_usage_report(): void;
  /** Starts that report's count again. CPU-time clocks go on. */
  rtems_cpu_usage_reset(): void;
  /** Prints the statistics of each period that has ended a job, as `perioduse` does. */
  rtems_rate_monotonic_report_statistics(): void;
}

/** To the microsecond, rounded down. */
export function formatSeconds(time: Nanoseconds): string {
  return `${time / SECOND}.${String(time % SECOND / MICROSECOND).padStart(6, "0")}`;
}

/** To three decimals, rounded down. */
export function formatPercent(part: Nanoseconds, total: Nanoseconds): string {
  return (total === 0n ? 0 : Number(part * 100_000n / total) / 1000).toFixed(3);
}

function cpuReport(
  { clock, scheduler, threads }: Core,
  resetAt: Nanoseconds,
  atReset: ThreadLocal<Nanoseconds>,
): string[] {
  const total = clock.now - resetAt;
  const row = (thread: Thread): string => {
    const used = thread.cpuTime - atReset.of(thread);
    const name = printable(thread.name).slice(0, 38).padEnd(38);
    return ` 0x${formatId(thread.id)} | ${name} |${formatSeconds(used).padStart(14)} |${
      formatPercent(used, total).padStart(8)
    }`;
  };
  const rule = [12, 40, 15, 9].map((width) => "-".repeat(width)).join("+");
  return [
    "-".repeat(79),
    `${" ".repeat(30)}CPU USAGE BY THREAD`,
    rule,
    ` ID         | ${"NAME".padEnd(38)} | SECONDS       | PERCENT`,
    rule,
    ...[scheduler.idle, ...threads.living].sort((a, b) => a.id - b.id).map(row),
    rule,
    ` TIME SINCE LAST CPU USAGE RESET IN SECONDS:${formatSeconds(total).padStart(34)}`,
    "-".repeat(79),
  ];
}

function periodReport({ objects }: Core): string[] {
  const spread = ({ min, max, total, count }: Tally): string =>
    [min, max, total / BigInt(count)].map(formatSeconds).join("/");
  const row = ({ id, owner, missed, cpu, wall }: Period): string =>
    `0x${formatId(id)} ${printable(owner.name).slice(0, 4).padEnd(4)} ${String(cpu.count).padStart(5)} ` +
    `${String(missed).padStart(6)} ${spread(cpu)} ${spread(wall)}`;
  return [
    "Period information by period",
    "--- CPU times are in seconds ---",
    "--- Wall times are in seconds ---",
    "   ID     OWNER COUNT MISSED          CPU TIME                  WALL TIME",
    "                                    MIN/MAX/AVG                MIN/MAX/AVG",
    ...objects.table<Period>(PERIODS).all().filter(({ cpu }) => cpu.count > 0).map(row),
  ];
}

export function usageDirectives(kernel: Kernel): Directives<UsageCalls> {
  const { core } = kernel;
  const print = (lines: string[]): void => void kernel.use(createPrinter)(`${lines.join("\n")}\n`);
  const atReset = core.threads.local<Nanoseconds>(() => 0n);
  let resetAt: Nanoseconds = 0n;
  return {
    awaited: {},
    immediate: {
      rtems_cpu_usage_report: () => print(cpuReport(core, resetAt, atReset)),
      rtems_cpu_usage_reset() {
        resetAt = core.clock.now;
        for (const thread of [core.scheduler.idle, ...core.threads.living]) atReset.set(thread, thread.cpuTime);
      },
      rtems_rate_monotonic_report_statistics: () => print(periodReport(core)),
    },
  };
}
