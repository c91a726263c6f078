// The error that the hex tools give for input that they can't trust.

/**
 * Hex input that is damaged, or whose data can't be placed. The message names the input, the line and the cause.
 *
 * @example
 * ```ts
 * import { HexError, unhex } from "rtsh";
 *
 * const error = await unhex(":02000000AA427B\n").catch((error) => error);
 * console.log(error instanceof HexError && error.line); // 1
 * ```
 */
export class HexError extends Error {
  /** The input's name. */
  readonly file: string;
  /** The line, counted from 1. Absent when the fault is the whole input's. */
  readonly line: number | undefined;

  /** Made by the hex tools; users only catch it. */
  constructor(file: string, line: number | undefined, cause: string) {
    super(located(file, line, cause));
    this.name = "HexError";
    this.file = file;
    this.line = line;
  }
}

/** The form of every error and warning: "boot.hex: line 3: cause". */
export function located(file: string, line: number | undefined, cause: string): string {
  return `${file}: ${line === undefined ? "" : `line ${line}: `}${cause}`;
}
