// top: the threads by their share of the CPU, redrawn until a key is pressed.
import type { Nanoseconds } from "../../board/clock.ts";
import { formatPercent, formatSeconds } from "../../kernel/classic/usage_calls.ts";
import type { Core } from "../../kernel/core/core.ts";
import { formatId } from "../../kernel/core/objects.ts";
import { snapshotOf, type ThreadSnapshot } from "../../kernel/core/snapshot.ts";
import { looseNanoseconds } from "../../kernel/posix/timespec.ts";
import { printable } from "../../kernel/text.ts";
import type { CommandSpec, Invocation } from "../../shell/command.ts";
import { parseWhole, UsageError } from "../../shell/options.ts";
import { stateText } from "./objects.ts";
import { sleepFor } from "./sleep.ts";
import { secondsArgument } from "./values.ts";

const [HOME, CLEAR_LINE_END, CLEAR_BELOW, CLEAR_SCREEN] = ["\x1b[H", "\x1b[K", "\x1b[J", "\x1b[2J"];
const BAR_WIDTH = 16n;

interface Sample {
  readonly time: Nanoseconds;
  readonly threads: ReadonlyMap<number, ThreadSnapshot>;
}

function sample(core: Core): Sample {
  const threads = [snapshotOf(core.scheduler.idle, core.executing), ...core.snapshot()];
  return { time: core.clock.now, threads: new Map(threads.map((thread) => [thread.id, thread])) };
}

/** Each thread's share is of the time between the two samples. */
function frame(before: Sample, now: Sample): string[] {
  const span = now.time - before.time;
  const [idle, ...others] = now.threads.values().map((thread) => (
    { ...thread, used: thread.cpuTime - (before.threads.get(thread.id)?.cpuTime ?? 0n) }
  ));
  const rows = [...others, idle].sort((a, b) => Number(b.used - a.used)).map((thread) =>
    [
      formatId(thread.id),
      printable(thread.name).slice(0, 16).padEnd(16),
      (thread === idle ? "" : String(thread.priority)).padStart(3),
      (thread === idle ? "" : stateText(thread)).padEnd(8),
      formatSeconds(thread.cpuTime).padStart(13),
      formatPercent(thread.used, span).padStart(8),
      "#".repeat(span === 0n ? 0 : Number((thread.used * BAR_WIDTH + span / 2n) / span)),
    ].join(" ").trimEnd()
  );
  return [
    `up ${formatSeconds(now.time)} s, load ${formatPercent(span - idle.used, span)}%, threads: ${others.length}`,
    "ID       NAME             PRI STATE          SECONDS  PERCENT",
    ...rows,
  ];
}

async function top({ sys, kernel: { core, files: { console } }, options, stdout }: Invocation): Promise<void> {
  const delay = secondsArgument("SECONDS", options.value("d") ?? "1");
  if (looseNanoseconds(delay) === 0n) throw new UsageError("SECONDS must be more than 0");
  // Keys reach the console only at a prompt, and only a terminal can be redrawn.
  const isLive = sys.isatty(0) && sys.isatty(1) && console.screen.isAnsi;
  const frames = options.has("n") ? parseWhole("COUNT", options.value("n")!, 1) : isLive ? Infinity : 1;

  /** Gives false if a key came instead. */
  async function rest(): Promise<boolean> {
    if (!isLive) {
      await sleepFor(sys, delay);
      return true;
    }
    const deadline = { uptime: core.clock.now + looseNanoseconds(delay) };
    if (!await core.calls.perform("top", () => console.waitForInput(deadline))) return true;
    await sys.read(0, new Uint8Array(8));
    return false;
  }

  function layOut(lines: string[], isFirst: boolean): string {
    if (!isLive) return `${isFirst ? "" : "\n"}${lines.join("\n")}\n`;
    const { rows, columns } = console.screen;
    const shown = [...lines.slice(0, rows - 2), "Press any key to leave."].map((line) => line.slice(0, columns - 1));
    return `${isFirst ? CLEAR_SCREEN : ""}${HOME}${shown.join(`${CLEAR_LINE_END}\n`)}${CLEAR_BELOW}\n`;
  }

  if (isLive) console.setRaw(true);
  try {
    let before: Sample = { time: 0n, threads: new Map() };
    for (let count = 0; count < frames && (count === 0 || await rest()); count++) {
      const now = sample(core);
      await stdout.write(layOut(frame(before, now), count === 0));
      before = now;
    }
  } finally {
    if (isLive) console.setRaw(false);
  }
}

export const commands: readonly CommandSpec[] = [{
  name: "top",
  topic: "kernel",
  summary: "watch each thread's share of the CPU, until a key is pressed",
  options: {
    d: { value: "SECONDS", help: "the time between two pictures; default 1", completes: "none" },
    n: { value: "COUNT", help: "stop after so many pictures; without a terminal, default 1", completes: "none" },
  },
  interruptible: true,
  details:
    "The first picture covers the time since boot, and each later one the time since the last. PRI is the Classic priority.",
  example: "top -n 2",
  run: top,
}];
