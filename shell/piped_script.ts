// Runs a script as it arrives on a descriptor. It reads no further than the command that it is about to run,
// so that command can read the lines that follow.
import { ErrnoError, isErrno } from "../kernel/errors.ts";
import type { OpenFile } from "../kernel/fs/open_file.ts";
import { checkLength, ShellError } from "./errors.ts";
import { interpret, nextLine, parserFor, runLine } from "./interpret.ts";
import { scriptText, utf16Encoding } from "./script_text.ts";
import type { State } from "./state.ts";
import { Collector, readLine } from "./streams.ts";
import type { Line } from "./syntax/parser.ts";
import { attend } from "./traps.ts";
import { decodeText } from "../kernel/text.ts";

class Input {
  /** The lines of the command that is being read. */
  lines: string[] = [];
  hasEnded = false;
  #partial = new Collector();
  #size = 0;

  constructor(private readonly sh: State, private readonly fd: number) {}

  get #file(): OpenFile {
    return this.sh.descriptors.context.get(this.fd);
  }

  /** Waits for one more line, and runs traps meanwhile. */
  async wait(): Promise<void> {
    const { task, runtime: { kernel } } = this.sh;
    for (;;) {
      if (task.needsAttention) await attend(this.sh);
      task.isInterruptible = true;
      try {
        this.hasEnded = !await kernel.core.calls.perform("read", () => readLine(this.#file, this.#partial));
        return;
      } catch (error) {
        if (!isErrno(error, "EINTR")) throw error;
      } finally {
        task.isInterruptible = false;
      }
    }
  }

  /** The bytes that `wait` has read and `take` has not. */
  get bytes(): Uint8Array {
    return this.#partial.bytes;
  }

  take(): string | undefined {
    if (this.#partial.length === 0) return undefined;
    const line = scriptText(decodeText(this.#partial.bytes));
    this.#partial.length = 0;
    this.#size = this.lines.push(line) === 1 ? line.length : this.#size + line.length;
    checkLength(this.#size);
    return line;
  }

  /** One more line for the parser, which can't wait: fails with EAGAIN if it has not come yet. */
  readonly more = (): string | undefined => {
    this.hasEnded ||= !readLine(this.#file, this.#partial, undefined, false);
    return this.take();
  };
}

export async function runPipedScript(sh: State, fd: number, file: string): Promise<void> {
  const input = new Input(sh, fd);
  try {
    await input.wait();
    // Neither a script whose lines end in CR alone nor one in UTF-16 can be cut at its newline bytes.
    if (input.hasEnded || utf16Encoding(input.bytes) !== undefined) {
      while (!input.hasEnded) await input.wait();
      await interpret(sh, { file, text: scriptText(input.bytes) }, false);
      return;
    }
    input.take();
    for (let number = 1; sh.jump === undefined; number += input.lines.splice(0).length) {
      const line = await readCommand(sh, input, file, number);
      if (line === undefined) return;
      await runLine(sh, line, false);
    }
  } catch (error) {
    if (!(error instanceof ErrnoError)) throw error;
    if (error.code !== "EBADF") throw new ShellError(`${file}: ${error.reason}`, 2, true);
  }
}

/** When the input runs dry in the middle of a command, it is parsed again from its start once there is more. */
async function readCommand(sh: State, input: Input, file: string, line: number): Promise<Line | undefined> {
  for (;;) {
    try {
      return nextLine(parserFor(sh, { file, line, text: input.lines.join(""), more: input.more }));
    } catch (error) {
      if (!isErrno(error, "EAGAIN")) throw error;
    }
    await input.wait();
    input.take();
  }
}
