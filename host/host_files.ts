// The host files that the command line itself names: a script, an application, a trace.
import { BootError } from "../kernel/core/configuration.ts";
import { ErrnoError } from "../kernel/errors.ts";
import { printable } from "../kernel/text.ts";
import { onHost } from "./host_errors.ts";

/** Runs a Deno call on a file, and turns its failure into a plain message. */
export function withHostFile<T>(file: string, work: () => T): T {
  try {
    return onHost(work);
  } catch (error) {
    throw error instanceof ErrnoError ? new BootError(`${printable(file)}: ${error.reason}`) : error;
  }
}
