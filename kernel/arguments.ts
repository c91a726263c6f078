// Checks on what a JavaScript caller passes, where C's types would have left no room for a mistake.
import { O_ACCMODE, O_RDONLY, O_RDWR, O_WRONLY } from "./constants/files.ts";
import { type ErrnoCode, ErrnoError, type StatusCode, StatusError } from "./errors.ts";
import { shown } from "./text.ts";

export const UINT32_MAX = 0xffffffff;
export const INT32_MAX = 0x7fffffff;

/** Throws the error of whichever API the code belongs to. */
export function fail(code: ErrnoCode | StatusCode, detail?: string): never {
  throw code.startsWith("RTEMS_")
    ? new StatusError(code as StatusCode, detail)
    : new ErrnoError(code as ErrnoCode, detail);
}

export function whole(code: ErrnoCode | StatusCode, what: string, value: number, least = 0, most = UINT32_MAX): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  fail(code, `${what} must be a whole number from ${least} to ${most}, not ${shown(value)}`);
}

/** A set of 32 bits. JavaScript's `|` makes it negative when the top one is set, so both signs are taken. */
export function bits(code: ErrnoCode | StatusCode, what: string, value: number): number {
  if (Number.isInteger(value) && value >= -0x80000000 && value <= UINT32_MAX) return value >>> 0;
  fail(code, `${what} must be a set of 32 bits, not ${shown(value)}`);
}

export function oneOf<T>(code: ErrnoCode | StatusCode, what: string, value: T, allowed: readonly T[]): T {
  return allowed.includes(value) ? value : fail(code, `${shown(value)} is not a valid ${what}`);
}

export function checkOpenFlags(flags: number): void {
  oneOf("EINVAL", "access mode", bits("EINVAL", "the flags", flags) & O_ACCMODE, [O_RDONLY, O_WRONLY, O_RDWR]);
}

export function callable<T>(code: ErrnoCode | StatusCode, what: string, value: T): T {
  return typeof value === "function" ? value : fail(code, `${what} must be a function, not ${shown(value)}`);
}

export function string(code: ErrnoCode | StatusCode, what: string, value: string): string {
  return typeof value === "string" ? value : fail(code, `${what} must be a string, not ${shown(value)}`);
}

export function record<T>(code: ErrnoCode | StatusCode, what: string, value: T): NonNullable<T> {
  return typeof value === "object" && value !== null
    ? value
    : fail(code, `${what} must be an object, not ${shown(value)}`);
}

export function byteArray(code: ErrnoCode | StatusCode, what: string, value: Uint8Array): Uint8Array {
  return value instanceof Uint8Array ? value : fail(code, `${what} must be a Uint8Array, not ${shown(value)}`);
}
