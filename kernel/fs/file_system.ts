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
  S_IFMT,
  S_IFREG,
  S_ISVTX,
  W_OK,
  X_OK,
} from "../constants/files.ts";
import { ErrnoError } from "../errors.ts";
import { toBytes } from "../text.ts";
import type { FileContext } from "./context.ts";
import type { Credentials } from "./credentials.ts";
import {
  type AttributeChanges,
  type Attributes,
  type Channel,
  type FolderNode,
  isSameFile,
  type Ownership,
  type Volume,
} from "./node.ts";
import { OpenFile } from "./open_file.ts";
import { asFolder, checkPath, existing, type ExistingPlace, Paths, type Place } from "./paths.ts";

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

  /** Whoever takes the file must `hold` it, or put it in a descriptor, and release it in the end. */
  open(path: string, flags: number, mode = 0o666): OpenFile {
    const access = flags & O_ACCMODE;
    const isExclusive = (flags & O_CREAT) !== 0 && (flags & O_EXCL) !== 0;
    const place = this.locate(path, !isExclusive && (flags & O_NOFOLLOW) === 0);
    if (place.node === undefined && flags & O_CREAT) {
      if (path.endsWith("/")) throw new ErrnoError("EISDIR");
      return new OpenFile(this.#folderFor(place).createFile(place.name, this.#ownership(mode)).open(flags), flags);
    }
    const { node } = flags & O_DIRECTORY ? asFolder(place) : existing(place);
    if (isExclusive) throw new ErrnoError("EEXIST");
    if (node.type === "link") throw new ErrnoError("ELOOP");
    if (node.type === "folder" && (access !== O_RDONLY || flags & O_CREAT)) throw new ErrnoError("EISDIR");
    this.require(place, access === O_RDONLY ? R_OK : access === O_WRONLY ? W_OK : R_OK | W_OK);
    const channel = node.type === "folder" ? folderChannel(node) : node.open(flags);
    if (flags & O_TRUNC && access !== O_RDONLY) channel.truncate?.(0);
    return new OpenFile(channel, flags);
  }

  stat(path: string, follow = true): Attributes {
    return existing(this.locate(path, follow)).node.attributes();
  }

  /** Throws unless the place exists and may be used as `wanted`, which is made of R_OK, W_OK and X_OK. */
  require(place: Place, wanted: number): void {
    const attributes = existing(place).node.attributes();
    if (wanted & W_OK && place.volume.isReadOnly) throw new ErrnoError("EROFS");
    if (!this.credentials.permits(attributes, wanted)) throw new ErrnoError("EACCES");
  }

  /** The names in a folder, sorted, without "." and "..". */
  list(path: string): string[] {
    const place = asFolder(this.locate(path));
    this.require(place, R_OK);
    return place.node.names().sort();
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
    const place = this.locate(path, false);
    this.#folderFor(place).createLink(place.name, target, { ...this.#ownership(0), mode: 0o777 });
  }

  makeHardLink(oldPath: string, path: string): void {
    const { node, volume } = existing(this.locate(oldPath, false));
    const place = this.locate(path, false);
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
    if (from.parent?.volume !== to.parent?.volume) throw new ErrnoError("EXDEV");
    const source = this.#folderToRemoveFrom(from);
    const isFolder = from.node.type === "folder";
    if (to.path.startsWith(`${from.path}/`)) throw new ErrnoError("EINVAL");
    if (!isFolder && newPath.endsWith("/")) throw new ErrnoError("ENOTDIR");
    if (to.node === undefined) return source.move(from.name, this.#folderFor(to), to.name);
    if (isSameFile(from.node.attributes(), to.node.attributes())) return;
    if (isFolder !== (to.node.type === "folder")) throw new ErrnoError(isFolder ? "ENOTDIR" : "EISDIR");
    if (to.node.type === "folder" && to.node.names().length > 0) throw new ErrnoError("ENOTEMPTY");
    source.move(from.name, this.#folderToRemoveFrom(existing(to)), to.name);
  }

  /** Only the owner may change a file's mode or times, and only root its owner. */
  change(path: string, changes: AttributeChanges): void {
    const { node, volume } = existing(this.locate(path));
    if (volume.isReadOnly) throw new ErrnoError("EROFS");
    const attributes = node.attributes();
    const givesAway = (changes.uid ?? attributes.uid) !== attributes.uid;
    if (!this.credentials.owns(attributes) || (givesAway && this.credentials.euid !== 0)) throw new ErrnoError("EPERM");
    node.change(changes);
  }

  mount(path: string, volume: Volume): void {
    const place = asFolder(this.locate(path));
    if (this.mounts.has(place.path)) throw new ErrnoError("EBUSY");
    this.#paths.mounts.set(place.path, volume);
  }

  unmount(path: string): Volume {
    const place = existing(this.locate(path));
    if (!this.mounts.has(place.path)) throw new ErrnoError("EINVAL", "nothing is mounted there");
    const isInUse = [...this.mounts.keys(), `${this.context().folder}/`].some((at) => at.startsWith(`${place.path}/`));
    if (place.path === "/" || isInUse) throw new ErrnoError("EBUSY");
    this.#paths.mounts.delete(place.path);
    return place.volume;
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

  #locateEntry(path: string): Place {
    const place = this.locate(path, false);
    if (/(^|\/)\.\.?\/*$/.test(path)) throw new ErrnoError("EINVAL");
    return place;
  }

  /** The folder in which a new entry is to be made. */
  #folderFor(place: Place): FolderNode {
    if (place.node !== undefined) throw new ErrnoError("EEXIST");
    this.require(place.parent!, W_OK | X_OK);
    return place.parent!.node;
  }

  #folderToRemoveFrom({ path, node, parent }: ExistingPlace): FolderNode {
    const holdsMount = node.type === "folder" && this.mounts.keys().some((at) => `${at}/`.startsWith(`${path}/`));
    if (parent === undefined || holdsMount) throw new ErrnoError("EBUSY");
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

function folderChannel(folder: FolderNode): Channel {
  const refuse = (): never => {
    throw new ErrnoError("EISDIR");
  };
  return { isSeekable: false, read: refuse, write: refuse, attributes: () => folder.attributes() };
}
