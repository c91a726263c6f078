// Turns chunks of a file, however it was saved and wherever they are cut, into whole lines of 8-bit text.

export const LF = 0x0a;
export const CR = 0x0d;

/** The most bytes from one line ending to the next. */
export const LONGEST_LINE = 4 * 1024 * 1024;

/** How many bytes are looked at to recognise UTF-16. */
const SAMPLE_BYTES = 8;

export class Lines {
  /** The input's first line ending, once there has been one. */
  firstEnding: string | undefined;
  #buffer = new Uint8Array(1024);
  #length = 0;
  /** How much of the buffer has been given out. */
  #taken = 0;
  #isEncodingKnown = false;
  #utf16: TextDecoder | undefined;

  /** The length of the line that has begun and not ended. */
  get unfinished(): number {
    return this.#length - this.#taken;
  }

  /** The lines that this chunk completes. They are valid until the next call. */
  push(chunk: Uint8Array): Uint8Array {
    const searched = this.#isEncodingKnown ? Math.max(0, this.unfinished - 1) : 0;
    this.#append(chunk);
    if (!this.#isEncodingKnown && this.#length < SAMPLE_BYTES) return this.#take(0);
    this.#settleEncoding();
    const buffer = this.#buffer;
    // A CR at the very end may be half of a CRLF.
    let end = buffer[this.#length - 1] === CR ? this.#length - 1 : this.#length;
    while (end > searched && buffer[end - 1] !== LF && buffer[end - 1] !== CR) end--;
    return this.#take(end > searched ? end : 0);
  }

  /** What is left, with a line ending. */
  end(): Uint8Array {
    this.#settleEncoding();
    this.#utf16 = undefined;
    this.#append(Uint8Array.of(LF));
    this.#noteEnding(this.#buffer.subarray(0, this.#length - 1));
    return this.#take(this.#length);
  }

  #take(length: number): Uint8Array {
    const text = this.#buffer.subarray(0, this.#taken = length);
    this.#noteEnding(text);
    return text;
  }

  #noteEnding(text: Uint8Array): void {
    if (this.firstEnding !== undefined) return;
    const at = text.findIndex((byte) => byte === LF || byte === CR);
    if (at >= 0) this.firstEnding = text[at] === LF ? "\n" : text[at + 1] === LF ? "\r\n" : "\r";
  }

  #append(chunk: Uint8Array): void {
    const bytes = this.#utf16 ? new TextEncoder().encode(this.#utf16.decode(chunk, { stream: true })) : chunk;
    if (this.#taken > 0) this.#buffer.copyWithin(0, this.#taken, this.#length);
    this.#length -= this.#taken;
    this.#taken = 0;
    if (this.#length + bytes.length > this.#buffer.length) {
      const larger = new Uint8Array(2 * (this.#length + bytes.length));
      larger.set(this.#buffer.subarray(0, this.#length));
      this.#buffer = larger;
    }
    this.#buffer.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  #settleEncoding(): void {
    if (this.#isEncodingKnown) return;
    this.#isEncodingKnown = true;
    const encoding = utf16In(this.#buffer.subarray(0, Math.min(this.#length, SAMPLE_BYTES)));
    if (encoding === undefined) return;
    this.#utf16 = new TextDecoder(encoding);
    this.#taken = this.#length;
    this.#append(this.#buffer.subarray(0, this.#length));
  }
}

/** By the byte-order mark, or else by a zero in every other byte. */
function utf16In(sample: Uint8Array): string | undefined {
  const hasZerosAt = (parity: number): boolean =>
    sample.length === SAMPLE_BYTES && sample.every((byte, at) => (byte === 0) === (at % 2 === parity));
  if ((sample[0] === 0xff && sample[1] === 0xfe) || hasZerosAt(1)) return "utf-16le";
  if ((sample[0] === 0xfe && sample[1] === 0xff) || hasZerosAt(0)) return "utf-16be";
  return undefined;
}

/** Where the line that holds `at` ends. Lines from `Lines` always do. */
export function endOfLine(text: Uint8Array, at: number): number {
  while (text[at] !== LF && text[at] !== CR) at++;
  return at;
}

/** In UTF-8: the byte-order mark, the no-break and zero-width spaces, and Unicode's own line breaks. */
const WIDE_PADDING = [
  [0xef, 0xbb, 0xbf],
  [0xc2, 0xa0],
  [0xe2, 0x80, 0x8b],
  [0xc2, 0x85],
  [0xe2, 0x80, 0xa8],
  [0xe2, 0x80, 0xa9],
] as const;

/** A space, a control character such as NUL or Ctrl-Z, or erased flash. */
export function isPadding(byte: number): boolean {
  return byte <= 0x20 || byte === 0x7f || byte === 0xff;
}

/** The length of the padding character at `at`, or 0. */
export function paddingAt(text: Uint8Array, at: number): number {
  if (text[at] < 0xa0) return isPadding(text[at]) ? 1 : 0;
  if (text[at] === 0xa0 || text[at] === 0xff) return 1;
  return WIDE_PADDING.find((bytes) => bytes.every((byte, index) => text[at + index] === byte))?.length ?? 0;
}

/** A character for each byte, so that positions and codes carry over. */
export function charactersOf(bytes: Uint8Array): string {
  const parts: string[] = [];
  for (let at = 0; at < bytes.length; at += 8192) {
    parts.push(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192)));
  }
  return parts.join("");
}
