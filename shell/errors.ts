// The ways in which shell text stops before its end, and the limits that stop it.
import { DEEPEST_NESTING } from "./syntax/scanner.ts";

/** How deep functions, `eval`, `.`, traps, subshells and scripts may call each other. */
export const DEEPEST_CALLS = 5_000;
/** In characters: one value, one substitution's output, or all the words of one command. */
const LONGEST_VALUE = 2 ** 24;
/** In characters: the names and values of all variables together. */
export const MOST_VARIABLE_TEXT = 2 ** 27;
export const MOST_VARIABLES = 1_000_000;
/** The words of one command, or of one `for`. */
export const MOST_WORDS = 4_000_000;
/** In characters: the words of all the calls and `for` loops that are under way. */
export const MOST_HELD_TEXT = 2 ** 27;
/** Jobs, pipeline stages and subshells at once. */
export const MOST_TASKS = 10_000;

/** Ends the text that is running, with a status. */
export abstract class Unwinding extends Error {
  constructor(readonly status: number, message = "", options?: ErrorOptions) {
    super(message, options);
  }
}

/** An `exit` that was asked for, which also leaves a prompt; or one caused by `set -e` or a broken pipe. */
export class Exit extends Unwinding {
  constructor(status: number, readonly wasAsked: boolean) {
    super(status);
  }
}

/** A mistake that ends a script. `command` turns it into a status. */
export class ShellError extends Unwinding {
  isReported = false;

  /** `hasPlace` says that the message names its own file and line. */
  constructor(message: string, status = 2, readonly hasPlace = false) {
    super(status, message);
  }
}

/** A limit was passed. It ends the whole script, from any subshell or job. */
export class LimitError extends Unwinding {
  /** `where` starts the message. It is filled in by the first shell that the error leaves. With no message, all is said. */
  constructor(message: string, public where?: string) {
    super(2, message);
  }
}

/** The in-memory disk is a limit too: a command that has failed for want of it has said so, and the script ends. */
export function checkDisk(disk: { readonly refusals: number }, refusalsBefore: number, status: number): number {
  if (status !== 0 && disk.refusals !== refusalsBefore) throw new LimitError("");
  return status;
}

/** Ctrl-C, a signal to a job, or the failure of another thread, which is then the `cause`. */
export class Stop extends Unwinding {}

export function checkNesting(depth: number): void {
  if (depth > DEEPEST_NESTING) throw new LimitError(`nesting is deeper than the limit of ${DEEPEST_NESTING}`);
}

export function checkLength(length: number): void {
  if (length > LONGEST_VALUE) throw new LimitError(`a value is longer than the limit of ${LONGEST_VALUE} characters`);
}
