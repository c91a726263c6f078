// An open descriptor as the file and text commands use it: by chunks or by lines, with failures that name the file.
// Text is held as byte strings, one character for each byte, so that any bytes pass through and sort as in the C locale.
import { charactersOf } from "../board/firmware/lines.ts";
import { SEEK_CUR } from "../kernel/constants/files.ts";
import { isErrno } from "../kernel/errors.ts";
import { PIPE_CAPACITY } from "../kernel/fs/pipe.ts";
import type { System } from "../kernel/system.ts";
import { toBytes } from "../kernel/text.ts";
import { blame, CommandError, FileError, writeAll } from "../shell/command.ts";
import type { Effort } from "./effort.ts";
import { isRegular } from "./paths.ts";

export const MIB = 1024 * 1024;
export const LONGEST_LINE = 32 * MIB;
/** The most that a command may keep of its input, where it can't stream. */
export const MOST_HELD = 128 * MIB;
export const NEWLINE = 0x0a;

/** Bytes or text, as a byte string. */
export function byteString(data: Uint8Array | string): string {
  return charactersOf(toBytes(data));
}

export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export class Stream {
  #buffer: Uint8Array | undefined;

  constructor(
    private readonly sys: System,
    private readonly effort: Effort,
    readonly fd: number,
    readonly name: string,
  ) {}

  /** Gives the count, which is 0 at the end. */
  async readInto(buffer: Uint8Array): Promise<number> {
    try {
      const count = await this.sys.read(this.fd, buffer);
      await this.effort.spend(count);
      return count;
    } catch (error) {
      throw blame(this.name, error);
    }
  }

  /** The next bytes, or null at the end. They are good only until the next read. */
  async read(most: number = PIPE_CAPACITY): Promise<Uint8Array | null> {
    const buffer = this.#buffer ??= new Uint8Array(PIPE_CAPACITY);
    const count = await this.readInto(buffer.subarray(0, most));
    return count === 0 ? null : buffer.subarray(0, count);
  }

  /** Whole lines without their newlines, as many at a time as have come. An unfinished last line counts. */
  async *lines(): AsyncGenerator<string[]> {
    let unfinished = "";
    for (let chunk; (chunk = await this.read());) {
      const lines = byteString(chunk).split("\n");
      lines[0] = unfinished + lines[0];
      if (lines[0].length > LONGEST_LINE) {
        throw new FileError(this.name, `a line is longer than the limit of ${LONGEST_LINE / MIB} MiB`);
      }
      unfinished = lines.pop()!;
      if (lines.length > 0) yield lines;
    }
    if (unfinished !== "") yield [unfinished];
  }

  /** Takes bytes or a byte string. If standard output fails, there is no point in going on to the next operand. */
  async write(data: Uint8Array | string): Promise<void> {
    try {
      await writeAll(this.sys, this.fd, typeof data === "string" ? bytesOf(data) : data);
      await this.effort.spend(data.length);
    } catch (error) {
      const blamed = blame(this.name, error);
      throw this.fd === 1 && blamed instanceof FileError ? new CommandError(blamed.message) : blamed;
    }
  }

  /** Writes byte strings, each with a newline. */
  async writeLines(lines: readonly string[]): Promise<void> {
    for (let at = 0; at < lines.length; at += 4096) await this.write(`${lines.slice(at, at + 4096).join("\n")}\n`);
  }

  async copyTo(output: Stream): Promise<void> {
    for (let chunk; (chunk = await this.read());) await output.write(chunk);
  }

  /** Moves the offset by `distance`, and gives whether this stream can. */
  seek(distance: number): boolean {
    try {
      this.sys.lseek(this.fd, distance, SEEK_CUR);
      return true;
    } catch (error) {
      if (isErrno(error, "ESPIPE")) return false;
      throw blame(this.name, error);
    }
  }

  /** Passes over `count` bytes or all that are left, and gives how many that was. */
  async skip(count: number): Promise<number> {
    const file = this.sys.fstat(this.fd);
    // A size of 0 may be that of a file which the host makes up as it is read.
    if (isRegular(file) && file.st_size > 0) {
      const distance = Math.min(count, Math.max(0, file.st_size - this.sys.lseek(this.fd, 0, SEEK_CUR)));
      if (this.seek(distance)) return distance;
    }
    let skipped = 0;
    for (let chunk; skipped < count && (chunk = await this.read(count - skipped));) skipped += chunk.length;
    return skipped;
  }
}
