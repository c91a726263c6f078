// What a command is: the public shape that users add, and the fuller one that rtsh's own commands have.
import type { Kernel } from "../kernel/kernel.ts";
import type { System } from "../kernel/system.ts";
import { type Options, type Syntax, usageOf } from "./options.ts";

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

/** A failure that a command reports as "name: message". */
export class CommandError extends Error {
  constructor(message: string, readonly status: number = 1) {
    super(message);
  }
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
