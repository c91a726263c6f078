// A shell's descriptors, and what they were before the redirections that are in force.
import type { FileContext } from "../kernel/fs/context.ts";
import type { OpenFile } from "../kernel/fs/open_file.ts";

export class Descriptors {
  readonly #saved: (readonly [fd: number, file: OpenFile | undefined])[] = [];

  constructor(readonly context: FileContext) {}

  /** What `restore` takes to undo every `redirect` from now on. */
  get mark(): number {
    return this.#saved.length;
  }

  /** With no file, closes the descriptor. */
  redirect(fd: number, file: OpenFile | undefined): void {
    this.#saved.push([fd, this.context.find(fd)?.hold()]);
    this.context.set(fd, file);
  }

  restore(mark: number): void {
    while (this.#saved.length > mark) {
      const [fd, file] = this.#saved.pop()!;
      this.context.set(fd, file);
      file?.release();
    }
  }

  /** Makes the redirections since `mark` last, as `exec` does. */
  keep(mark: number): void {
    for (const [, file] of this.#saved.splice(mark)) file?.release();
  }

  close(): void {
    this.keep(0);
    this.context.closeAll();
  }
}
