// Paths taken apart and put together, and the questions that commands ask about a file.
import { S_IFDIR, S_IFLNK, S_IFMT, S_IFREG } from "../kernel/constants/files.ts";
import { isErrno } from "../kernel/errors.ts";
import type { Stat } from "../kernel/fs/stat.ts";
import type { System } from "../kernel/system.ts";

/** The part of a `Stat` that the bare host can give too. */
export type FileStatus = Pick<Stat, "st_dev" | "st_ino" | "st_mode" | "st_size" | "st_uid" | "st_gid">;

/** A path of slashes alone stays "/". */
function withoutLastSlashes(path: string): string {
  let end = path.length;
  while (end > 1 && path[end - 1] === "/") end--;
  return path.slice(0, end);
}

export function baseName(path: string): string {
  const trimmed = withoutLastSlashes(path);
  return trimmed === "/" ? "/" : trimmed.slice(trimmed.lastIndexOf("/") + 1);
}

export function dirName(path: string): string {
  const trimmed = withoutLastSlashes(path);
  return withoutLastSlashes(trimmed.slice(0, trimmed.lastIndexOf("/") + 1)) || ".";
}

export function joinPath(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

export const isFolder = (file: FileStatus | undefined): boolean => ((file?.st_mode ?? 0) & S_IFMT) === S_IFDIR;
export const isLink = (file: FileStatus | undefined): boolean => ((file?.st_mode ?? 0) & S_IFMT) === S_IFLNK;
export const isRegular = (file: FileStatus | undefined): boolean => ((file?.st_mode ?? 0) & S_IFMT) === S_IFREG;

export function isSameStat(a: FileStatus, b: FileStatus | undefined): boolean {
  return a.st_dev === b?.st_dev && a.st_ino === b.st_ino && a.st_ino !== 0;
}

export function isSameRegularFile(a: FileStatus | undefined, b: FileStatus | undefined): boolean {
  return isRegular(a) && isSameStat(a!, b);
}

/** Gives nothing if the path leads nowhere that can be reached. Whatever is done with it next will say why. */
export function statIfAny(sys: System, path: string, call: "stat" | "lstat" = "stat"): Stat | undefined {
  try {
    return sys[call](path);
  } catch (error) {
    if (!isErrno(error, "ENOENT", "ENOTDIR", "ELOOP", "EACCES", "ENAMETOOLONG")) throw error;
  }
}
