// What a command is: the public shape that users add, the fuller one that rtsh's own have, and how any of them fails.
import { ErrnoError } from "../kernel/errors.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { System } from "../kernel/system.ts";
import { printable, toBytes } from "../kernel/text.ts";
import { type Options, type Syntax, UsageError, usageOf } from "./options.ts";

const LONGEST_SHOWN_PATH = 600;

/** A shell command of the user's own. */
export interface Command {
  /** What is typed to run it. It takes the place of one of rtsh's commands of the same name. */
  name: string;
  /** One line, for `help`. */
  summary: string;
  /** The usage line, for `help NAME` and `NAME --help`. */
  usage?: string;
  /** The heading that `help` lists it under. Default: "application". */
  topic?: string;
  /** Runs in the shell's thread, and gives the exit status. Giving nothing is 0. */
  run(context: CommandContext): number | void | Promise<number | void>;
}

/** What a running command is given. Its streams follow the shell's pipes and redirections. */
export interface CommandContext {
  /** The arguments, without the command's name. */
  readonly args: readonly string[];
  /** The kernel's calls. */
  readonly sys: System;
  /** `read` gives the next bytes, or null at the end. */
  readonly stdin: { read(): Promise<Uint8Array | null> };
  /** Standard output. */
  readonly stdout: { write(data: string | Uint8Array): Promise<void> };
  /** Standard error. */
  readonly stderr: { write(data: string | Uint8Array): Promise<void> };
}

/** What one of rtsh's own commands is given. */
export interface Invocation extends CommandContext {
  readonly options: Options;
  readonly operands: readonly string[];
  /** For snapshots, and for the few things that `sys` has no call for. */
  readonly kernel: Kernel;
  /** Writes a line to standard output. */
  print(line: string): Promise<void>;
  /** Writes "name: message" to standard error, for a problem that the command goes on after. */
  warn(message: string): Promise<void>;
}

/** Everything that `help` and the command reference say about a command or a builtin. */
export interface Manual extends Syntax {
  readonly summary: string;
  readonly topic: string;
  /** More sentences, where the summary and the options leave something out. */
  readonly details?: string;
  /** Shell text that shows it in use. Each of rtsh's own commands has one. */
  readonly example?: string;
}

export interface CommandSpec extends Manual {
  /** A trapped signal ends even its reads and writes. Another command's go on, and the trap runs after it. */
  readonly interruptible?: boolean;
  run(invocation: Invocation): number | void | Promise<number | void>;
}

/** The commands that a shell can run, each loaded on first use. */
export interface CommandTable {
  names(): Iterable<string>;
  has(name: string): boolean;
  /** `has(name)` must be true. */
  load(name: string): CommandSpec | Promise<CommandSpec>;
}

/** Files of commands, each with the names in it, so that it is loaded only when one of them is used. */
export type Families<Module> = readonly (readonly [names: string, load: () => Promise<Module>])[];

export function loadersByName<Module>(families: Families<Module>): ReadonlyMap<string, () => Promise<Module>> {
  return new Map(families.flatMap(([names, load]) => names.split(" ").map((name) => [name, load] as const)));
}

/** A failure that a command reports as "name: message". */
export class CommandError extends Error {
  constructor(message: string, readonly status: number = 1) {
    super(message);
  }
}

/** A problem with one file. A command may go on to its next operand. */
export class FileError extends CommandError {
  constructor(path: string, reason: string, status?: number) {
    super(`${printable(path.slice(0, LONGEST_SHOWN_PATH)) || '""'}: ${reason}`, status);
  }
}

/** Puts a file's name to a failed call. EPIPE and EINTR are the shell's business, and stay as they are. */
export function blame(path: string, error: unknown, status?: number): unknown {
  const isOurs = error instanceof ErrnoError && error.code !== "EPIPE" && error.code !== "EINTR";
  return isOurs ? new FileError(path, error.reason, status) : error;
}

/** What to say after a command's name, and its status. An error that is not a command's own failure is thrown on. */
export function failureOf(syntax: Syntax, error: unknown): { problem: string; status: number } {
  if (error instanceof UsageError) return { problem: `${error.message}\nusage: ${usageOf(syntax)}`, status: 2 };
  if (error instanceof CommandError) return { problem: error.message, status: error.status };
  if (error instanceof ErrnoError) return { problem: error.reason, status: 1 };
  throw error;
}

export async function writeAll(sys: Pick<System, "write">, fd: number, data: string | Uint8Array): Promise<void> {
  const bytes = toBytes(data);
  for (let done = 0; done < bytes.length;) done += await sys.write(fd, done === 0 ? bytes : bytes.subarray(done));
}

/** What `help NAME` and `NAME --help` print. */
export function helpOf(manual: Manual): string {
  const options = Object.entries(manual.options ?? {})
    .map(([letter, { value, help }]) => [`-${letter}${value ? ` ${value}` : ""}`, help]);
  const width = Math.max(...options.map(([form]) => form.length));
  return [
    `${manual.name}: ${manual.summary}\nusage: ${usageOf(manual)}`,
    options.map(([form, help]) => `  ${form.padEnd(width)}  ${help}`).join("\n"),
    manual.details && wrap(manual.details),
    manual.example && `example:\n${manual.example.replace(/^/gm, "  ")}`,
  ].filter((part) => part).join("\n\n") + "\n";
}

function wrap(text: string): string {
  return text.replace(/(?=.{80})(.{1,79}) /g, "$1\n");
}
