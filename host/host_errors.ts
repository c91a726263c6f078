// Deno's file errors, as the error numbers that the board knows.
import { ErrnoError, isErrnoCode } from "../kernel/errors.ts";

/** Runs file work on the host. No message of Deno's is passed on, since it would name host paths. */
export function onHost<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof ErrnoError ? error : asErrno(error);
  }
}

function asErrno(error: unknown): ErrnoError {
  if (error instanceof Deno.errors.NotCapable) {
    return new ErrnoError("EACCES", "Permission denied: Deno was not given access to this host path");
  }
  if (error instanceof Deno.errors.BadResource) return new ErrnoError("EBADF");
  const { code } = error as { code?: unknown };
  if (code === "EDQUOT") return new ErrnoError("ENOSPC", "Disk quota exceeded");
  if (code === "EMFILE") return new ErrnoError("ENFILE", "Too many open files on the host");
  return new ErrnoError(isErrnoCode(code) ? code : "EIO");
}
