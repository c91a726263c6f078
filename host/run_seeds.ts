// --seeds: runs a script or an application once for each seed, and shows only the first run that fails.
import { oneWayFile } from "../kernel/fs/one_way.ts";
import type { Request } from "./arguments.ts";
import { CapturedText } from "./captured_text.ts";
import { loadApplication } from "./load_application.ts";
import { powerOff } from "./power_on.ts";
import { say } from "./say.ts";
import { type Outcome, Session } from "./session.ts";
import { TraceFile } from "./trace_file.ts";

const PROGRESS_MS = { terminal: 100, log: 2000 } as const;

export async function runSeeds(request: Request, seeds: number, words: readonly string[]): Promise<Outcome> {
  const { app, script, trace } = request;
  const traceFile = trace === undefined ? undefined : new TraceFile(trace);
  const progress = new Progress(seeds);
  for (let seed = 1;; seed++) {
    progress.show(seed);
    const application = app === undefined ? {} : await loadApplication(app, script === undefined, seed);
    const session = new Session({ ...request, seed }, application, false);
    const [stdout, stderr] = [new CapturedText(), new CapturedText()];
    const outputs = [stdout, stderr].map((text) =>
      oneWayFile({ write: (bytes) => (text.append(bytes), bytes.length) })
    );
    session.kernel.core.hardware.uart.onTransmit = (byte) => stdout.append(Uint8Array.of(byte));
    const { status, report } = await session.run([oneWayFile({ read: () => 0 }), ...outputs]);
    session.runner.stop();
    powerOff(session.kernel);
    if (status === 0 && seed < seeds) continue;
    progress.clear();
    let verdict = seeds === 1 ? "seed 1 passed" : `all ${seeds} seeds passed`;
    if (status !== 0) {
      say(Deno.stdout, stdout.finish());
      say(Deno.stderr, stderr.finish());
      const advice = `seed ${seed} failed, with status ${status}. Replay it with:\n  ${replayCommand(words, seed)}`;
      verdict = report ? `${report}\nrtsh: ${advice}` : advice;
    }
    const outcome = { status, report: verdict };
    return traceFile?.writeAfter(session.kernel, outcome) ?? outcome;
  }
}

function replayCommand(words: readonly string[], seed: number): string {
  const at = words.findIndex((word) => /^--seeds(=|$)/.test(word));
  const replay = words.toSpliced(at, words[at].includes("=") ? 1 : 2, "--seed", String(seed));
  return ["rtsh", ...replay.map((word) => /^[\w./:=@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)]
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
