// Runs one command in the calling thread: parses its arguments, gives it its streams, and words its failures.
import { BusError } from "../board/bus.ts";
import { isErrno, StatusError } from "../kernel/errors.ts";
import { PIPE_CAPACITY } from "../kernel/fs/pipe.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { createSystem, type System } from "../kernel/system.ts";
import { type CommandSpec, failureOf, helpOf, type Invocation, writeAll } from "./command.ts";
import { parseArguments } from "./options.ts";

/** The next bytes of a descriptor, in a buffer of their own, or null at its end. */
async function readChunk(sys: System, fd: number): Promise<Uint8Array | null> {
  const buffer = new Uint8Array(PIPE_CAPACITY);
  const count = await sys.read(fd, buffer);
  return count === 0 ? null : count < buffer.length / 2 ? buffer.slice(0, count) : buffer.subarray(0, count);
}

/** Gives the exit status. EPIPE, EINTR and any error that is not a command's own failure are thrown on. */
export async function runCommand(kernel: Kernel, command: CommandSpec, args: readonly string[]): Promise<number> {
  const sys = kernel.use(createSystem);
  const write = (fd: number) => (data: string | Uint8Array) => writeAll(sys, fd, data);
  const streams = {
    stdin: { read: () => readChunk(sys, 0) },
    stdout: { write: write(1) },
    stderr: { write: write(2) },
  };
  const print: Invocation["print"] = (line) => streams.stdout.write(`${line}\n`);
  const warn: Invocation["warn"] = (message) =>
    streams.stderr.write(`${command.name}: ${message}\n`).catch((error) => {
      // With standard error closed or full, the status alone must tell.
      if (!isErrno(error, "EBADF", "ENOSPC")) throw error;
    });
  try {
    if (args[0] === "--help") return await streams.stdout.write(helpOf(command)).then(() => 0);
    const status = await command.run({ args, sys, kernel, print, warn, ...streams, ...parseArguments(command, args) });
    // What sys.printf could not write at once goes out now, while the command's descriptors still stand.
    await kernel.core.calls.perform(command.name, () => {});
    return typeof status === "number" ? status & 0xff : 0;
  } catch (error) {
    if (isErrno(error, "EPIPE", "EINTR")) throw error;
    const { problem, status } = error instanceof StatusError || error instanceof BusError
      ? { problem: error.message, status: 1 }
      : failureOf(command, error);
    await warn(problem);
    return status;
  }
}
