// Where a large image waits: a sparse file, behind a window that gathers small neighbouring writes into one.
import { PAGE_SIZE } from "../memory.ts";

/** A sparse file. What has not been written reads as zero. */
export interface Store {
  read(offset: number, into: Uint8Array): Promise<void>;
  write(offset: number, bytes: Uint8Array): Promise<void>;
}

const WINDOW_BYTES = 64 * 1024;

/** Records in descending order, or with many small holes, would otherwise cost two system calls each. */
export class BufferedStore implements Store {
  readonly #window = new Uint8Array(WINDOW_BYTES);
  /** The window's offset in the file, while it holds a part of it. */
  #start: number | undefined;
  #changedFrom = 0;
  #changedTo = 0;
  #lastWrite = -Infinity;

  constructor(private readonly file: Store) {}

  async read(offset: number, into: Uint8Array): Promise<void> {
    const at = this.#placeOf(offset, into.length);
    if (at !== undefined) return into.set(this.#window.subarray(at, at + into.length));
    await this.flush();
    await this.file.read(offset, into);
  }

  async write(offset: number, bytes: Uint8Array): Promise<void> {
    const isNeighbour = bytes.length < PAGE_SIZE && Math.abs(offset - this.#lastWrite) < PAGE_SIZE;
    this.#lastWrite = offset;
    let at = this.#placeOf(offset, bytes.length);
    if (at === undefined) {
      if (this.#start !== undefined) await this.flush();
      if (!isNeighbour) return await this.file.write(offset, bytes);
      // The writes may go on upwards or downwards.
      const start = Math.max(0, offset - WINDOW_BYTES / 2);
      await this.file.read(start, this.#window);
      this.#start = start;
      this.#changedFrom = this.#changedTo = at = offset - start;
    }
    this.#window.set(bytes, at);
    this.#changedFrom = Math.min(this.#changedFrom, at);
    this.#changedTo = Math.max(this.#changedTo, at + bytes.length);
  }

  async flush(): Promise<void> {
    if (this.#start === undefined) return;
    const offset = this.#start + this.#changedFrom;
    this.#start = undefined;
    await this.file.write(offset, this.#window.subarray(this.#changedFrom, this.#changedTo));
  }

  #placeOf(offset: number, length: number): number | undefined {
    const at = offset - (this.#start ?? Infinity);
    return at >= 0 && at + length <= WINDOW_BYTES ? at : undefined;
  }
}
