// cpuuse, perioduse, config, cpuinfo, rtems and timeline.
import { toMilliseconds } from "../../board/clock.ts";
import { SCHEDULER } from "../../kernel/classic/task_calls.ts";
import { MOST_OBJECTS } from "../../kernel/core/configuration.ts";
import { formatId } from "../../kernel/core/objects.ts";
import { looseNanoseconds } from "../../kernel/posix/timespec.ts";
import type { System } from "../../kernel/system.ts";
import { shown } from "../../kernel/text.ts";
import { KernelTrace } from "../../kernel/trace/trace.ts";
import { CommandError, type CommandSpec } from "../../shell/command.ts";
import { parseWhole, UsageError } from "../../shell/options.ts";
import { secondsArgument } from "./values.ts";

const RESET = { r: { help: "start counting again" } };

const FACTS: ReadonlyMap<string, (sys: System) => string> = new Map([
  ["ver", (sys: System) => `RTEMS: ${sys.uname().release} (emulated by ${sys.uname().version})`],
  ["cpu", () => "CPU: none; threads are TypeScript functions"],
  ["bsp", (sys: System) => `BSP: ${sys.uname().machine}`],
  ["tools", () => `Tools: ${navigator.userAgent}`],
  ["opts", () => "Options: POSIX"],
]);
const RTEMS_HELP = `Usage:: rtems <command>
 where <command> is:
  help   : this help
  ver    : kernel version
  cpu    : what runs the threads
  bsp    : BSP name
  tools  : tools version
  opts   : options
  all    : all commands`;

export const commands: readonly CommandSpec[] = [
  {
    name: "cpuuse",
    topic: "kernel",
    summary: "show each thread's CPU time",
    options: RESET,
    example: "sleep 1; cpuuse",
    run: ({ sys, options }) => options.has("r") ? sys.rtems_cpu_usage_reset() : sys.rtems_cpu_usage_report(),
  },
  {
    name: "perioduse",
    topic: "kernel",
    summary: "show the statistics of the rate-monotonic periods",
    options: RESET,
    example: "perioduse",
    run: ({ sys, options }) =>
      options.has("r") ? sys.rtems_rate_monotonic_reset_all_statistics() : sys.rtems_rate_monotonic_report_statistics(),
  },
  {
    name: "config",
    topic: "kernel",
    summary: "show the application's configuration",
    example: "config",
    run({ sys, kernel: { core: { settings: s } }, print }) {
      const maximums = (limits: Record<string, number>): string =>
        Object.entries(limits).map(([name, limit]) => `${name}: ${limit === MOST_OBJECTS ? "unlimited" : limit};`).join(
          "  ",
        );
      const rows: Record<string, number>[] = [
        { tasks: s.CONFIGURE_MAXIMUM_TASKS, timers: s.CONFIGURE_MAXIMUM_TIMERS, sems: s.CONFIGURE_MAXIMUM_SEMAPHORES },
        {
          "que's": s.CONFIGURE_MAXIMUM_MESSAGE_QUEUES,
          partitions: s.CONFIGURE_MAXIMUM_PARTITIONS,
          regions: s.CONFIGURE_MAXIMUM_REGIONS,
        },
        {
          ports: s.CONFIGURE_MAXIMUM_PORTS,
          periods: s.CONFIGURE_MAXIMUM_PERIODS,
          barriers: s.CONFIGURE_MAXIMUM_BARRIERS,
        },
        {
          threads: s.CONFIGURE_MAXIMUM_POSIX_THREADS,
          keys: s.CONFIGURE_MAXIMUM_POSIX_KEYS,
          timers: s.CONFIGURE_MAXIMUM_POSIX_TIMERS,
        },
        { sems: s.CONFIGURE_MAXIMUM_POSIX_SEMAPHORES, "que's": s.CONFIGURE_MAXIMUM_POSIX_MESSAGE_QUEUES },
        {
          "queued signals": s.CONFIGURE_MAXIMUM_POSIX_QUEUED_SIGNALS,
          descriptors: s.CONFIGURE_MAXIMUM_FILE_DESCRIPTORS,
        },
      ];
      return print([
        "INITIAL (startup) Configuration Info",
        "-".repeat(78),
        `TIME           usec/tick: ${s.CONFIGURE_MICROSECONDS_PER_TICK};  tick/timeslice: ${s.CONFIGURE_TICKS_PER_TIMESLICE};  ` +
        `tick/sec: ${sys.rtems_clock_get_ticks_per_second()}`,
        ...rows.map((limits, row) => (row === 0 ? "MAXIMUMS" : row === 3 ? "POSIX" : "").padEnd(15) + maximums(limits)),
      ].join("\n"));
    },
  },
  {
    name: "cpuinfo",
    topic: "kernel",
    summary: "show the one processor and its scheduler",
    example: "cpuinfo",
    run({ print }) {
      const rule = [7, 8, 14, 47].map((width) => "-".repeat(width)).join("+");
      return print([
        "-".repeat(79),
        `${" ".repeat(28)}PER PROCESSOR INFORMATION`,
        rule,
        " INDEX | ONLINE | SCHEDULER ID | SCHEDULER NAME",
        rule,
        `     0 |      1 |   0x${formatId(SCHEDULER.id)} | ${SCHEDULER.name.trimEnd()}`,
      ].join("\n"));
    },
  },
  {
    name: "rtems",
    topic: "kernel",
    summary: "show the version and what this system is made of",
    usage: "rtems [help|ver|cpu|bsp|tools|opts|all]",
    operands: "[WHAT]",
    completes: ["help", ...FACTS.keys(), "all"],
    example: "rtems all",
    run({ sys, print, operands: [what = "ver"] }) {
      if (what === "help") return print(RTEMS_HELP);
      if (what !== "all" && !FACTS.has(what)) throw new UsageError(`unknown command ${shown(what)}`);
      return print(
        [...FACTS].filter(([name]) => what === "all" || name === what).map(([, fact]) => fact(sys)).join("\n"),
      );
    },
  },
  {
    name: "timeline",
    topic: "kernel",
    summary: "draw which thread ran when",
    options: {
      l: { value: "SECONDS", help: "only the last so many seconds", completes: "none" },
      w: { value: "COLUMNS", help: "the width; default the terminal's", completes: "none" },
    },
    operands: "[FROM TO]",
    completes: "none",
    details:
      "FROM and TO are seconds since boot. It needs a trace, which is kept at a prompt, with --app and with --trace.",
    example: "sleep 1 & sleep 2; timeline",
    run({ sys, kernel: { core, files }, options, operands, stdout }) {
      if (!core.trace) {
        throw new CommandError("nothing was traced: start rtsh with --trace FILE, or boot with { trace: true }");
      }
      const [last, first, to] = [options.value("l"), ...operands].map((text) =>
        text === undefined ? undefined : toMilliseconds(looseNanoseconds(secondsArgument("a time", text)))
      );
      const from = last === undefined ? first : Math.max(0, (to ?? toMilliseconds(core.clock.now)) - last);
      if (to !== undefined && to <= from!) throw new UsageError("TO must be later than FROM");
      const screen = sys.isatty(1) ? Math.max(30, files.console.screen.columns - 1) : undefined;
      const columns = options.has("w") ? parseWhole("COLUMNS", options.value("w")!, 30, 10_000) : screen;
      return stdout.write(new KernelTrace(core).timeline({ from, to, columns }));
    },
  },
];
