// Everything that takes a path: the rules and permissions of POSIX, the same over every volume.
import {
  O_ACCMODE,
  O_CREAT,
  O_DIRECTORY,
  O_EXCL,
  O_NOFOLLOW,
  O_RDONLY,
  O_TRUNC,
  O_WRONLY,
  R_OK,
  S_IFCHR,
  S_IFIFO,
  S_IFMT,
  S_IFREG,
  S_ISVTX,
  W_OK,
  X_OK,
} from "../constants/files.ts";
import { ErrnoError } from "../errors.ts";
import { encodeText, toBytes } from "../text.ts";
import type { FileContext } from "./context.ts";
import type { Credentials } from "./credentials.ts";
import {
  type AttributeChanges,
  type Attributes,
  type Channel,
  type DeviceOpener,
  type FolderNode,
  isSameFile,
  type Ownership,
  type Volume,
} from "./node.ts";
import { OpenFile } from "./open_file.ts";
import {
  asFolder,
  checkPath,
  descriptorNamedBy,
  existing,
  type ExistingPlace,
  isWithin,
  Paths,
  type Place,
} from "./paths.ts";

/** The largest file that is read into memory whole. */
const LARGEST_WHOLE_FILE = 2 ** 30;

export class FileSystem {
  readonly #paths: Paths;

  /** `context` gives the caller's folder and umask. */
  constructor(root: Volume, private readonly credentials: Credentials, private readonly context: () => FileContext) {
    this.#paths = new Paths(credentials);
    this.#paths.mounts.set("/", root);
  }

  get mounts(): ReadonlyMap<string, Volume> {
    return this.#paths.mounts;
  }

  locate(path: string, follow = true): Place {
    return this.#paths.locate(this.context().folder, path, follow);
  }

  /** What /dev/stdin, /dev/fd/3 and the like stand for. They are the caller's own, so no folder lists them. */
  namedDescriptor(path: string): OpenFile | undefined {
    const fd = descriptorNamedBy(path);
    return fd === undefined ? undefined : this.context().get(fd);
  }

  /** Whoever takes the file must `hold` it, or put it in a descriptor, and release it in the end. */
  open(path: string, flags: number, mode = 0o666): OpenFile {
    const named = this.namedDescriptor(path);
    if (named !== undefined) return named;
    const access = flags & O_ACCMODE;
    const isExclusive = (flags & O_CREAT) !== 0 && (flags & O_EXCL) !== 0;
    const place = this.locate(path, !isExclusive && (flags & O_NOFOLLOW) === 0);
    if (place.node === undefined && flags & O_CREAT) {
      if (path.endsWith("/")) throw new ErrnoError("EISDIR");
      const node = this.#folderFor(place).createFile(place.name, this.#ownership(mode));
      return new OpenFile(node.open(flags), flags, { ...place, node });
    }
    const { node } = flags & O_DIRECTORY ? asFolder(place) : existing(place);
    if (isExclusive) throw new ErrnoError("EEXIST");
    if (node.type === "link") throw new ErrnoError("ELOOP");
    if (node.type === "folder" && (access !== O_RDONLY || flags & O_CREAT)) throw new ErrnoError("EISDIR");
    this.require(place, access === O_RDONLY ? R_OK : access === O_WRONLY ? W_OK : R_OK | W_OK);
    const channel = node.type === "folder" ? folderChannel(node) : node.open(flags);
    try {
      if (flags & O_TRUNC && access !== O_RDONLY) channel.truncate?.(0);
    } catch (error) {
      channel.close?.();
      throw error;
    }
    return new OpenFile(channel, flags, existing(place));
  }

  stat(path: string, follow = true): Attributes {
    return (this.namedDescriptor(path)?.channel ?? existing(this.locate(path, follow)).node).attributes();
  }

  /** Throws unless the place exists and may be used as `wanted`, which is made of R_OK, W_OK and X_OK. */
  require(place: Place, wanted: number): void {
    const attributes = existing(place).node.attributes();
    if (wanted & W_OK && place.volume.isReadOnly) throw new ErrnoError("EROFS");
    if (!this.credentials.permits(attributes, wanted)) throw new ErrnoError("EACCES");
  }

  /** The names in a folder, sorted by their bytes, without "." and "..". */
  list(path: string): string[] {
    const place = asFolder(this.locate(path));
    this.require(place, R_OK);
    return sortByBytes(place.node.names());
  }

  changeFolder(path: string): void {
    const place = asFolder(this.locate(path));
    this.require(place, X_OK);
    this.context().folder = place.path;
  }

  makeFolder(path: string, mode: number): void {
    const place = this.locate(path, false);
    this.#folderFor(place).createFolder(place.name, this.#ownership(mode));
  }

  /** Makes whichever folders of the path are missing. */
  makeFolders(path: string): void {
    for (const { index } of `${path}/`.matchAll(/(?<=[^/])\//g)) {
      if (this.locate(path.slice(0, index)).node === undefined) this.makeFolder(path.slice(0, index), 0o777);
    }
  }

  makeSymbolicLink(target: string, path: string): void {
    checkPath(target);
    const place = this.#locateNewFile(path);
    this.#folderFor(place).createLink(place.name, target, { ...this.#ownership(0), mode: 0o777 });
  }

  makeSpecialFile(path: string, kind: "device" | "pipe", mode: number, opener: DeviceOpener): void {
    const place = this.#locateNewFile(path);
    const folder = this.#folderFor(place);
    if (!folder.createSpecialFile) throw new ErrnoError("EPERM", `a ${kind} can't be made in a host folder`);
    if (kind === "pipe") folder.createSpecialFile(place.name, S_IFIFO, this.#ownership(mode), opener);
    else folder.createSpecialFile(place.name, S_IFCHR, { mode, uid: 0, gid: 0 }, opener);
  }

  makeHardLink(oldPath: string, path: string): void {
    const { node, volume } = existing(this.locate(oldPath, false));
    const place = this.#locateNewFile(path);
    const folder = this.#folderFor(place);
    if (node.type === "folder") throw new ErrnoError("EPERM");
    if (volume !== place.volume) throw new ErrnoError("EXDEV");
    folder.addHardLink(place.name, node);
  }

  readLink(path: string): string {
    const { node } = existing(this.locate(path, false));
    if (node.type !== "link") throw new ErrnoError("EINVAL");
    return node.target;
  }

  unlink(path: string): void {
    const place = existing(this.locate(path, false));
    if (place.node.type === "folder") throw new ErrnoError("EISDIR");
    this.#folderToRemoveFrom(place).remove(place.name);
  }

  removeFolder(path: string): void {
    const place = asFolder(this.#locateEntry(path));
    const folder = this.#folderToRemoveFrom(place);
    if (place.node.names().length > 0) throw new ErrnoError("ENOTEMPTY");
    folder.remove(place.name);
  }

  rename(oldPath: string, newPath: string): void {
    const from = existing(this.#locateEntry(oldPath));
    const to = this.#locateEntry(newPath);
    if (this.#holdsMount(from) || this.#holdsMount(to)) throw new ErrnoError("EBUSY");
    if (from.volume !== to.volume) throw new ErrnoError("EXDEV");
    const source = this.#folderToRemoveFrom(from);
    const isFolder = from.node.type === "folder";
    if (to.path.startsWith(`${from.path}/`)) throw new ErrnoError("EINVAL", "a folder can't be moved into itself");
    if (!isFolder && newPath.endsWith("/")) throw new ErrnoError("ENOTDIR");
    if (to.node !== undefined) {
      if (isSameFile(from.node.attributes(), to.node.attributes())) return;
      if (isFolder !== (to.node.type === "folder")) throw new ErrnoError(isFolder ? "ENOTDIR" : "EISDIR");
      if (to.node.type === "folder" && to.node.names().length > 0) throw new ErrnoError("ENOTEMPTY");
    }
    source.move(from.name, to.node ? this.#folderToRemoveFrom(existing(to)) : this.#folderFor(to), to.name);
    for (const context of this.context().family) {
      if (isWithin(from.path, context.folder)) context.folder = to.path + context.folder.slice(from.path.length);
    }
  }

  change(path: string, changes: AttributeChanges | "now"): void {
    this.changeAt(existing(this.locate(path)), changes);
  }

  /** "now" sets both times, which whoever may write to the file may do. */
  changeAt(place: ExistingPlace, changes: AttributeChanges | "now"): void {
    const { node, volume } = place;
    if (volume.isReadOnly) throw new ErrnoError("EROFS");
    if (changes === "now") {
      if (!this.credentials.owns(node.attributes())) this.require(place, W_OK);
      const now = volume.now();
      node.change({ accessed: now, modified: now });
    } else if (this.credentials.mayChange(node.attributes(), changes)) node.change(changes);
    else throw new ErrnoError("EPERM");
  }

  mount(path: string, volume: Volume): void {
    const place = asFolder(this.locate(path));
    if (this.mounts.has(place.path)) throw new ErrnoError("EBUSY");
    this.#paths.mounts.set(place.path, volume);
  }

  unmount(path: string): Volume {
    const { path: point, volume } = existing(this.locate(path));
    if (!this.mounts.has(point)) throw new ErrnoError("EINVAL", "nothing is mounted there");
    const isInUse = this.mounts.keys().some((other) => other.startsWith(`${point}/`)) ||
      this.context().family.values().some(({ folder, openFiles }) =>
        isWithin(point, folder) || openFiles.some(({ origin }) => origin?.volume === volume)
      );
    if (isInUse) throw new ErrnoError("EBUSY");
    this.#paths.mounts.delete(point);
    return volume;
  }

  truncate(path: string, size: number): void {
    this.#withRegularFile(path, O_WRONLY, 0, (file) => file.truncate(size));
  }

  /** A regular file's bytes. */
  readFile(path: string): Uint8Array {
    return this.#withRegularFile(path, O_RDONLY, 0, (file) => {
      const { size } = file.channel.attributes();
      if (size > LARGEST_WHOLE_FILE) throw new ErrnoError("EFBIG");
      const bytes = new Uint8Array(size);
      for (let count = 1; count > 0;) count = file.read(bytes.subarray(file.position)) as number;
      return bytes.subarray(0, file.position);
    });
  }

  /** Makes or replaces a regular file. */
  writeFile(path: string, data: string | Uint8Array, mode = 0o666): void {
    const bytes = toBytes(data);
    this.#withRegularFile(path, O_WRONLY | O_CREAT | O_TRUNC, mode, (file) => {
      while (file.position < bytes.length) file.write(bytes.subarray(file.position));
    });
  }

  /** A regular file never blocks, so `use` can take each step for its result. */
  #withRegularFile<T>(path: string, flags: number, mode: number, use: (file: OpenFile) => T): T {
    const { node } = this.locate(path);
    if (node?.type === "folder") throw new ErrnoError("EISDIR");
    if (node && (node.attributes().mode & S_IFMT) !== S_IFREG) throw new ErrnoError("EINVAL", "not a regular file");
    const file = this.open(path, flags, mode).hold();
    try {
      return use(file);
    } finally {
      file.release();
    }
  }

  /** An entry to remove or rename. "link/" is refused, rather than taken for the folder that it leads to. */
  #locateEntry(path: string): Place {
    const place = this.locate(path, false);
    const isLink = path.endsWith("/") && this.locate(path.replace(/(?<=[^/])\/+$/, ""), false).node?.type === "link";
    if (isLink) throw new ErrnoError("ENOTDIR");
    if (/(^|\/)\.\.?\/*$/.test(path)) throw new ErrnoError("EINVAL");
    return place;
  }

  /** A trailing slash asks for a folder, which the caller is not going to make. */
  #locateNewFile(path: string): Place {
    const place = this.locate(path, false);
    return path.endsWith("/") ? existing(place) : place;
  }

  #holdsMount({ path, node }: Place): boolean {
    return node?.type === "folder" && this.mounts.keys().some((point) => isWithin(path, point));
  }

  /** The folder in which a new entry is to be made. */
  #folderFor(place: Place): FolderNode {
    if (place.node !== undefined) throw new ErrnoError("EEXIST");
    this.require(place.parent!, W_OK | X_OK);
    return place.parent!.node;
  }

  #folderToRemoveFrom(place: ExistingPlace): FolderNode {
    const { node, parent } = place;
    if (parent === undefined || this.#holdsMount(place)) throw new ErrnoError("EBUSY");
    this.require(parent, W_OK | X_OK);
    const folder = parent.node.attributes();
    const isGuarded = (folder.mode & S_ISVTX) !== 0 && !this.credentials.owns(folder);
    if (isGuarded && !this.credentials.owns(node.attributes())) throw new ErrnoError("EPERM");
    return parent.node;
  }

  #ownership(mode: number): Ownership {
    return { mode: mode & 0o7777 & ~this.context().umask, uid: this.credentials.euid, gid: this.credentials.egid };
  }
}

/** JavaScript's order is that of the bytes, up to the surrogates. */
function sortByBytes(names: string[]): string[] {
  if (!names.some((name) => /[\ud800-\udfff]/.test(name))) return names.sort();
  const keyed = names.map((name) => ({ name, key: String.fromCharCode(...encodeText(name)) }));
  return keyed.sort((a, b) => a.key < b.key ? -1 : 1).map(({ name }) => name);
}

function folderChannel(folder: FolderNode): Channel {
  const refuse = (): never => {
    throw new ErrnoError("EISDIR");
  };
  return { isSeekable: false, read: refuse, write: refuse, attributes: () => folder.attributes() };
}
