// The POSIX calls on paths, folders and mounts.
import { fail, oneOf, record, whole } from "../arguments.ts";
import { RTEMS_FILESYSTEM_READ_ONLY, RTEMS_FILESYSTEM_READ_WRITE } from "../constants/files.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { shown } from "../text.ts";
import { newOwner, newTimes, permissions } from "./changes.ts";
import { MemoryVolume } from "./memory_volume.ts";
import { existing } from "./paths.ts";
import { Pipe } from "./pipe.ts";
import { type Stat, type Statvfs, toStat, toStatvfs } from "./stat.ts";

/** A folder that is open for `readdir`. It takes no descriptor. */
export interface DIR {
  /** The path that it was opened by. */
  readonly path: string;
}

/**
 * Paths, folders and mounts. Each call that takes a path may also fail with ENOENT, ENOTDIR, EACCES, ELOOP or
 * ENAMETOOLONG, and each that changes something with EROFS or ENOSPC.
 * @internal
 */
export interface PathCalls {
  /** Tells about a file, following a symbolic link. */
  stat(path: string): Stat;
  /** Tells about a file, or about a symbolic link itself. */
  lstat(path: string): Stat;
  /** Tells about the file system that holds a file. */
  statvfs(path: string): Statvfs;
  /** Fails unless the file exists and the effective ids may use it as R_OK, W_OK and X_OK say. */
  access(path: string, mode: number): void;
  /** Cuts or extends a file. Fails with EISDIR or EINVAL. */
  truncate(path: string, length: number): void;
  /** Makes a folder. Fails with EEXIST. */
  mkdir(path: string, mode: number): void;
  /** Makes a named pipe. Fails with EEXIST or EPERM. */
  mkfifo(path: string, mode: number): void;
  /** Removes an empty folder. Fails with ENOTEMPTY, EBUSY or EINVAL. */
  rmdir(path: string): void;
  /** Gives the names in a folder, sorted, without "." and "..". */
  scandir(path: string): string[];
  /** Opens a folder, to read the names that `scandir` would give now. */
  opendir(path: string): DIR;
  /** Gives a folder's next entry, or null after the last. Fails with EBADF. */
  readdir(dir: DIR): { d_name: string } | null;
  /** Starts again, with the names that the folder has now. Fails with EBADF. */
  rewinddir(dir: DIR): void;
  /** Closes a folder. Fails with EBADF. */
  closedir(dir: DIR): void;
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
  /** Mounts an empty file system of type "imfs" on a folder; `source` is not used. Fails with EINVAL, EPERM or EBUSY. */
  mount(source: string | null, target: string, type: string, options: number): void;
  /** Takes a mount away, and with an in-memory one its files. Fails with EINVAL, EPERM or EBUSY. */
  unmount(path: string): void;
}

export function pathDirectives({ core, files }: Kernel): Directives<PathCalls> {
  const { system } = files;
  const openFolders = new WeakMap<DIR, { readonly path: string; names: Iterator<string, undefined> }>();
  const openFolder = (dir: DIR) => openFolders.get(dir) ?? fail("EBADF", `${shown(dir)} is not an open folder`);
  const requireRoot = (): void => files.credentials.euid === 0 ? undefined : fail("EPERM");
  return {
    awaited: {},
    immediate: {
      stat: (path) => toStat(system.stat(path)),
      lstat: (path) => toStat(system.stat(path, false)),
      statvfs: (path) => toStatvfs(existing(system.locate(path)).volume),
      access: (path, mode) => system.require(system.locate(path), whole("EINVAL", "the mode", mode, 0, 7)),
      truncate: (path, length) => system.truncate(path, length),
      mkdir: (path, mode) => system.makeFolder(path, permissions(mode)),
      mkfifo(path, mode) {
        const pipe = new Pipe(core);
        system.makeSpecialFile(path, "pipe", permissions(mode), (flags) => pipe.openByName(flags));
      },
      rmdir: (path) => system.removeFolder(path),
      scandir: (path) => system.list(path),
      opendir(path) {
        const dir = { path };
        openFolders.set(dir, { path: system.locate(path).path, names: system.list(path).values() });
        return dir;
      },
      readdir(dir) {
        const { value } = openFolder(dir).names.next();
        return value === undefined ? null : { d_name: value };
      },
      rewinddir(dir) {
        const folder = openFolder(dir);
        folder.names = system.list(folder.path).values();
      },
      closedir(dir) {
        openFolder(dir);
        openFolders.delete(dir);
      },
      chdir: (path) => system.changeFolder(path),
      getcwd: () => files.context.folder,
      realpath: (path) => existing(system.locate(path)).path,
      link: (oldPath, newPath) => system.makeHardLink(oldPath, newPath),
      symlink: (target, path) => system.makeSymbolicLink(target, path),
      readlink: (path) => system.readLink(path),
      unlink: (path) => system.unlink(path),
      rename: (oldPath, newPath) => system.rename(oldPath, newPath),
      chmod: (path, mode) => system.change(path, { mode: permissions(mode) }),
      chown: (path, uid, gid) => system.change(path, newOwner(uid, gid)),
      utime(path, times) {
        const seconds = times === null ? null : [record("EINVAL", "the times", times).actime, times.modtime];
        system.change(path, newTimes(seconds && seconds.map((tv_sec) => ({ tv_sec, tv_nsec: 0 }))));
      },
      umask(mask) {
        const old = files.context.umask;
        files.context.umask = permissions(mask) & 0o777;
        return old;
      },
      mount(_source, target, type, options) {
        if (type !== "imfs") fail("EINVAL", `the board can mount only the type "imfs", not ${shown(type)}`);
        oneOf("EINVAL", "mount option", options, [RTEMS_FILESYSTEM_READ_ONLY, RTEMS_FILESYSTEM_READ_WRITE]);
        requireRoot();
        system.mount(target, new MemoryVolume(files.disk, options === RTEMS_FILESYSTEM_READ_ONLY));
      },
      unmount(path) {
        requireRoot();
        system.unmount(path).discard?.();
      },
    },
  };
}
