// The two errors that a failing call throws, and the texts of the error numbers.
import * as errnos from "./constants/errno.ts";
import * as statuses from "./constants/status.ts";

/** The name of an error number, such as `"EINVAL"`. */
export type ErrnoCode = keyof typeof errnos;
/** The name of a Classic status, such as `"RTEMS_TIMEOUT"`. */
export type StatusCode = keyof typeof statuses;

/** What RTEMS's C library prints for each. */
const ERRNO_TEXTS: Partial<Record<ErrnoCode, string>> = {
  EPERM: "Not owner",
  ENOENT: "No such file or directory",
  ESRCH: "No such process",
  EINTR: "Interrupted system call",
  EIO: "I/O error",
  ENXIO: "No such device or address",
  E2BIG: "Arg list too long",
  ENOEXEC: "Exec format error",
  EBADF: "Bad file number",
  ECHILD: "No children",
  EAGAIN: "No more processes",
  ENOMEM: "Not enough space",
  EACCES: "Permission denied",
  EFAULT: "Bad address",
  EBUSY: "Device or resource busy",
  EEXIST: "File exists",
  EXDEV: "Cross-device link",
  ENODEV: "No such device",
  ENOTDIR: "Not a directory",
  EISDIR: "Is a directory",
  EINVAL: "Invalid argument",
  ENFILE: "Too many open files in system",
  EMFILE: "File descriptor value too large",
  ENOTTY: "Not a character device",
  ETXTBSY: "Text file busy",
  EFBIG: "File too large",
  ENOSPC: "No space left on device",
  ESPIPE: "Illegal seek",
  EROFS: "Read-only file system",
  EMLINK: "Too many links",
  EPIPE: "Broken pipe",
  EDOM: "Mathematics argument out of domain of function",
  ERANGE: "Result too large",
  ENOMSG: "No message of desired type",
  EIDRM: "Identifier removed",
  EDEADLK: "Deadlock",
  ENOLCK: "No lock",
  ENOSTR: "Not a stream",
  ENODATA: "No data",
  ETIME: "Stream ioctl timeout",
  ENOSR: "No stream resources",
  ENOLINK: "Virtual circuit is gone",
  EPROTO: "Protocol error",
  EMULTIHOP: "Multihop attempted",
  EBADMSG: "Bad message",
  ENOSYS: "Function not implemented",
  ENOTEMPTY: "Directory not empty",
  ENAMETOOLONG: "File or path name too long",
  ELOOP: "Too many symbolic links",
  EOPNOTSUPP: "Operation not supported on socket",
  ECONNRESET: "Connection reset by peer",
  ENOBUFS: "No buffer space available",
  EAFNOSUPPORT: "Address family not supported by protocol family",
  EPROTOTYPE: "Protocol wrong type for socket",
  ENOTSOCK: "Socket operation on non-socket",
  ENOPROTOOPT: "Protocol not available",
  ECONNREFUSED: "Connection refused",
  EADDRINUSE: "Address already in use",
  ECONNABORTED: "Software caused connection abort",
  ENETUNREACH: "Network is unreachable",
  ENETDOWN: "Network interface is not configured",
  ETIMEDOUT: "Connection timed out",
  EHOSTDOWN: "Host is down",
  EHOSTUNREACH: "Host is unreachable",
  EINPROGRESS: "Connection already in progress",
  EALREADY: "Socket already connected",
  EDESTADDRREQ: "Destination address required",
  EMSGSIZE: "Message too long",
  EPROTONOSUPPORT: "Unknown protocol",
  EADDRNOTAVAIL: "Address not available",
  ENETRESET: "Connection aborted by network",
  EISCONN: "Socket is already connected",
  ENOTCONN: "Socket is not connected",
  ENOTSUP: "Not supported",
  EILSEQ: "Illegal byte sequence",
  EOVERFLOW: "Value too large for defined data type",
  ECANCELED: "Operation canceled",
  ENOTRECOVERABLE: "State not recoverable",
  EOWNERDEAD: "Previous owner died",
};

/** Thrown where a POSIX call would set `errno` or return an error number. */
export class ErrnoError extends Error {
  /** The error's name. */
  readonly code: ErrnoCode;
  /** The error's number. */
  readonly errno: number;
  /** The cause in plain words: the detail that was given, or else the text of the number. */
  readonly reason: string;

  /** A driver throws one to fail a call; `detail` says more than the number can. */
  constructor(code: ErrnoCode, detail?: string) {
    const reason = detail ?? ERRNO_TEXTS[code] ?? code;
    super(`${reason} (${code})`);
    this.name = "ErrnoError";
    this.code = code;
    this.errno = errnos[code];
    this.reason = reason;
  }
}

/** Thrown where a Classic call would return a status other than RTEMS_SUCCESSFUL. */
export class StatusError extends Error {
  /** The status's name. */
  readonly code: StatusCode;
  /** The status's number. */
  readonly status: number;

  /** A driver throws one to fail a call; `detail` says more than the status can. */
  constructor(code: StatusCode, detail?: string) {
    super(detail === undefined ? code : `${detail} (${code})`);
    this.name = "StatusError";
    this.code = code;
    this.status = statuses[code];
  }
}

/** Puts the failed call's name before the message, once: a wait's error has no stack that would show it. */
export function nameCall(error: unknown, call: string): unknown {
  const isFailedCall = error instanceof ErrnoError || error instanceof StatusError;
  if (isFailedCall && !/^\w+\(\): /.test(error.message)) error.message = `${call}(): ${error.message}`;
  return error;
}

export function isErrnoCode(name: unknown): name is ErrnoCode {
  return typeof name === "string" && Object.hasOwn(errnos, name);
}

/** Whether `error` is an ErrnoError with one of these codes. */
export function isErrno(error: unknown, ...codes: ErrnoCode[]): error is ErrnoError {
  return error instanceof ErrnoError && codes.includes(error.code);
}

/** Makes a call that may well fail, and gives nothing if it throws an ErrnoError. */
export function orNothing<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof ErrnoError)) throw error;
  }
}

export function errnoText(errno: number): string {
  if (errno === 0) return "Success";
  return Object.entries(ERRNO_TEXTS).find(([code]) => errnos[code as ErrnoCode] === errno)?.[1] ?? "";
}

export function statusText(status: number): string {
  return Object.entries(statuses).find(([, value]) => value === status)?.[0] ?? "?";
}
