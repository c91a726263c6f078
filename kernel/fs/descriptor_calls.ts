// The POSIX calls that make or use a descriptor.
import { bits, byteArray, checkOpenFlags, fail, oneOf, whole } from "../arguments.ts";
import {
  F_DUPFD,
  F_GETFL,
  F_SETFL,
  O_ACCMODE,
  O_APPEND,
  O_CREAT,
  O_NONBLOCK,
  O_TRUNC,
  O_WRONLY,
} from "../constants/files.ts";
import { after, type Step } from "../core/thread.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import type { Timespec } from "../posix/timespec.ts";
import { newOwner, newTimes, permissions } from "./changes.ts";
import type { AttributeChanges } from "./node.ts";
import { openPipe } from "./pipe.ts";
import { type Stat, toStat } from "./stat.ts";

/**
 * Open files. A call that takes a path may also fail as those on paths do.
 * @internal
 */
export interface DescriptorCalls {
  /** Opens a file and gives the lowest free descriptor. Fails with EEXIST, EISDIR, ENFILE, ENXIO or EINTR. */
  open(path: string, flags: number, mode?: number): Promise<number>;
  /** Makes or empties a file, and opens it for writing. Fails with EISDIR or ENFILE. */
  creat(path: string, mode: number): Promise<number>;
  /** Closes a descriptor. Fails with EBADF. */
  close(fd: number): Promise<void>;
  /** Reads into `buffer` and gives the count, which is 0 at the end. Fails with EBADF, EISDIR, EAGAIN or EINTR. */
  read(fd: number, buffer: Uint8Array): Promise<number>;
  /** Writes, and gives the count. Fails with EBADF, ENOSPC, EFBIG, EPIPE, EAGAIN or EINTR. */
  write(fd: number, bytes: Uint8Array): Promise<number>;
  /** Reads at `offset`, leaving the file's own offset as it is. Fails with EBADF, EISDIR, EINVAL or ESPIPE. */
  pread(fd: number, buffer: Uint8Array, offset: number): Promise<number>;
  /** Writes at `offset`, leaving the file's own offset as it is. Fails with EBADF, ENOSPC, EINVAL or ESPIPE. */
  pwrite(fd: number, bytes: Uint8Array, offset: number): Promise<number>;
  /** Moves the offset and gives the new one. Fails with EBADF, EINVAL or ESPIPE. */
  lseek(fd: number, offset: number, whence: number): number;
  /** Cuts or extends an open file. Fails with EBADF or EINVAL. */
  ftruncate(fd: number, length: number): void;
  /** Returns once a host file's contents are on the host's disk. Fails with EBADF, EINVAL or EIO. */
  fsync(fd: number): void;
  /** Does what `fsync` does. Fails with EBADF, EINVAL or EIO. */
  fdatasync(fd: number): void;
  /** Gives a second descriptor for the same open file. Fails with EBADF or ENFILE. */
  dup(fd: number): number;
  /** Makes `newFd` stand for the same open file, closing it first. Fails with EBADF. */
  dup2(fd: number, newFd: number): Promise<number>;
  /** Does F_DUPFD, F_GETFL or F_SETFL, which sets O_APPEND and O_NONBLOCK. Fails with EBADF, EINVAL or ENFILE. */
  fcntl(fd: number, command: number, argument?: number): number;
  /** Makes a pipe, and gives the end to read and the end to write. Fails with ENFILE. */
  pipe(): [number, number];
  /** Passes a request to a device's driver, and gives its answer. Fails with EBADF or ENOTTY. */
  ioctl(fd: number, request: number, argument?: unknown): Promise<unknown>;
  /** Tells about an open file. Fails with EBADF. */
  fstat(fd: number): Stat;
  /** Sets an open file's permissions. Fails with EBADF, EINVAL, EPERM or EROFS. */
  fchmod(fd: number, mode: number): void;
  /** Sets an open file's owner and group; −1 keeps one. Fails with EBADF, EINVAL, EPERM or EROFS. */
  fchown(fd: number, uid: number, gid: number): void;
  /** Sets an open file's access and modification times, or with null to now. Fails with EBADF, EINVAL or EPERM. */
  futimens(fd: number, times: readonly [Timespec, Timespec] | null): void;
}

const SETTABLE_FLAGS = O_APPEND | O_NONBLOCK;

export function descriptorDirectives({ core, files }: Kernel): Directives<DescriptorCalls> {
  const { system } = files;

  function open(path: string, flags: number, mode = 0o666): Step<number> {
    checkOpenFlags(flags);
    const { context } = files;
    const fd = context.lowestFree();
    const file = system.open(path, flags, permissions(mode));
    const connect = file.isHeld ? undefined : file.channel.connect;
    context.set(fd, file);
    return after(connect?.(() => context.set(fd, undefined)), () => fd);
  }

  function duplicate(fd: number, least: number): number {
    const file = files.context.get(fd);
    const copy = files.context.lowestFree(least);
    files.context.set(copy, file);
    return copy;
  }

  function sync(fd: number): void {
    const { channel } = files.context.get(fd);
    if (!channel.isSeekable && files.context.get(fd).origin?.node.type !== "folder") fail("EINVAL");
    channel.sync?.();
  }

  function change(fd: number, changes: AttributeChanges | "now"): void {
    system.changeAt(files.context.get(fd).origin ?? fail("EINVAL", "a pipe or a host stream has no file"), changes);
  }

  return {
    awaited: {
      open,
      creat: (path, mode) => open(path, O_WRONLY | O_CREAT | O_TRUNC, permissions(mode)),
      close(fd) {
        files.context.get(fd);
        files.context.set(fd, undefined);
      },
      read: (fd, buffer) => files.context.get(fd).read(byteArray("EINVAL", "the buffer", buffer)),
      write: (fd, bytes) => files.context.get(fd).write(byteArray("EINVAL", "the data", bytes)),
      pread: (fd, buffer, offset) => files.context.get(fd).at(offset).read(byteArray("EINVAL", "the buffer", buffer)),
      pwrite: (fd, bytes, offset) => files.context.get(fd).at(offset).write(byteArray("EINVAL", "the data", bytes)),
      dup2(fd, newFd) {
        files.context.set(newFd, files.context.get(fd));
        return newFd;
      },
      ioctl(fd, request, argument) {
        const { channel } = files.context.get(fd);
        return channel.control ? channel.control(request, argument) : fail("ENOTTY");
      },
    },
    immediate: {
      lseek: (fd, offset, whence) => files.context.get(fd).seek(offset, whence),
      ftruncate: (fd, length) => files.context.get(fd).truncate(length),
      fsync: sync,
      fdatasync: sync,
      dup: (fd) => duplicate(fd, 0),
      fcntl(fd, command, argument) {
        const file = files.context.get(fd);
        oneOf("EINVAL", "command", command, [F_DUPFD, F_GETFL, F_SETFL]);
        if (command === F_GETFL) return file.flags & (O_ACCMODE | SETTABLE_FLAGS);
        if (command === F_DUPFD) {
          return duplicate(fd, whole("EINVAL", "the lowest descriptor", argument!, 0, files.context.limit - 1));
        }
        file.flags = file.flags & ~SETTABLE_FLAGS | bits("EINVAL", "the flags", argument!) & SETTABLE_FLAGS;
        return 0;
      },
      pipe() {
        const { context } = files;
        const readFd = context.lowestFree();
        const writeFd = context.lowestFree(readFd + 1);
        const [reader, writer] = openPipe(core);
        context.set(readFd, reader);
        context.set(writeFd, writer);
        return [readFd, writeFd];
      },
      fstat: (fd) => toStat(files.context.get(fd).channel.attributes()),
      fchmod: (fd, mode) => change(fd, { mode: permissions(mode) }),
      fchown: (fd, uid, gid) => change(fd, newOwner(uid, gid)),
      futimens: (fd, times) => change(fd, newTimes(times)),
    },
  };
}
