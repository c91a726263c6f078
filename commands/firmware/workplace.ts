// What the hex tools need from the place where they run. The board's shell gives it, and so does the bare host.
import type { System } from "../../kernel/system.ts";
import { blame, type Manual } from "../../shell/command.ts";
import type { Options } from "../../shell/options.ts";
import type { FileStatus } from "../paths.ts";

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

export async function blaming<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw blame(name, error);
  }
}
