// --seeds: runs a script or an application once for each seed, and shows only the first run that fails.
import { oneWayFile } from "../kernel/fs/one_way.ts";
import { quote } from "../shell/syntax/tree.ts";
import type { Request } from "./arguments.ts";
import { CapturedText } from "./captured_text.ts";
import { hostSignalCatcher } from "./host_signals.ts";
import { loadApplication } from "./load_application.ts";
import { powerOff } from "./power_on.ts";
import { say } from "./say.ts";
import { type Outcome, Session } from "./session.ts";
import { TraceFile } from "./trace_file.ts";

const PROGRESS_MS = { terminal: 100, log: 2000 } as const;

interface CapturedRun extends Outcome {
  readonly stdout: string;
  readonly stderr: string;
}

export async function runSeeds(request: Request, seeds: number, words: readonly string[]): Promise<Outcome> {
  const { app, script, trace } = request;
  const traceFile = trace === undefined ? undefined : new TraceFile(trace);
  const progress = new Progress(seeds);
  let session: Session | undefined;
  let interrupted: Outcome | undefined;
  const catchSignals = hostSignalCatcher((signo) => {
    interrupted = { status: 128 + signo };
    session?.kernel.process.end({ code: interrupted.status });
  });
  if (traceFile) catchSignals();
  for (let seed = 1;; seed++) {
    progress.show(seed);
    const application = app === undefined ? {} : await loadApplication(app, script === undefined, seed);
    session = new Session({ ...request, seed }, application, false);
    session.kernel.process.onUntidy = catchSignals;
    const run = await runCaptured(session);
    // A short run never gives the event loop a turn, in which a signal could come.
    await new Promise((resolve) => setImmediate(resolve));
    if (run.status === 0 && seed < seeds && !interrupted) continue;
    progress.clear();
    const passed = { status: 0, report: seeds === 1 ? "seed 1 passed" : `all ${seeds} seeds passed` };
    const outcome = interrupted ?? (run.status === 0 ? passed : showFailure(run, seed, words));
    return traceFile?.writeAfter(session.kernel, outcome) ?? outcome;
  }
}

/** With empty input. */
async function runCaptured(session: Session): Promise<CapturedRun> {
  const [stdout, stderr] = [new CapturedText(), new CapturedText()];
  const outputs = [stdout, stderr].map((text) => oneWayFile({ write: (bytes) => (text.append(bytes), bytes.length) }));
  session.kernel.core.hardware.uart.onTransmit = (byte) => stdout.append(Uint8Array.of(byte));
  const outcome = await session.run([oneWayFile({ read: () => 0 }), ...outputs]);
  session.runner.stop();
  powerOff(session.kernel);
  return { ...outcome, stdout: stdout.finish(), stderr: stderr.finish() };
}

function showFailure({ status, report, stdout, stderr }: CapturedRun, seed: number, words: readonly string[]): Outcome {
  say(Deno.stdout, stdout);
  say(Deno.stderr, stderr);
  const advice = `seed ${seed} failed, with status ${status}. Replay it with:\n  ${replayCommand(words, seed)}`;
  return { status, report: report ? `${report}\nrtsh: ${advice}` : advice };
}

function replayCommand(words: readonly string[], seed: number): string {
  const at = words.findIndex((word) => /^--seeds(=|$)/.test(word));
  const replay = words.toSpliced(at, words[at].includes("=") ? 1 : 2, "--seed", String(seed));
  return ["rtsh", ...replay.map((word) => /^[\w./:=@+-]+$/.test(word) ? word : quote(word))]
    .join(" ");
}

/** One line that is redrawn on a terminal, and a line now and then in a log. */
class Progress {
  readonly #isTerminal = Deno.stderr.isTerminal();
  #shownAt = performance.now();

  constructor(private readonly total: number) {}

  show(seed: number): void {
    if (performance.now() - this.#shownAt < PROGRESS_MS[this.#isTerminal ? "terminal" : "log"]) return;
    this.#shownAt = performance.now();
    const line = `rtsh: seed ${seed} of ${this.total}`;
    say(Deno.stderr, this.#isTerminal ? `\r${line}` : `${line}\n`);
  }

  clear(): void {
    if (this.#isTerminal) say(Deno.stderr, "\r\x1b[K");
  }
}
