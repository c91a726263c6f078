// A file that is gone when its command ends, unless it has taken another file's place.
import type { Store } from "../../board/firmware/store.ts";
import { O_CREAT, O_EXCL, O_RDWR, SEEK_SET } from "../../kernel/constants/files.ts";
import { isErrno, orNothing } from "../../kernel/errors.ts";
import { blame, writeAll } from "../../shell/command.ts";
import type { FileStatus } from "../paths.ts";
import type { Workplace } from "./workplace.ts";

export class TemporaryFile implements Store, AsyncDisposable {
  /** Absent once the file has lost its temporary name. */
  #liftGuard: (() => void) | undefined;
  #isOpen = true;

  /** `purpose` is what a failed read or write is blamed on. */
  private constructor(
    private readonly workplace: Workplace,
    private readonly path: string,
    private readonly fd: number,
    private readonly purpose: string,
    liftGuard: () => void,
  ) {
    this.#liftGuard = liftGuard;
  }

  /** `folder` is empty, or ends with its slash. */
  static async create(workplace: Workplace, folder: string, mode: number, purpose: string): Promise<TemporaryFile> {
    for (;;) {
      // The name is this command's alone, so the guard can stand before the file does and leave no gap.
      const path = `${folder}.unhex-${crypto.randomUUID().slice(-12)}`;
      const liftGuard = workplace.removeIfKilled(path);
      try {
        const fd = await workplace.sys.open(path, O_RDWR | O_CREAT | O_EXCL, mode);
        return new TemporaryFile(workplace, path, fd, purpose, liftGuard);
      } catch (error) {
        liftGuard();
        if (isErrno(error, "EEXIST")) continue;
        orNothing(() => workplace.sys.unlink(path));
        throw error;
      }
    }
  }

  async read(offset: number, into: Uint8Array): Promise<void> {
    const { sys } = this.workplace;
    try {
      sys.lseek(this.fd, offset, SEEK_SET);
      let done = 0;
      for (let count = 1; count > 0 && done < into.length; done += count) {
        count = await sys.read(this.fd, into.subarray(done));
      }
      into.fill(0, done);
    } catch (error) {
      throw blame(this.purpose, error);
    }
  }

  async write(offset: number, bytes: Uint8Array): Promise<void> {
    const { sys } = this.workplace;
    try {
      sys.lseek(this.fd, offset, SEEK_SET);
      await writeAll(sys, this.fd, bytes);
    } catch (error) {
      throw blame(this.purpose, error);
    }
  }

  /** Takes the place of `target` in one step, with the owner and mode of the file that was there. */
  async replace(target: string, old: FileStatus | undefined): Promise<void> {
    const { sys } = this.workplace;
    await this.#close();
    if (old) {
      // Not every user may give a file away, and not every disk has modes.
      orNothing(() => sys.chown(this.path, old.st_uid, old.st_gid));
      orNothing(() => sys.chmod(this.path, old.st_mode & 0o7777));
    }
    sys.rename(this.path, target);
    this.#forgetName();
  }

  /** The file stays in use, but nothing can leave it behind. */
  unlink(): void {
    if (this.#liftGuard) orNothing(() => this.workplace.sys.unlink(this.path));
    this.#forgetName();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.unlink();
    await this.#close();
  }

  #forgetName(): void {
    this.#liftGuard?.();
    this.#liftGuard = undefined;
  }

  async #close(): Promise<void> {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    await this.workplace.sys.close(this.fd);
  }
}
