// The shell behind `machine.exec`: one for the machine's life, whose streams are those of the text being run.
import { ErrnoError } from "../kernel/errors.ts";
import { ByteSource, oneWayFile } from "../kernel/fs/one_way.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { toBytes } from "../kernel/text.ts";
import type { Shell } from "../shell/shell.ts";
import type { Application } from "./boot_options.ts";
import { CapturedText, MOST_KEPT_CHARACTERS } from "./captured_text.ts";
import type { Goal, Runner } from "./runner.ts";
import { startShell } from "./shell_session.ts";

/** What shell text did. */
export interface ExecResult {
  /** The status of its last command, or the application's if that ended meanwhile. */
  status: number;
  /** What it wrote to standard output, read as UTF-8. */
  stdout: string;
  /** What it wrote to standard error. */
  stderr: string;
}

interface Streams {
  readonly stdin: ByteSource;
  readonly stdout: CapturedText;
  readonly stderr: CapturedText;
}

export class LastingShell {
  readonly #shell: Shell;
  /** Between two texts there are none, and what a job writes then goes to the console. */
  #streams: Streams | undefined;

  constructor(kernel: Kernel, private readonly runner: Runner, application: Application) {
    const output = (name: "stdout" | "stderr") => (bytes: Uint8Array): number => {
      const captured = this.#streams?.[name];
      if (captured === undefined) return kernel.files.console.write(bytes);
      if (captured.text.length + bytes.length > MOST_KEPT_CHARACTERS) {
        throw new ErrnoError(
          "ENOSPC",
          `exec keeps ${MOST_KEPT_CHARACTERS / 2 ** 20} MiB of output: send more to a file`,
        );
      }
      captured.append(bytes);
      return bytes.length;
    };
    this.#shell = startShell(kernel, application, [
      oneWayFile({ read: (buffer) => this.#streams?.stdin.read(buffer) ?? 0 }),
      oneWayFile({ write: output("stdout") }),
      oneWayFile({ write: output("stderr") }),
    ]);
  }

  exec(script: string, stdin: string | Uint8Array, within: number | undefined): Goal<ExecResult> {
    const streams = { stdin: new ByteSource(toBytes(stdin)), stdout: new CapturedText(), stderr: new CapturedText() };
    const result = (status: number): ExecResult => ({
      status,
      stdout: streams.stdout.finish(),
      stderr: streams.stderr.finish(),
    });
    const run = async (): Promise<number> => {
      this.#streams = streams;
      try {
        return await this.#shell.runScript(script, "sh");
      } finally {
        // A thread that was ended for a misuse may unwind to here after the next text has begun.
        if (this.#streams === streams) this.#streams = undefined;
      }
    };
    return {
      name: "exec()",
      within,
      atExit: ({ code }) => result(code),
      begin: (succeed, fail) => {
        let submitted: { cancel(): void } | undefined;
        this.runner.afterStartUp(() => submitted = this.#shell.submit(run, (status) => succeed(result(status)), fail));
        return () => submitted?.cancel();
      },
    };
  }
}
