// A thread's view of the files: its folder, umask and descriptors. The application's threads share one.
import { ErrnoError } from "../errors.ts";
import type { OpenFile } from "./open_file.ts";

export class FileContext {
  /** Absolute, with no links. */
  folder = "/";
  umask = 0o022;
  readonly #files: (OpenFile | undefined)[] = [];

  /** `family` holds every context of the machine that has not been closed. */
  constructor(readonly limit: number, readonly family: Set<FileContext> = new Set()) {
    family.add(this);
  }

  get openFiles(): OpenFile[] {
    return this.#files.filter((file) => file !== undefined);
  }

  /** The copy holds every file open until its own `closeAll`. */
  copy(): FileContext {
    const copy = new FileContext(this.limit, this.family);
    copy.folder = this.folder;
    copy.umask = this.umask;
    for (const file of this.#files) copy.#files.push(file?.hold());
    return copy;
  }

  find(fd: number): OpenFile | undefined {
    return typeof fd === "number" ? this.#files[fd] : undefined;
  }

  get(fd: number): OpenFile {
    const file = this.find(fd);
    if (file === undefined) throw new ErrnoError("EBADF");
    return file;
  }

  /** The lowest descriptor that is not in use, from `least` up. */
  lowestFree(least = 0): number {
    let fd = least;
    while (this.#files[fd] !== undefined) fd++;
    if (fd < this.limit) return fd;
    throw new ErrnoError("ENFILE", `all ${this.limit} descriptors are open: raise CONFIGURE_MAXIMUM_FILE_DESCRIPTORS`);
  }

  /** Makes a descriptor stand for a file, or with none closes it. What it stood for is released. */
  set(fd: number, file: OpenFile | undefined): void {
    if (!Number.isInteger(fd) || fd < 0 || fd >= this.limit) throw new ErrnoError("EBADF");
    const old = this.#files[fd];
    this.#files[fd] = file?.hold();
    old?.release();
  }

  closeAll(): void {
    this.family.delete(this);
    for (const file of this.#files.splice(0)) file?.release();
  }
}
