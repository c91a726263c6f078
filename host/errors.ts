// The ways in which a call on a Machine fails, other than by an error of the application's own.
import { asError } from "../kernel/error_text.ts";

/** How the application ended. */
export interface Exit {
  /** The status that was given, or 128 + the number of a fatal signal. */
  code: number;
  /** The fatal signal's name, such as "SIGALRM". */
  signal?: string;
}

/** No thread can ever run again. The message says who waits for what, and who holds it. */
export class DeadlockError extends Error {
  /** "DeadlockError". */
  override name = "DeadlockError";
}

/** `within` ran out. The message says what each thread was doing. */
export class TimeLimitError extends Error {
  /** "TimeLimitError". */
  override name = "TimeLimitError";
}

/** The application ended under `run`, or before a call that needs it alive. */
export class ExitError extends Error {
  /** How it ended. */
  readonly exit: Exit;

  /** Made by a Machine; users only catch it. */
  constructor(exit: Exit, detail?: string) {
    const how = exit.signal ? `was ended by ${exit.signal}` : `ended with status ${exit.code}`;
    super(`the application ${how}${detail ? `: ${detail}` : ""}`);
    this.name = "ExitError";
    this.exit = exit;
  }
}

/** A check failed under `explore`. What it threw is the `cause`. */
export class ExploreError extends Error {
  /** Booting with this seed gives the same run again. */
  readonly seed: number;

  /** Made by `explore`; users only catch it. */
  constructor(seed: number, cause: unknown) {
    const reason = asError(cause).message;
    super(`seed ${seed} failed: ${reason}\nReplay it with boot({ ...options, seed: ${seed} }).`, { cause });
    this.name = "ExploreError";
    this.seed = seed;
  }
}
