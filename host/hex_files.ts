// The few calls of `sys` that the hex tools use, made straight on the host's files and streams.
import type { ToolCalls } from "../commands/firmware/workplace.ts";
import { type FileStatus, isRegular } from "../commands/paths.ts";
import { O_ACCMODE, O_EXCL, O_RDONLY, O_WRONLY, S_IFIFO, S_IFREG } from "../kernel/constants/files.ts";
import { ErrnoError, orNothing } from "../kernel/errors.ts";
import { asErrno } from "./host_errors.ts";
import { isPermitted } from "./permitted.ts";

/** Work on regular files is synchronous, so the event loop, and with it Ctrl-C, gets a turn this often. */
const BREATH_MS = 25;
/** How long to wait before trying again a stream that another process has made non-blocking. */
const RETRY_MS = 2;

/** A standard stream only reads or writes. */
type Handle = Partial<Deno.FsFile>;

export function hostCalls(): ToolCalls {
  const handles: Handle[] = [Deno.stdin, Deno.stdout, Deno.stderr];
  /** Only a regular file is used synchronously: anything else may wait for ever. */
  const isSynchronous: boolean[] = [];
  let lastBreath = performance.now();

  async function breathe(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    lastBreath = performance.now();
  }

  async function transfer(fd: number, now: () => number | null, later: () => Promise<number | null>): Promise<number> {
    if (performance.now() - lastBreath > BREATH_MS) await breathe();
    isSynchronous[fd] ??= isRegular(orNothing(() => fstat(fd)));
    if (isSynchronous[fd]) return call(now) ?? 0;
    for (;;) {
      try {
        return await later() ?? 0;
      } catch (error) {
        if (!(error instanceof Deno.errors.WouldBlock)) fail(error);
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }

  function fstat(fd: number): FileStatus {
    if (fd >= handles.length) throw new ErrnoError("EBADF");
    return statusOf(call(() => handles[fd].statSync?.() ?? statStream(fd)));
  }

  return {
    // Synchronous, so that no signal is heard while a file is half made. None is caught while a named pipe opens.
    open: (path, flags, mode) =>
      Promise.try(call<number>, () => {
        const [read, write] = [(flags & O_ACCMODE) !== O_WRONLY, (flags & O_ACCMODE) !== O_RDONLY];
        return handles.push(Deno.openSync(path, { read, write, createNew: (flags & O_EXCL) !== 0, mode })) - 1;
      }),
    async close(fd) {
      handles[fd].close!();
      // A signal that is waiting must be heard before a finished file is put in place.
      await breathe();
    },
    read: (fd, buffer) => transfer(fd, () => handles[fd].readSync!(buffer), () => handles[fd].read!(buffer)),
    write: (fd, bytes) => transfer(fd, () => handles[fd].writeSync!(bytes), () => handles[fd].write!(bytes)),
    lseek: (fd, offset, whence) => call(() => handles[fd].seekSync?.(offset, whence) ?? fail(new ErrnoError("ESPIPE"))),
    ftruncate: (fd, size) =>
      call(() => handles[fd].truncateSync ? handles[fd].truncateSync(size) : nodeFs().ftruncateSync(fd, size)),
    isatty: (fd) => handles[fd].isTerminal!(),
    fstat,
    stat: (path) => statusOf(call(() => Deno.statSync(path))),
    readlink: (path) => call(() => Deno.readLinkSync(path)),
    rename: (oldPath, newPath) => call(() => Deno.renameSync(oldPath, newPath)),
    unlink: (path) => call(() => Deno.removeSync(path)),
    chmod: (path, mode) => call(() => Deno.chmodSync(path, mode)),
    chown: (path, uid, gid) => call(() => Deno.chownSync(path, uid, gid)),
  };
}

type Info = Pick<Deno.FileInfo, "dev" | "ino" | "mode" | "size" | "uid" | "gid" | "isFile">;

/** By its path where that is allowed and exact, since node:fs takes as long to load as megabytes do to convert. */
function statStream(fd: number): Info {
  const path = `/dev/std${["in", "out", "err"][fd]}`;
  const mayUsePath = Deno.build.os === "linux" && isPermitted({ name: "read", path });
  const info = mayUsePath ? orNothing(() => call(() => Deno.statSync(path))) : undefined;
  if (info) return info;
  const stats = nodeFs().fstatSync(fd);
  return { ...stats, isFile: stats.isFile() };
}

function nodeFs(): typeof import("node:fs") {
  return process.getBuiltinModule("node:fs");
}

function statusOf({ dev, ino, mode, size, uid, gid, isFile }: Info): FileStatus {
  const st_mode = (isFile ? S_IFREG : S_IFIFO) | (mode ?? 0o666) & 0o7777;
  return { st_dev: dev, st_ino: ino ?? 0, st_mode, st_size: size, st_uid: uid ?? 0, st_gid: gid ?? 0 };
}

function call<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    fail(error);
  }
}

function fail(error: unknown): never {
  if (error instanceof Deno.errors.NotCapable) {
    const flag = /--allow-\w+/.exec(error.message)?.[0] ?? "--allow-all";
    throw new ErrnoError("EACCES", `Deno was not given access to it; run with ${flag}`);
  }
  throw asErrno(error);
}
