// Where unhex writes: a file, which is replaced whole or not at all, or a stream, which gets the image in order.
import type { Store } from "../../board/firmware/store.ts";
import { O_WRONLY, STDOUT_FILENO } from "../../kernel/constants/files.ts";
import { ErrnoError, isErrno, orNothing } from "../../kernel/errors.ts";
import { descriptorNamedBy } from "../../kernel/fs/paths.ts";
import { printable } from "../../kernel/text.ts";
import { blame, CommandError, writeAll } from "../../shell/command.ts";
import { type FileStatus, isRegular } from "../paths.ts";
import { writeHole } from "./holes.ts";
import { STANDARD_STREAM } from "./inputs.ts";
import { TemporaryFile } from "./temporary_file.ts";
import { blaming, type Workplace } from "./workplace.ts";

const STANDARD_OUTPUT = "standard output";
const MOST_LINKS = 40;

export interface Output extends AsyncDisposable {
  /** What is there now, if anything. */
  readonly status: FileStatus | undefined;
  /** Gives room for an image that is too large for memory, if there is any. */
  openStore(): Promise<Store | undefined>;
  /** Makes the store itself the output. Without this, the output must be written. */
  adoptStore?(): void;
  /** Offsets ascend, and what is skipped is zero. `onProgress` is told the offset now and then in a long hole. */
  write(offset: number, bytes: Uint8Array, onProgress: (offset: number) => Promise<void>): Promise<void>;
  finish(): Promise<void>;
}

export function openOutput(workplace: Workplace, path: string): Promise<Output> {
  const { sys } = workplace;
  // What the caller has opened must not be replaced: it may be a file to append to.
  const given = path === STANDARD_STREAM ? STDOUT_FILENO : descriptorNamedBy(path.replace(/^\/proc\/self/, "/dev"));
  if (given === STDOUT_FILENO) return StreamOutput.at(workplace, given, STANDARD_OUTPUT);
  if (given !== undefined && orNothing(() => sys.fstat(given))) return StreamOutput.at(workplace, given, path);
  return blaming(path, async () => {
    // Opening what is there shows whether it may be written, and lets the reader of a named pipe see an end.
    const fd = await sys.open(path, O_WRONLY).catch((error) => {
      if (!isErrno(error, "ENOENT") || path === "") throw error;
    });
    if (typeof fd !== "number") return new FileOutput(workplace, path, undefined);
    const status = sys.stat(path);
    if (!isRegular(status)) return await StreamOutput.at(workplace, fd, path, () => sys.close(fd));
    await sys.close(fd);
    return new FileOutput(workplace, path, status);
  });
}

class FileOutput implements Output {
  /** Where the path leads, so that a symbolic link stays one. */
  readonly #target: string;
  readonly #files = new AsyncDisposableStack();
  #store: TemporaryFile | undefined;
  #replacement: TemporaryFile | undefined;

  constructor(
    private readonly workplace: Workplace,
    private readonly path: string,
    readonly status: FileStatus | undefined,
  ) {
    let target = path;
    for (let links = 0, next; (next = orNothing(() => workplace.sys.readlink(target))) !== undefined; links++) {
      if (links === MOST_LINKS) throw new ErrnoError("ELOOP");
      target = next.startsWith("/") ? next : folderOf(target) + next;
    }
    this.#target = target;
  }

  async openStore(): Promise<Store> {
    return this.#store = await this.#create();
  }

  adoptStore(): void {
    this.#replacement = this.#store;
  }

  async write(offset: number, bytes: Uint8Array): Promise<void> {
    await (this.#replacement ??= await this.#create()).write(offset, bytes);
  }

  async finish(): Promise<void> {
    const replacement = this.#replacement ?? await this.#create();
    await blaming(this.path, () => replacement.replace(this.#target, this.status));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#files.disposeAsync();
  }

  async #create(): Promise<TemporaryFile> {
    const mode = this.status ? this.status.st_mode & 0o666 : 0o666;
    try {
      return this.#files.use(await TemporaryFile.create(this.workplace, folderOf(this.#target), mode, this.path));
    } catch (error) {
      if (!this.status || !isErrno(error, "EACCES")) throw blame(this.path, error);
      throw new CommandError(`${printable(this.path)}: can't make its replacement in the same folder: ${error.reason}`);
    }
  }
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

class StreamOutput implements Output {
  readonly status: FileStatus | undefined;
  readonly #files = new AsyncDisposableStack();
  #written = 0;

  private constructor(
    private readonly workplace: Workplace,
    private readonly fd: number,
    private readonly name: string,
  ) {
    this.status = orNothing(() => workplace.sys.fstat(fd));
  }

  static async at(workplace: Workplace, fd: number, name: string, close?: () => Promise<void>): Promise<Output> {
    if (workplace.sys.isatty(fd)) {
      await close?.();
      throw new CommandError("binary is not written to a terminal: give a file with -o, or redirect the output");
    }
    const output = new StreamOutput(workplace, fd, name);
    if (close) output.#files.defer(close);
    return output;
  }

  async openStore(): Promise<Store | undefined> {
    const folder = this.workplace.scratchFolder();
    try {
      const file = await TemporaryFile.create(this.workplace, `${folder}/`, 0o600, `a temporary file in ${folder}`);
      this.#files.use(file).unlink();
      return file;
    } catch (error) {
      if (!(error instanceof ErrnoError) || isErrno(error, "EINTR")) throw error;
    }
  }

  write(offset: number, bytes: Uint8Array, onProgress: (offset: number) => Promise<void>): Promise<void> {
    return blaming(this.name, async () => {
      const { sys } = this.workplace;
      await writeHole(sys, this.fd, offset - this.#written, (left) => onProgress(offset - left));
      await writeAll(sys, this.fd, bytes);
      this.#written = offset + bytes.length;
    });
  }

  async finish(): Promise<void> {}

  [Symbol.asyncDispose](): Promise<void> {
    return this.#files.disposeAsync();
  }
}
