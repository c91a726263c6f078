// The POSIX calls on descriptors and paths.
import { bits, byteArray, fail, INT32_MAX, oneOf, record, whole } from "../arguments.ts";
import { O_ACCMODE, O_RDONLY, O_RDWR, O_WRONLY } from "../constants/files.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { instant, type Timespec, toTimespec } from "../posix/timespec.ts";
import type { Attributes } from "./node.ts";
import { existing } from "./paths.ts";
import { openPipe } from "./pipe.ts";

/** What `stat` tells about a file. */
export interface Stat {
  /** With `st_ino`, tells the file from every other. */
  st_dev: number;
  /** The file's number on its device. */
  st_ino: number;
  /** The file type (S_IFMT) and the permissions. */
  st_mode: number;
  /** How many names it has. */
  st_nlink: number;
  /** Its owner. */
  st_uid: number;
  /** Its group. */
  st_gid: number;
  /** Its length in bytes. */
  st_size: number;
  /** The access time, as it was last set. */
  st_atim: Timespec;
  /** When its contents last changed. */
  st_mtim: Timespec;
  /** When its contents or attributes last changed. */
  st_ctim: Timespec;
}

/**
 * Files and folders. Each call that takes a path may also fail with ENOENT, ENOTDIR, EACCES, ELOOP or ENAMETOOLONG,
 * and each that changes something with EROFS or ENOSPC.
 * @internal
 */
export interface FileCalls {
  /** Opens a file and gives the lowest free descriptor. Fails with EEXIST, EISDIR or ENFILE. */
  open(path: string, flags: number, mode?: number): Promise<number>;
  /** Closes a descriptor. Fails with EBADF. */
  close(fd: number): Promise<void>;
  /** Reads into `buffer` and gives the count, which is 0 at the end. Fails with EBADF, EISDIR, EAGAIN or EINTR. */
  read(fd: number, buffer: Uint8Array): Promise<number>;
  /** Writes, and gives the count. Fails with EBADF, EPIPE, EAGAIN or EINTR. */
  write(fd: number, bytes: Uint8Array): Promise<number>;
  /** Moves the offset and gives the new one. Fails with EBADF, EINVAL or ESPIPE. */
  lseek(fd: number, offset: number, whence: number): number;
  /** Cuts or extends an open file. Fails with EBADF or EINVAL. */
  ftruncate(fd: number, length: number): void;
  /** Cuts or extends a file. Fails with EISDIR or EINVAL. */
  truncate(path: string, length: number): void;
  /** Gives a second descriptor for the same open file. Fails with EBADF or ENFILE. */
  dup(fd: number): number;
  /** Makes `newFd` stand for the same open file, closing it first. Fails with EBADF. */
  dup2(fd: number, newFd: number): Promise<number>;
  /** Makes a pipe, and gives the end to read and the end to write. Fails with ENFILE. */
  pipe(): [number, number];
  /** Passes a request to a device's driver, and gives its answer. Fails with EBADF or ENOTTY. */
  ioctl(fd: number, request: number, argument?: unknown): Promise<unknown>;
  /** Tells about a file, following a symbolic link. */
  stat(path: string): Stat;
  /** Tells about a file, or about a symbolic link itself. */
  lstat(path: string): Stat;
  /** Tells about an open file. Fails with EBADF. */
  fstat(fd: number): Stat;
  /** Fails unless the file exists and the effective ids may use it as R_OK, W_OK and X_OK say. */
  access(path: string, mode: number): void;
  /** Makes a folder. Fails with EEXIST. */
  mkdir(path: string, mode: number): void;
  /** Removes an empty folder. Fails with ENOTEMPTY, EBUSY or EINVAL. */
  rmdir(path: string): void;
  /** Gives the names in a folder, sorted, without "." and "..". */
  scandir(path: string): string[];
  /** Changes the caller's folder. */
  chdir(path: string): void;
  /** Gives the caller's folder. */
  getcwd(): string;
  /** Gives the absolute path of an existing file, with no symbolic links in it. */
  realpath(path: string): string;
  /** Gives a file another name. Fails with EEXIST, EPERM or EXDEV. */
  link(oldPath: string, newPath: string): void;
  /** Makes a symbolic link to `target`. Fails with EEXIST. */
  symlink(target: string, path: string): void;
  /** Gives a symbolic link's target. Fails with EINVAL. */
  readlink(path: string): string;
  /** Removes a name. Fails with EISDIR or EPERM. */
  unlink(path: string): void;
  /** Moves a name, replacing what has the new one. Fails with EXDEV, EISDIR, ENOTEMPTY, EBUSY or EINVAL. */
  rename(oldPath: string, newPath: string): void;
  /** Sets a file's permissions. Fails with EPERM. */
  chmod(path: string, mode: number): void;
  /** Sets a file's owner and group; −1 keeps one. Fails with EPERM. */
  chown(path: string, uid: number, gid: number): void;
  /** Sets a file's access and modification times in seconds, or with null to now. Fails with EPERM. */
  utime(path: string, times: { actime: number; modtime: number } | null): void;
  /** Sets the permissions that new files don't get, and gives the old mask. */
  umask(mask: number): number;
}

function toStat({ device, inode, mode, links, uid, gid, size, accessed, modified, changed }: Attributes): Stat {
  return {
    st_dev: device,
    st_ino: inode,
    st_mode: mode,
    st_nlink: links,
    st_uid: uid,
    st_gid: gid,
    st_size: size,
    st_atim: toTimespec(accessed),
    st_mtim: toTimespec(modified),
    st_ctim: toTimespec(changed),
  };
}

const permissions = (mode: number): number => whole("EINVAL", "the mode", mode) & 0o7777;
const idOrKeep = (id: number): number | undefined => id === -1 ? undefined : whole("EINVAL", "an id", id, 0, INT32_MAX);

export function fileDirectives({ core, files }: Kernel): Directives<FileCalls> {
  const { system } = files;
  return {
    awaited: {
      open(path, flags, mode = 0o666) {
        oneOf("EINVAL", "access mode", bits("EINVAL", "the flags", flags) & O_ACCMODE, [O_RDONLY, O_WRONLY, O_RDWR]);
        const fd = files.context.lowestFree();
        files.context.set(fd, system.open(path, flags, permissions(mode)));
        return fd;
      },
      close(fd) {
        files.context.get(fd);
        files.context.set(fd, undefined);
      },
      read: (fd, buffer) => files.context.get(fd).read(byteArray("EINVAL", "the buffer", buffer)),
      write: (fd, bytes) => files.context.get(fd).write(byteArray("EINVAL", "the data", bytes)),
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
      truncate(path, length) {
        const file = system.open(path, O_WRONLY).hold();
        try {
          file.truncate(length);
        } finally {
          file.release();
        }
      },
      dup(fd) {
        const file = files.context.get(fd);
        const copy = files.context.lowestFree();
        files.context.set(copy, file);
        return copy;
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
      stat: (path) => toStat(system.stat(path)),
      lstat: (path) => toStat(system.stat(path, false)),
      fstat: (fd) => toStat(files.context.get(fd).channel.attributes()),
      access: (path, mode) => system.require(system.locate(path), whole("EINVAL", "the mode", mode, 0, 7)),
      mkdir: (path, mode) => system.makeFolder(path, permissions(mode)),
      rmdir: (path) => system.removeFolder(path),
      scandir: (path) => system.list(path),
      chdir: (path) => system.changeFolder(path),
      getcwd: () => files.context.folder,
      realpath: (path) => existing(system.locate(path)).path,
      link: (oldPath, newPath) => system.makeHardLink(oldPath, newPath),
      symlink: (target, path) => system.makeSymbolicLink(target, path),
      readlink: (path) => system.readLink(path),
      unlink: (path) => system.unlink(path),
      rename: (oldPath, newPath) => system.rename(oldPath, newPath),
      chmod: (path, mode) => system.change(path, { mode: permissions(mode) }),
      chown: (path, uid, gid) => system.change(path, { uid: idOrKeep(uid), gid: idOrKeep(gid) }),
      utime(path, times) {
        const date = (field: "actime" | "modtime"): bigint =>
          times === null ? core.calendar.now : instant({ tv_sec: record("EINVAL", "times", times)[field], tv_nsec: 0 });
        system.change(path, { accessed: date("actime"), modified: date("modtime") });
      },
      umask(mask) {
        const old = files.context.umask;
        files.context.umask = permissions(mask) & 0o777;
        return old;
      },
    },
  };
}
