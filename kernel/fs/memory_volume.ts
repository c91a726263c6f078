// The in-memory file system. Files are sparse, and all volumes of a machine share one disk's worth of room.
import type { Nanoseconds } from "../../board/clock.ts";
import { PAGE_SIZE, SparseMemory } from "../../board/memory.ts";
import { S_IFDIR, S_IFLNK, S_IFMT, S_IFREG } from "../constants/files.ts";
import { ErrnoError } from "../errors.ts";
import { encodeText } from "../text.ts";
import type {
  AttributeChanges,
  Attributes,
  Channel,
  DeviceOpener,
  FileNode,
  FolderNode,
  LinkNode,
  Node,
  Ownership,
  Volume,
} from "./node.ts";

export type { DeviceOpener };

const DISK_BYTES = 512 * 1024 * 1024;
/** What a name in a folder is charged, so that empty files fill the disk too. */
const ENTRY_BYTES = 512;

/** The room and the inode numbers that a machine's in-memory volumes draw on. */
export class Disk {
  used = 0;
  inodes = 0;
  /** How often it has been too full. */
  refusals = 0;

  constructor(readonly date: () => Nanoseconds) {}
}

export class MemoryVolume implements Volume {
  readonly type = "imfs";
  readonly source = "memory";
  readonly isSealed = false;
  readonly root: MemoryFolder;
  #used = 0;

  constructor(readonly disk: Disk, readonly isReadOnly: boolean = false) {
    this.root = new MemoryFolder(this, S_IFDIR, { mode: 0o755, uid: 0, gid: 0 });
  }

  now(): Nanoseconds {
    return this.disk.date();
  }

  usage(): { total: number; used: number } {
    return { total: DISK_BYTES - this.disk.used + this.#used, used: this.#used };
  }

  discard(): void {
    this.claim(-this.#used);
  }

  /** Takes room, or with a negative amount gives it back. */
  claim(bytes: number): void {
    if (bytes > 0 && this.disk.used + bytes > DISK_BYTES) {
      this.disk.refusals++;
      throw new ErrnoError("ENOSPC");
    }
    this.disk.used += bytes;
    this.#used += bytes;
  }
}

abstract class MemoryNode {
  /** How many folder entries name it. */
  links = 0;
  readonly #inode: number;
  #mode: number;
  #uid: number;
  #gid: number;
  #accessed: Nanoseconds;
  #modified: Nanoseconds;
  #changed: Nanoseconds;

  constructor(protected readonly volume: MemoryVolume, type: number, { mode, uid, gid }: Ownership) {
    this.#inode = ++volume.disk.inodes;
    this.#mode = type | mode;
    this.#uid = uid;
    this.#gid = gid;
    this.#accessed = this.#modified = this.#changed = volume.disk.date();
  }

  protected get size(): number {
    return 0;
  }

  attributes(): Attributes {
    return {
      mode: this.#mode,
      uid: this.#uid,
      gid: this.#gid,
      size: this.size,
      links: this.links,
      device: 1,
      inode: this.#inode,
      accessed: this.#accessed,
      modified: this.#modified,
      changed: this.#changed,
    };
  }

  change({ mode, uid, gid, accessed, modified }: AttributeChanges): void {
    if (mode !== undefined) this.#mode = this.#mode & S_IFMT | mode;
    this.#uid = uid ?? this.#uid;
    this.#gid = gid ?? this.#gid;
    this.#accessed = accessed ?? this.#accessed;
    this.#modified = modified ?? this.#modified;
    this.#changed = this.volume.disk.date();
  }

  protected touch(): void {
    this.#modified = this.#changed = this.volume.disk.date();
  }

  /** One of its names has gone. */
  unlinked(): void {
    this.links--;
    this.#changed = this.volume.disk.date();
  }
}

class MemoryFile extends MemoryNode implements FileNode, Channel {
  readonly type = "file";
  readonly isSeekable = true;
  readonly #bytes = new SparseMemory();
  #size = 0;
  #opened = 0;

  protected override get size(): number {
    return this.#size;
  }

  open(): Channel {
    this.#opened++;
    return this;
  }

  read(buffer: Uint8Array, position: number): number {
    const length = Math.max(0, Math.min(buffer.length, this.#size - position));
    this.#bytes.read(position, buffer.subarray(0, length));
    return length;
  }

  write(bytes: Uint8Array, position: number): number {
    if (position + bytes.length > Number.MAX_SAFE_INTEGER) throw new ErrnoError("EFBIG");
    this.volume.claim(this.#bytes.pagesMissing(position, bytes.length) * PAGE_SIZE);
    this.#bytes.write(position, bytes);
    this.#size = Math.max(this.#size, position + bytes.length);
    this.touch();
    return bytes.length;
  }

  truncate(size: number): void {
    const pages = this.#bytes.pageCount;
    if (size < this.#size) this.#bytes.clearFrom(size);
    this.volume.claim((this.#bytes.pageCount - pages) * PAGE_SIZE);
    this.#size = size;
    this.touch();
  }

  close(): void {
    this.#opened--;
    this.#freeIfUnreachable();
  }

  override unlinked(): void {
    super.unlinked();
    this.#freeIfUnreachable();
  }

  #freeIfUnreachable(): void {
    if (this.links === 0 && this.#opened === 0) this.truncate(0);
  }
}

class SpecialFile extends MemoryNode implements FileNode {
  readonly type = "file";

  constructor(volume: MemoryVolume, type: number, ownership: Ownership, private readonly opener: DeviceOpener) {
    super(volume, type, ownership);
  }

  open(flags: number): Channel {
    return Object.assign(this.opener(flags), { attributes: () => this.attributes() });
  }
}

class MemoryLink extends MemoryNode implements LinkNode {
  readonly type = "link";

  constructor(volume: MemoryVolume, readonly target: string, ownership: Ownership) {
    super(volume, S_IFLNK, ownership);
  }

  protected override get size(): number {
    return encodeText(this.target).length;
  }

  follow(): string {
    return this.target;
  }
}

export class MemoryFolder extends MemoryNode implements FolderNode {
  readonly type = "folder";
  readonly #entries = new Map<string, MemoryNode & Node>();
  #subfolders = 0;

  override attributes(): Attributes {
    return { ...super.attributes(), links: 2 + this.#subfolders };
  }

  lookup(name: string): Node | undefined {
    return this.#entries.get(name);
  }

  names(): string[] {
    return [...this.#entries.keys()];
  }

  createFile(name: string, ownership: Ownership): FileNode {
    return this.#add(name, new MemoryFile(this.volume, S_IFREG, ownership));
  }

  createFolder(name: string, ownership: Ownership): void {
    this.#add(name, new MemoryFolder(this.volume, S_IFDIR, ownership));
  }

  createLink(name: string, target: string, ownership: Ownership): void {
    this.#add(name, new MemoryLink(this.volume, target, ownership));
  }

  createSpecialFile(name: string, type: number, ownership: Ownership, opener: DeviceOpener): void {
    this.#add(name, new SpecialFile(this.volume, type, ownership, opener));
  }

  addHardLink(name: string, node: Node): void {
    this.#add(name, node as MemoryNode & Node).change({});
  }

  remove(name: string): void {
    const node = this.#entries.get(name)!;
    this.#entries.delete(name);
    if (node.type === "folder") this.#subfolders--;
    this.volume.claim(-ENTRY_BYTES);
    node.unlinked();
    this.touch();
  }

  move(name: string, to: FolderNode, newName: string): void {
    const node = this.#entries.get(name)!;
    if (to.lookup(newName)) to.remove(newName);
    // Held by an extra link meanwhile, so that the move needs no room and can't fail halfway.
    node.links++;
    this.remove(name);
    to.addHardLink(newName, node);
    node.links--;
  }

  #add<T extends MemoryNode & Node>(name: string, node: T): T {
    this.volume.claim(ENTRY_BYTES);
    this.#entries.set(name, node);
    if (node.type === "folder") this.#subfolders++;
    node.links++;
    this.touch();
    return node;
  }
}
