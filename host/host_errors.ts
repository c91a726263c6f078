// Deno's file errors, as the error numbers that the board knows.
import { ErrnoError, isErrnoCode } from "../kernel/errors.ts";

/** Runs file work on the host. Deno's messages are not passed on whole, since they name host paths. */
export function onHost<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw asErrno(error);
  }
}

export function asErrno(error: unknown): ErrnoError {
  if (error instanceof ErrnoError) return error;
  if (error instanceof Deno.errors.NotCapable) {
    return new ErrnoError("EACCES", "Permission denied: Deno was not given access to this host path");
  }
  if (error instanceof Deno.errors.BadResource) return new ErrnoError("EBADF");
  const { code, message } = error as { code?: unknown; message?: string };
  if (code === "EMFILE") return new ErrnoError("ENFILE", "Too many open files on the host");
  if (isErrnoCode(code) && code !== "EDQUOT") return new ErrnoError(code);
  // For some errors Deno gives no code, but only the host's own words.
  const reason = /^([^:]+) \(os error \d+\)/.exec(message ?? "")?.[1];
  if (reason === "File too large") return new ErrnoError("EFBIG");
  return new ErrnoError(/quota/i.test(reason ?? "") ? "ENOSPC" : "EIO", reason);
}
