// Bytes at far-apart offsets, for the board's memory and for files with holes.

export const PAGE_SIZE = 4096;

/** Only pages that have been written take room. All else reads as zero. */
export class SparseMemory {
  readonly #pages = new Map<number, Uint8Array>();

  /** The room in use, in pages. */
  get pageCount(): number {
    return this.#pages.size;
  }

  /** How many pages a write to this range would add. */
  pagesMissing(offset: number, length: number): number {
    let missing = 0;
    eachPage(offset, length, (index) => missing += this.#pages.has(index) ? 0 : 1);
    return missing;
  }

  read(offset: number, into: Uint8Array): void {
    eachPage(offset, into.length, (index, within, done, length) => {
      const page = this.#pages.get(index);
      if (page) into.set(page.subarray(within, within + length), done);
      else into.fill(0, done, done + length);
    });
  }

  write(offset: number, bytes: Uint8Array): void {
    eachPage(offset, bytes.length, (index, within, done, length) => {
      let page = this.#pages.get(index);
      if (!page) this.#pages.set(index, page = new Uint8Array(PAGE_SIZE));
      page.set(length === bytes.length ? bytes : bytes.subarray(done, done + length), within);
    });
  }

  /** Makes everything from `offset` on zero again, and frees its pages. */
  clearFrom(offset: number): void {
    for (const [index, page] of this.#pages) {
      const start = index * PAGE_SIZE;
      if (start >= offset) this.#pages.delete(index);
      else if (start + PAGE_SIZE > offset) page.fill(0, offset - start);
    }
  }
}

function eachPage(
  offset: number,
  total: number,
  visit: (index: number, within: number, done: number, length: number) => void,
): void {
  for (let done = 0; done < total;) {
    const within = (offset + done) % PAGE_SIZE;
    const length = Math.min(PAGE_SIZE - within, total - done);
    visit((offset + done - within) / PAGE_SIZE, within, done, length);
    done += length;
  }
}
