// What the file and text commands share: opening operands, and going on after a bad one with a failing status.
import { O_CREAT, O_RDONLY, O_TRUNC, O_WRONLY } from "../kernel/constants/files.ts";
import type { Volume } from "../kernel/fs/node.ts";
import type { Stat } from "../kernel/fs/stat.ts";
import type { System } from "../kernel/system.ts";
import { printable } from "../kernel/text.ts";
import { blame, CommandError, type CommandSpec, FileError, type Invocation } from "../shell/command.ts";
import { Effort } from "./effort.ts";
import { isSameRegularFile } from "./paths.ts";
import { NEWLINE, Stream } from "./stream.ts";

export const O_REPLACE = O_WRONLY | O_CREAT | O_TRUNC;

export class Io {
  /** How many problems there have been. */
  failures = 0;
  /** Whether problems with files go unmentioned. They still count. */
  isQuiet = false;
  readonly sys: System;
  readonly effort: Effort;
  readonly stdin: Stream;
  readonly stdout: Stream;

  constructor(private readonly invocation: Invocation) {
    this.sys = invocation.sys;
    this.effort = new Effort(invocation.kernel.core);
    this.stdin = new Stream(this.sys, this.effort, 0, "standard input");
    this.stdout = new Stream(this.sys, this.effort, 1, "standard output");
  }

  /** By the paths where they are mounted. */
  get mounts(): ReadonlyMap<string, Volume> {
    return this.invocation.kernel.files.system.mounts;
  }

  /** Does some work on a file. If it fails, says so and gives undefined. */
  async attempt<T>(path: string, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      await this.effort.spend(0);
      return await work();
    } catch (error) {
      const blamed = blame(path, error);
      if (!(blamed instanceof FileError)) throw blamed;
      this.failures++;
      if (!this.isQuiet) await this.invocation.warn(blamed.message);
    }
  }

  async each(paths: readonly string[], work: (path: string) => unknown): Promise<void> {
    for (const path of paths) await this.attempt(path, () => work(path));
  }

  /** Reads each operand in turn. "-" is standard input, and so is having no operand. */
  eachInput(operands: readonly string[], use: (input: Stream, operand: string) => Promise<unknown>): Promise<void> {
    return this.each(
      operands.length > 0 ? operands : ["-"],
      (operand) => this.withInput(operand, (input) => use(input, operand)),
    );
  }

  withInput<T>(operand: string, use: (input: Stream) => Promise<T>): Promise<T> {
    return operand === "-" ? use(this.stdin) : this.withFile(operand, O_RDONLY, use);
  }

  /** With no path, uses standard output. */
  withOutput<T>(path: string | undefined, use: (output: Stream) => Promise<T>): Promise<T> {
    return path === undefined ? use(this.stdout) : this.withFile(path, O_REPLACE, use);
  }

  async withFile<T>(path: string, flags: number, use: (file: Stream) => T | Promise<T>, mode = 0o666): Promise<T> {
    const file = await this.open(path, flags, mode);
    try {
      return await use(file);
    } finally {
      this.close(file.fd);
    }
  }

  /** The caller must close it. */
  async open(path: string, flags: number, mode = 0o666): Promise<Stream> {
    try {
      return new Stream(this.sys, this.effort, await this.openDescriptor(path, flags, mode), path);
    } catch (error) {
      throw blame(path, error);
    }
  }

  /** Ctrl-C can fail an `open` that has already taken its descriptor, so a failure gives that back. */
  async openDescriptor(path: string, flags: number, mode?: number): Promise<number> {
    const fd = this.invocation.kernel.files.context.lowestFree();
    try {
      return await this.sys.open(path, flags, mode);
    } catch (error) {
      this.close(fd);
      throw error;
    }
  }

  /** Not an awaited call, which Ctrl-C could fail before it had closed anything. */
  close(fd: number): void {
    this.invocation.kernel.files.context.set(fd, undefined);
  }

  /** A command that read what it is writing would lose it, or go on until the disk is full. */
  refuseOwnOutput(input: Stream, output: Stat | undefined): void {
    const file = this.sys.fstat(input.fd);
    if (file.st_size > 0 && isSameRegularFile(file, output)) {
      throw new FileError(input.name, "the input file is also the output");
    }
  }

  /** Asks on standard error, and gives whether the line that answers starts with a y. */
  async confirm(question: string): Promise<boolean> {
    await this.invocation.stderr.write(`${printable(question)}? `);
    let first: number | undefined;
    for (let byte; (byte = await this.stdin.read(1)) && byte[0] !== NEWLINE;) first ??= byte[0];
    return /y/i.test(String.fromCharCode(first ?? 0));
  }
}

/** Makes a command's `run`. After any problem with a file the status is `trouble`, unless `run` gives its own. */
export function usingIo(
  run: (io: Io, invocation: Invocation) => Promise<number | void>,
  trouble = 1,
): CommandSpec["run"] {
  return async (invocation) => {
    const io = new Io(invocation);
    try {
      return await run(io, invocation) ?? (io.failures > 0 ? trouble : 0);
    } catch (error) {
      throw error instanceof CommandError ? new CommandError(error.message, trouble) : error;
    }
  };
}
