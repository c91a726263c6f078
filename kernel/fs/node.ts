// What a file system offers to the kernel. The in-memory one and the host's folders both implement this.
// Path rules and permissions are checked above it, once for all: a node only does what it is told.
import type { Nanoseconds } from "../../board/clock.ts";
import type { Step } from "../core/thread.ts";

/** Dates count from 1970. */
export interface Attributes {
  /** The file type and the permissions. */
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  readonly size: number;
  readonly links: number;
  /** Together these two tell one file from every other. */
  readonly device: number;
  readonly inode: number;
  readonly accessed: Nanoseconds;
  readonly modified: Nanoseconds;
  readonly changed: Nanoseconds;
}

/** Here `mode` is the permissions alone. */
export type AttributeChanges = Partial<Pick<Attributes, "mode" | "uid" | "gid" | "accessed" | "modified">>;
export type Ownership = Pick<Attributes, "mode" | "uid" | "gid">;

/** An open file, pipe end or device. A stream ignores `position`. */
export interface Channel {
  readonly isSeekable: boolean;
  /** Its path, if it is a terminal. */
  readonly terminalPath?: string;
  /** A named pipe's wait for its other end, which follows the open. `giveUp` is called if the wait fails. */
  connect?(giveUp: () => void): Step<void>;
  /** Gives 0 at the end. */
  read(buffer: Uint8Array, position: number, mayBlock: boolean): Step<number>;
  /** Keeps no reference to `bytes` once the step is over. */
  write(bytes: Uint8Array, position: number, mayBlock: boolean): Step<number>;
  attributes(): Attributes;
  truncate?(size: number): void;
  /** Returns once all that was written is on the host's disk. */
  sync?(): void;
  /** A device's own requests. */
  control?(request: number, argument: unknown): Step<unknown>;
  close?(): void;
}

/** What a driver or a named pipe gives for each open of its node. */
export type DeviceOpener = (flags: number) => Omit<Channel, "attributes">;

interface NodeBase {
  attributes(): Attributes;
  change(changes: AttributeChanges): void;
}

/** A regular file, a device or a named pipe: its mode says which. */
export interface FileNode extends NodeBase {
  readonly type: "file";
  open(flags: number): Channel;
}

export interface LinkNode extends NodeBase {
  readonly type: "link";
  /** As it was stored. */
  readonly target: string;
  /** The path to follow, given where its volume is mounted. */
  follow(mountPoint: string): string;
}

export interface FolderNode extends NodeBase {
  readonly type: "folder";
  lookup(name: string): Node | undefined;
  /** Without "." and "..", in any order. */
  names(): string[];
  /** In each of these, the name is known to be free. */
  createFile(name: string, ownership: Ownership): FileNode;
  createFolder(name: string, ownership: Ownership): void;
  createLink(name: string, target: string, ownership: Ownership): void;
  /** Only a folder in memory can hold a device or a named pipe. `type` is S_IFCHR or S_IFIFO. */
  createSpecialFile?(name: string, type: number, ownership: Ownership, opener: DeviceOpener): void;
  addHardLink(name: string, node: Node): void;
  /** The entry is known to exist, and to be empty if it is a folder. */
  remove(name: string): void;
  /** `to` is on the same volume. Replaces what has the new name. */
  move(name: string, to: FolderNode, newName: string): void;
}

export type Node = FileNode | LinkNode | FolderNode;

export interface Volume {
  /** For listings: "imfs" or "host". */
  readonly type: string;
  readonly source: string;
  readonly isReadOnly: boolean;
  /** Whether its symbolic links are refused when they lead out of it. */
  readonly isSealed: boolean;
  readonly root: FolderNode;
  /** The date that a file written now would get. */
  now(): Nanoseconds;
  /** In bytes. */
  usage(): { readonly total: number; readonly used: number };
  /** Lets go of the host files that are still open. */
  close?(): void;
  /** Gives back the room that its files took, once it is unmounted. */
  discard?(): void;
}

export function isSameFile(a: Attributes, b: Attributes): boolean {
  return a.device === b.device && a.inode === b.inode && a.inode !== 0;
}

/** For a channel that has no node, such as a pipe. */
export function streamAttributes(mode: number): Attributes {
  return { mode, uid: 0, gid: 0, size: 0, links: 1, device: 0, inode: 0, accessed: 0n, modified: 0n, changed: 0n };
}
