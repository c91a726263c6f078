// What the hex tools need from the place where they run. The board's shell gives it, and so does the bare host.
import { S_IFMT, S_IFREG } from "../../kernel/constants/files.ts";
import { ErrnoError } from "../../kernel/errors.ts";
import type { Stat } from "../../kernel/fs/file_calls.ts";
import type { System } from "../../kernel/system.ts";
import { printable, toBytes } from "../../kernel/text.ts";
import { CommandError, type Manual } from "../../shell/command.ts";
import type { Options } from "../../shell/options.ts";

export type FileStatus = Pick<Stat, "st_dev" | "st_ino" | "st_mode" | "st_size" | "st_uid" | "st_gid">;

type PathCall = "open" | "readlink" | "rename" | "unlink" | "chmod" | "chown";
type DescriptorCall = "read" | "write" | "lseek" | "ftruncate" | "isatty" | "close";

/** The part of `sys` that the tools use. */
export interface ToolCalls extends Pick<System, PathCall | DescriptorCall> {
  stat(path: string): FileStatus;
  fstat(fd: number): FileStatus;
}

export interface Workplace {
  readonly sys: ToolCalls;
  /** Writes "name: message" to standard error. */
  warn(message: string): Promise<void>;
  /** Where a large image may wait on its way to a stream. */
  scratchFolder(): string;
  /** Has a file removed if the command is ended with no chance to unwind. Calling the result lifts that. */
  removeIfKilled(path: string): () => void;
}

export interface HexTool extends Manual {
  run(workplace: Workplace, options: Options, operands: readonly string[]): Promise<void>;
}

/** Makes a failed call into "name: cause". What ends a command quietly stays as it is. */
export function blame(name: string, error: unknown): unknown {
  if (!(error instanceof ErrnoError) || error.code === "EPIPE" || error.code === "EINTR") return error;
  return new CommandError(`${printable(name)}: ${error.reason}`);
}

export async function blaming<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw blame(name, error);
  }
}

/** Gives nothing if the call fails. */
export function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (error instanceof ErrnoError) return undefined;
    throw error;
  }
}

export function isRegular(status: FileStatus | undefined): boolean {
  return status !== undefined && (status.st_mode & S_IFMT) === S_IFREG;
}

export function isSameRegularFile(a: FileStatus | undefined, b: FileStatus | undefined): boolean {
  return isRegular(a) && a!.st_ino !== 0 && a!.st_ino === b?.st_ino && a!.st_dev === b.st_dev;
}

export async function writeWhole(sys: ToolCalls, fd: number, data: string | Uint8Array): Promise<void> {
  const bytes = toBytes(data);
  for (let done = 0; done < bytes.length;) done += await sys.write(fd, bytes.subarray(done));
}
