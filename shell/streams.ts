// The shell's own input and output, and the two kinds of file that it makes: a here-document and a captured output.
import type { Core } from "../kernel/core/core.ts";
import { after, Delay, type Step, type WaitKind } from "../kernel/core/thread.ts";
import { WaitQueue } from "../kernel/core/wait_queue.ts";
import { ErrnoError } from "../kernel/errors.ts";
import { ByteSource, oneWayFile } from "../kernel/fs/one_way.ts";
import type { OpenFile } from "../kernel/fs/open_file.ts";
import { decodeText, encodeText } from "../kernel/text.ts";
import { checkLength, ShellError } from "./errors.ts";
import { attempt, type Eventually, repeat, then } from "./eventually.ts";
import type { State } from "./state.ts";

const NEWLINE = 0x0a;
const OUTPUT: WaitKind = { state: "PIPE", what: "the end of a substitution's output" };

export function write(sh: State, fd: number, text: string): Eventually<void> {
  const { calls } = sh.runtime.kernel.core;
  let bytes = encodeText(text);
  return repeat(() =>
    then(calls.perform("write", () => sh.descriptors.context.get(fd).write(bytes)), (count) => {
      if (count === bytes.length) return true;
      bytes = bytes.subarray(count);
    })
  );
}

/** Writes to standard output, and gives a builtin's status. */
export function print(sh: State, text: string): Eventually<number> {
  return text === "" ? 0 : then(write(sh, 1, text), () => 0);
}

/** Writes a line to standard error. If that is closed or full, the status alone must tell. */
export function warn(sh: State, line: string): Eventually<void> {
  return attempt(() => write(sh, 2, `${line}\n`), (error) => {
    if (!(error instanceof ErrnoError)) throw error;
  });
}

/** Tells of an error once, while the redirections around its command are still in force. */
export function report(sh: State, error: unknown): Eventually<void> {
  if (!(error instanceof ShellError) || error.isReported) return;
  error.isReported = true;
  return warn(sh, (error.hasPlace ? "" : sh.where) + error.message);
}

/** Bytes that are collected a few at a time, up to the limit of a value. */
export class Collector {
  length = 0;
  #bytes = new Uint8Array(64);

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  add(bytes: Uint8Array): void {
    const length = this.length + bytes.length;
    checkLength(length);
    if (length > this.#bytes.length) {
      const grown = new Uint8Array(Math.max(length, 2 * this.length));
      grown.set(this.#bytes);
      this.#bytes = grown;
    }
    this.#bytes.set(bytes, this.length);
    this.length = length;
  }

  /** As a shell value, which can't hold a NUL. */
  get text(): string {
    return decodeText(this.bytes).replaceAll("\0", "");
  }
}

/** Adds a line to `line`, and reads nothing past it. Gives false if the input ends before the delimiter. */
export function readLine(file: OpenFile, line: Collector, delimiter = NEWLINE, mayBlock = true): Step<boolean> {
  const { channel } = file;
  // What is read too far can be put back only in a file.
  const buffer = new Uint8Array(channel.isSeekable ? 64 : 1);
  const take = (count: number): boolean | undefined => {
    if (count === 0) return false;
    const end = buffer.indexOf(delimiter) + 1;
    const used = end > 0 && end <= count ? end : count;
    line.add(used === buffer.length ? buffer : buffer.subarray(0, used));
    file.position -= count - used;
    return used === end || undefined;
  };
  const proceed = (): Step<boolean> => {
    for (;;) {
      const count = mayBlock || channel.isSeekable ? file.read(buffer) : channel.read(buffer, 0, false);
      if (count instanceof Delay) return after(count, (count) => take(count) ?? proceed());
      const isWhole = take(count);
      if (isWhole !== undefined) return isWhole;
    }
  };
  return proceed();
}

export function hereDocument(text: string): OpenFile {
  const source = new ByteSource(encodeText(text));
  return oneWayFile({ read: (buffer) => source.read(buffer) });
}

/** The standard output of a command substitution. */
export class Capture {
  readonly file: OpenFile;
  readonly #output = new Collector();
  readonly #readers: WaitQueue;
  #isOpen = true;

  constructor(core: Core) {
    this.#readers = new WaitQueue(core, OUTPUT);
    this.file = oneWayFile({
      write: (bytes) => {
        this.#output.add(bytes);
        return bytes.length;
      },
      close: () => {
        this.#isOpen = false;
        this.#readers.wakeAll("ok");
      },
    });
  }

  /** Waits until even the jobs that were started inside have closed it. Newlines at the end are dropped. */
  finish(): Step<string> {
    if (this.#isOpen) return this.#readers.wait(undefined, () => this.finish());
    const { text } = this.#output;
    let end = text.length;
    while (text[end - 1] === "\n") end--;
    return text.slice(0, end);
  }
}
