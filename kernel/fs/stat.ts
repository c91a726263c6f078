// What the calls tell about files and volumes, in C's shapes.
import { ST_RDONLY } from "../constants/files.ts";
import { type Timespec, toTimespec } from "../posix/timespec.ts";
import type { Attributes, Volume } from "./node.ts";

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

/** What `statvfs` tells about a mounted file system. */
export interface Statvfs {
  /** The bytes in a block. */
  f_frsize: number;
  /** Its size in blocks. */
  f_blocks: number;
  /** The blocks that are free. */
  f_bfree: number;
  /** The blocks that are free to any user. */
  f_bavail: number;
  /** ST_RDONLY, or 0. */
  f_flag: number;
}

const BLOCK_BYTES = 512;

export function toStat({ device, inode, mode, links, uid, gid, size, accessed, modified, changed }: Attributes): Stat {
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

export function toStatvfs(volume: Volume): Statvfs {
  const { total, used } = volume.usage();
  const free = Math.floor((total - used) / BLOCK_BYTES);
  return {
    f_frsize: BLOCK_BYTES,
    f_blocks: Math.floor(total / BLOCK_BYTES),
    f_bfree: free,
    f_bavail: free,
    f_flag: volume.isReadOnly ? ST_RDONLY : 0,
  };
}
