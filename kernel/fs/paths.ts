// Turns a path into a place: one part at a time, through mounts and symbolic links, checking search permission.
import { PATH_MAX, X_OK } from "../constants/files.ts";
import { ErrnoError } from "../errors.ts";
import { encodeText, shown } from "../text.ts";
import type { Credentials } from "./credentials.ts";
import type { FolderNode, Node, Volume } from "./node.ts";

export const SYMLOOP_MAX = 32;
const STANDARD_STREAMS: readonly string[] = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];

/** Where a path leads. The last part need not exist. */
export interface Place {
  /** Absolute, with no links, "." or "..". */
  readonly path: string;
  readonly name: string;
  readonly node: Node | undefined;
  readonly volume: Volume;
  /** Absent for the root. */
  readonly parent: FolderPlace | undefined;
}
export type ExistingPlace = Place & { readonly node: Node };
export type FolderPlace = Place & { readonly node: FolderNode };

function isLongerThan(limit: number, text: string): boolean {
  return text.length > limit || (text.length * 3 > limit && encodeText(text).length > limit);
}

/** Refuses what can't be a path at all. NAME_MAX equals PATH_MAX, so it needs no check of its own. */
export function checkPath(path: string): void {
  if (typeof path !== "string") throw new ErrnoError("EINVAL", `a path must be a string, not ${shown(path)}`);
  if (path === "") throw new ErrnoError("ENOENT");
  if (path.includes("\0")) throw new ErrnoError("EINVAL", "a path can't hold a NUL character");
  if (isLongerThan(PATH_MAX, path)) throw new ErrnoError("ENAMETOOLONG");
}

export class Paths {
  /** Each volume, by the path where it is mounted. */
  readonly mounts: Map<string, Volume> = new Map();

  constructor(private readonly credentials: Credentials) {}

  /** `follow` says whether a link in the last part is followed. A trailing slash always follows, and needs a folder. */
  locate(folder: string, path: string, follow: boolean): Place {
    checkPath(path);
    // The folder is walked afresh, because on the host it may have become a link to somewhere else.
    const start = path.startsWith("/") ? this.#root : this.#walk(this.#root, folder, true, { links: 0, trusted: true });
    return this.#walk(start, path, follow, { links: 0, trusted: false });
  }

  get #root(): Place {
    const volume = this.mounts.get("/")!;
    return { path: "/", name: "", node: volume.root, volume, parent: undefined };
  }

  #walk(start: Place, path: string, follow: boolean, walk: { links: number; readonly trusted: boolean }): Place {
    const names = path.split("/").filter((name) => name !== "");
    const needsFolder = path.endsWith("/");
    let place = path.startsWith("/") ? this.#root : start;
    for (const [index, name] of names.entries()) {
      const folder = asFolder(place);
      if (!walk.trusted && this.credentials.euid !== 0 && !this.credentials.permits(folder.node.attributes(), X_OK)) {
        throw new ErrnoError("EACCES");
      }
      place = name === "." ? folder : name === ".." ? folder.parent ?? folder : this.#child(folder, name);
      if (place.node?.type === "link" && (follow || needsFolder || index < names.length - 1)) {
        if (++walk.links > SYMLOOP_MAX) throw new ErrnoError("ELOOP");
        const mountPoint = mountPointOf(folder);
        place = this.#walk(folder, place.node.follow(mountPoint), true, walk);
        if (folder.volume.isSealed && !isWithin(mountPoint, place.path)) throw leadsOut();
      }
    }
    return needsFolder && place.node !== undefined ? asFolder(place) : place;
  }

  #child(parent: FolderPlace, name: string): Place {
    const path = parent.parent ? `${parent.path}/${name}` : `/${name}`;
    const mounted = this.mounts.get(path);
    return { path, name, node: mounted?.root ?? parent.node.lookup(name), volume: mounted ?? parent.volume, parent };
  }
}

function mountPointOf(place: Place): string {
  while (place.parent?.volume === place.volume) place = place.parent;
  return place.path;
}

/** Whether `path` is `folder` or lies below it. Both are absolute. */
export function isWithin(folder: string, path: string): boolean {
  return folder === "/" || path === folder || path.startsWith(`${folder}/`);
}

export function leadsOut(): ErrnoError {
  return new ErrnoError("EACCES", "Permission denied: the link leads out of its mount");
}

export function existing(place: Place): ExistingPlace {
  if (place.node === undefined) throw new ErrnoError("ENOENT");
  return place as ExistingPlace;
}

export function asFolder(place: Place): FolderPlace {
  if (existing(place).node.type !== "folder") throw new ErrnoError("ENOTDIR");
  return place as FolderPlace;
}

/** Such as 0 for /dev/stdin, or 3 for /dev/fd/3. */
export function descriptorNamedBy(path: string): number | undefined {
  if (typeof path !== "string") return undefined;
  const fd = Number(/^\/dev\/fd\/(\d+)$/.exec(path)?.[1] ?? STANDARD_STREAMS.indexOf(path));
  return fd < 0 ? undefined : fd;
}
