// A host folder as a volume. The kernel walks a path one name at a time and follows every link itself, so the host
// is only ever given a path with no link and no ".." in it. That is what keeps the board inside the folder.
import type { Nanoseconds } from "../board/clock.ts";
import { O_ACCMODE, O_RDONLY, O_WRONLY, S_IFDIR, S_IFLNK, S_IFMT, S_IFREG } from "../kernel/constants/files.ts";
import { BootError } from "../kernel/core/configuration.ts";
import { ErrnoError, isErrno } from "../kernel/errors.ts";
import {
  type AttributeChanges,
  type Attributes,
  type Channel,
  type FileNode,
  type FolderNode,
  isSameFile,
  type LinkNode,
  type Node,
  type Ownership,
  type Volume,
} from "../kernel/fs/node.ts";
import { isWithin, leadsOut } from "../kernel/fs/paths.ts";
import { printable, shown } from "../kernel/text.ts";
import { onHost } from "./host_errors.ts";

const IS_WINDOWS = Deno.build.os === "windows";
/** Added to the host's device numbers, so that none is that of the in-memory disk or of a pipe. */
const FIRST_DEVICE = 2;

export function hostVolume(hostPath: string, isReadOnly: boolean): Volume {
  if (typeof hostPath !== "string" || hostPath === "") {
    throw new BootError(`the host folder to mount must be a path, not ${shown(hostPath)}`);
  }
  const refuse = (why: string): never => {
    throw new BootError(`can't mount the host folder "${printable(hostPath)}": ${why}`);
  };
  try {
    return onHost(() => {
      if (Deno.permissions.querySync({ name: "read", path: hostPath }).state !== "granted") {
        throw new ErrnoError("EACCES", "Deno may not read it; run with --allow-read");
      }
      if (!Deno.statSync(hostPath).isDirectory) throw new ErrnoError("ENOTDIR", "it is not a folder");
      return new HostVolume(Deno.realPathSync(hostPath), hostPath, isReadOnly);
    });
  } catch (error) {
    return refuse(isErrno(error, "ENOENT") ? "it doesn't exist" : (error as ErrnoError).reason);
  }
}

class HostVolume implements Volume {
  readonly type = "host";
  readonly isSealed = true;
  readonly openFiles = new Set<Deno.FsFile>();
  /** The board's ids mean nothing to the host, so owners other than root are kept here, by device and inode. */
  readonly #owners = new Map<string, Pick<Attributes, "uid" | "gid">>();

  /** `source` has no links in it; `given` is the same folder as the user spelled it. */
  constructor(readonly source: string, private readonly given: string, readonly isReadOnly: boolean) {}

  /** Looked at afresh, since the folder may have been replaced by a link to another. */
  get root(): FolderNode {
    return onHost(() => {
      if (Deno.realPathSync(this.source) !== this.source) throw new ErrnoError("ENOENT");
      return new HostFolder(this, this.source, Deno.lstatSync(this.source));
    });
  }

  now(): Nanoseconds {
    return fromDate(new Date());
  }

  usage(): { total: number; used: number } {
    if (Deno.permissions.querySync({ name: "sys", kind: "statfs" }).state !== "granted") return { total: 0, used: 0 };
    const { statfsSync } = process.getBuiltinModule("node:fs");
    const { bsize, blocks, bfree, bavail } = onHost(() => statfsSync(this.source));
    return { total: (blocks - bfree + bavail) * bsize, used: (blocks - bfree) * bsize };
  }

  close(): void {
    for (const file of this.openFiles) file.close();
    this.openFiles.clear();
  }

  attributesOf(info: Deno.FileInfo): Attributes {
    const type = info.isDirectory ? S_IFDIR : info.isSymlink ? S_IFLNK : S_IFREG;
    const mode = info.mode ?? 0o777;
    return {
      mode: mode & S_IFMT ? mode : type | mode,
      ...this.#owners.get(`${info.dev}:${info.ino}`) ?? { uid: 0, gid: 0 },
      size: info.size,
      links: info.nlink ?? 1,
      device: FIRST_DEVICE + info.dev,
      inode: info.ino ?? 0,
      accessed: fromDate(info.atime),
      modified: fromDate(info.mtime),
      changed: fromDate(info.ctime ?? info.mtime),
    };
  }

  setOwner({ dev, ino }: Deno.FileInfo, { uid, gid }: Pick<Attributes, "uid" | "gid">): void {
    if (uid === 0 && gid === 0) this.#owners.delete(`${dev}:${ino}`);
    else this.#owners.set(`${dev}:${ino}`, { uid, gid });
  }

  /** What is left of an absolute host path below the mounted folder, if it starts there. */
  below(path: string): string | undefined {
    const names = namesIn(path);
    const roots = [this.source, this.given].filter(isAbsolute).map(namesIn);
    const root = roots.find((root) => root.every((name, index) => names[index] === name));
    return root && names.slice(root.length).join("/");
  }
}

/** A node lives for one call, so what the look-up saw serves as its attributes. */
class HostNode {
  constructor(protected readonly volume: HostVolume, readonly path: string, protected info: Deno.FileInfo) {}

  attributes(): Attributes {
    return this.volume.attributesOf(this.info);
  }

  change({ mode, uid, gid, accessed, modified }: AttributeChanges): void {
    onHost(() => {
      // An open file keeps its node, whose path may lead elsewhere by now.
      const old = this.volume.attributesOf(Deno.lstatSync(this.path));
      if (old.inode !== 0 && !isSameFile(old, this.attributes())) throw new ErrnoError("ENOENT");
      if (mode !== undefined) Deno.chmodSync(this.path, mode);
      if (accessed !== undefined || modified !== undefined) {
        Deno.utimeSync(this.path, toDate(accessed ?? old.accessed), toDate(modified ?? old.modified));
      }
      this.volume.setOwner(this.info, { uid: uid ?? old.uid, gid: gid ?? old.gid });
      this.info = Deno.lstatSync(this.path);
    });
  }
}

class HostFile extends HostNode implements FileNode {
  readonly type = "file";

  /** A new file comes already open, since its mode may not allow opening it again. */
  constructor(volume: HostVolume, path: string, info: Deno.FileInfo, private readonly created?: Deno.FsFile) {
    super(volume, path, info);
  }

  open(flags: number): Channel {
    // To open or read one of those could stop the whole host process.
    if (!this.info.isFile) throw new ErrnoError("ENXIO", "The host's pipes, sockets and devices can't be opened");
    const access = { read: (flags & O_ACCMODE) !== O_WRONLY, write: (flags & O_ACCMODE) !== O_RDONLY };
    return hostChannel(this.volume, this.created ?? onHost(() => Deno.openSync(this.path, access)));
  }
}

class HostLink extends HostNode implements LinkNode {
  readonly type = "link";

  get target(): string {
    return onHost(() => Deno.readLinkSync(this.path));
  }

  /** A target that names the mounted folder in the host's terms is put in the board's. */
  follow(mountPoint: string): string {
    const { target } = this;
    const names = namesIn(target);
    const start = isAbsolute(target) ? [] : namesIn(this.path).slice(0, -1);
    for (; names[0] === ".."; names.shift()) start.pop();
    const inside = this.volume.below([...start, ...names].join("/"));
    if (inside !== undefined) return `${mountPoint}/${inside}${target.endsWith("/") ? "/" : ""}`;
    if (isWithin(mountPoint, target)) return target;
    throw leadsOut();
  }
}

class HostFolder extends HostNode implements FolderNode {
  readonly type = "folder";

  lookup(name: string): Node | undefined {
    const path = this.#pathOf(name);
    try {
      const info = onHost(() => Deno.lstatSync(path));
      return new (info.isSymlink ? HostLink : info.isDirectory ? HostFolder : HostFile)(this.volume, path, info);
    } catch (error) {
      if (isErrno(error, "ENOENT")) return undefined;
      throw error;
    }
  }

  names(): string[] {
    return onHost(() => Array.from(Deno.readDirSync(this.path), ({ name }) => name));
  }

  createFile(name: string, ownership: Ownership): FileNode {
    const path = this.#pathOf(name);
    const file = onHost(() => Deno.openSync(path, { createNew: true, read: true, write: true, mode: ownership.mode }));
    this.volume.openFiles.add(file);
    const info = onHost(() => file.statSync());
    this.volume.setOwner(info, ownership);
    return new HostFile(this.volume, path, info, file);
  }

  createFolder(name: string, ownership: Ownership): void {
    this.#create(name, ownership, (path) => Deno.mkdirSync(path, { mode: ownership.mode }));
  }

  createLink(name: string, target: string, ownership: Ownership): void {
    this.#create(name, ownership, (path) => Deno.symlinkSync(target, path));
  }

  addHardLink(name: string, node: Node): void {
    onHost(() => Deno.linkSync((node as HostFile).path, this.#pathOf(name)));
  }

  remove(name: string): void {
    onHost(() => Deno.removeSync(this.#pathOf(name)));
  }

  move(name: string, to: FolderNode, newName: string): void {
    onHost(() => Deno.renameSync(this.#pathOf(name), (to as HostFolder).#pathOf(newName)));
  }

  #create(name: string, ownership: Ownership, make: (path: string) => void): void {
    const path = this.#pathOf(name);
    onHost(() => {
      make(path);
      this.volume.setOwner(Deno.lstatSync(path), ownership);
    });
  }

  #pathOf(name: string): string {
    // Deno would change a stray byte, and Windows would take these for separators, streams or "..".
    if (!name.isWellFormed() || (IS_WINDOWS && /[\\:]|[. ]$/.test(name))) {
      throw new ErrnoError("EILSEQ", "The host can't hold such a name");
    }
    return `${this.path}/${name}`;
  }
}

function hostChannel(volume: HostVolume, file: Deno.FsFile): Channel {
  volume.openFiles.add(file);
  const at = (position: number, transfer: () => number): number =>
    onHost(() => {
      file.seekSync(position, Deno.SeekMode.Start);
      return transfer();
    });
  return {
    isSeekable: true,
    read: (buffer, position) => at(position, () => file.readSync(buffer) ?? 0),
    write: (bytes, position) => at(position, () => file.writeSync(bytes)),
    attributes: () => volume.attributesOf(onHost(() => file.statSync())),
    truncate: (size) => onHost(() => file.truncateSync(size)),
    sync: () => onHost(() => file.syncSync()),
    close() {
      if (volume.openFiles.delete(file)) file.close();
    },
  };
}

function isAbsolute(path: string): boolean {
  return path.startsWith("/") || (IS_WINDOWS && /^(\\|[a-z]:)/i.test(path));
}

function namesIn(path: string): string[] {
  return path.split(IS_WINDOWS ? /[\\/]/ : "/").filter((name) => name !== "" && name !== ".");
}

function fromDate(date: Date | null): Nanoseconds {
  return BigInt(date?.getTime() || 0) * 1_000_000n;
}

function toDate(time: Nanoseconds): Date {
  return new Date(Number(time / 1_000_000n));
}
