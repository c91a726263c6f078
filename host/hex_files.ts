// The few calls of `sys` that the hex tools use, made straight on the host's files and streams.
import type { FileStatus, ToolCalls } from "../commands/firmware/workplace.ts";
import { O_ACCMODE, O_EXCL, O_RDONLY, O_WRONLY, S_IFIFO, S_IFREG } from "../kernel/constants/files.ts";
import { ErrnoError } from "../kernel/errors.ts";
import { onHost } from "./host_errors.ts";

/** Work on regular files is synchronous, so the event loop, and with it Ctrl-C, gets a turn this often. */
const BREATH_MS = 25;
/** How long to wait before trying again a stream that another process has made non-blocking. */
const RETRY_MS = 2;

/** A file, or a standard stream that can do no more than read or write. */
type Handle = Partial<Deno.FsFile>;

interface Descriptor {
  readonly handle: Handle;
  /** Only a regular file is used synchronously: anything else may wait for ever. */
  readonly isRegular: boolean;
}

export function hostCalls(): ToolCalls {
  const descriptors = [Deno.stdin, Deno.stdout, Deno.stderr].map((stream, fd) => describe(asFile(fd) ?? stream));
  const handleOf = (fd: number): Handle => descriptors[fd].handle;
  let lastBreath = performance.now();

  async function breathe(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    lastBreath = performance.now();
  }

  async function transfer(fd: number, now: () => number | null, later: () => Promise<number | null>): Promise<number> {
    if (performance.now() - lastBreath > BREATH_MS) await breathe();
    if (descriptors[fd].isRegular) return onHost(now) ?? 0;
    for (;;) {
      try {
        return await later() ?? 0;
      } catch (error) {
        if (!(error instanceof Deno.errors.WouldBlock)) fail(error);
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }

  return {
    // Synchronous, so that no signal is heard while a file is half made. No signal is caught while a named pipe opens.
    open: (path, flags, mode) =>
      Promise.try(() => {
        const [read, write] = [(flags & O_ACCMODE) !== O_WRONLY, (flags & O_ACCMODE) !== O_RDONLY];
        const file = Deno.openSync(path, { read, write, createNew: (flags & O_EXCL) !== 0, mode });
        return descriptors.push(describe(file)) - 1;
      }).catch(fail),
    async close(fd) {
      handleOf(fd).close!();
      // A signal that is waiting must be heard before a finished file is put in place.
      await breathe();
    },
    read: (fd, buffer) => transfer(fd, () => handleOf(fd).readSync!(buffer), () => handleOf(fd).read!(buffer)),
    write: (fd, bytes) => transfer(fd, () => handleOf(fd).writeSync!(bytes), () => handleOf(fd).write!(bytes)),
    lseek: (fd, offset, whence) => onHost(() => handleOf(fd).seekSync!(offset, whence)),
    ftruncate: (fd, length) => onHost(() => handleOf(fd).truncateSync!(length)),
    isatty: (fd) => handleOf(fd).isTerminal!(),
    fstat: (fd) => statusOf(onHost(() => handleOf(fd).statSync!())),
    stat: (path) => statusOf(onHost(() => Deno.statSync(path))),
    readlink: (path) => onHost(() => Deno.readLinkSync(path)),
    rename: (oldPath, newPath) => onHost(() => Deno.renameSync(oldPath, newPath)),
    unlink: (path) => onHost(() => Deno.removeSync(path)),
    chmod: (path, mode) => onHost(() => Deno.chmodSync(path, mode)),
    chown: (path, uid, gid) => onHost(() => Deno.chownSync(path, uid, gid)),
  };
}

/**
 * A standard stream as a file, which can tell what it is and seek: that is what keeps `unhex > file` sparse.
 * Deno has no documented way to get one. Should this way go, the stream serves, and holes are written out.
 */
function asFile(fd: number): Deno.FsFile | undefined {
  try {
    return Reflect.construct(Deno.FsFile, [fd, Symbol.for("Deno.internal.FsFile")]);
  } catch {
    return undefined;
  }
}

function describe(handle: Handle): Descriptor {
  try {
    return { handle, isRegular: handle.statSync!().isFile };
  } catch {
    return { handle, isRegular: false };
  }
}

function fail(error: unknown): never {
  if (error instanceof Deno.errors.NotCapable) {
    const flag = /--allow-\w+/.exec(error.message)?.[0] ?? "--allow-all";
    throw new ErrnoError("EACCES", `Deno was not given access to it; run with ${flag}`);
  }
  return onHost(() => {
    throw error;
  });
}

function statusOf({ dev, ino, mode, size, uid, gid, isFile }: Deno.FileInfo): FileStatus {
  const type = isFile ? S_IFREG : S_IFIFO;
  const permissions = (mode ?? 0o666) & 0o7777;
  return {
    st_dev: dev,
    st_ino: ino ?? 0,
    st_mode: type | permissions,
    st_size: size,
    st_uid: uid ?? 0,
    st_gid: gid ?? 0,
  };
}
