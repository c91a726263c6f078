// Reads one input, a chunk at a time: finds its format, checks every record, and tells a listener what it holds.
import { damageIn, damageInTail, isSound } from "./damage.ts";
import { viewOf } from "./digits.ts";
import { HexError, located } from "./hex_error.ts";
import { COLON, IntelReader } from "./intel.ts";
import { charactersOf, CR, endOfLine, isPadding, LF, Lines, LONGEST_LINE, paddingAt } from "./lines.ts";
import { type Format, type Listener, Reading } from "./reading.ts";
import { LETTER_S, SRecordReader } from "./s_record.ts";
import { looksTagged, TiReader } from "./ti_tagged.ts";

/** A named stream of chunks. A chunk's buffer may be used again for the next one. */
export interface Source {
  readonly name: string;
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** The size of chunk that reads fastest: large enough to make few calls, and small enough for the CPU's cache. */
export const CHUNK_BYTES = 256 * 1024;

export class HexReader {
  readonly #lines = new Lines();
  readonly #reading: Reading;
  readonly #intel: IntelReader;
  readonly #sRecords: SRecordReader;
  readonly #ti: TiReader;
  /** A line that is damaged if the file turns out to be TI, and a comment if not. */
  #doubt: HexError | undefined;

  constructor(name: string, private readonly listener: Listener) {
    this.#reading = new Reading(name, listener);
    this.#intel = new IntelReader(this.#reading);
    this.#sRecords = new SRecordReader(this.#reading);
    this.#ti = new TiReader(this.#reading);
  }

  get format(): Format | undefined {
    return this.#reading.format;
  }

  get entry(): number | undefined {
    return this.#reading.entry;
  }

  get lineEnding(): string {
    return this.#lines.firstEnding ?? "\n";
  }

  push(chunk: Uint8Array): void {
    this.#scan(this.#lines.push(chunk));
    if (this.#lines.unfinished > LONGEST_LINE) {
      this.#reading.fail(`the line is longer than ${LONGEST_LINE / 2 ** 20} MiB: is this a hex file?`);
    }
  }

  end(): void {
    this.#scan(this.#lines.end());
    const { name, format, hasEnded } = this.#reading;
    if (format === undefined) throw this.#doubt ?? new HexError(name, undefined, "no hex records were found");
    this.#ti.end();
    if (hasEnded || format === "S-record" || this.#intel.isLastRecordEmpty) return;
    this.listener.warning(located(name, undefined, "the end-of-file record is missing: was the file cut short?"));
  }

  #scan(text: Uint8Array): void {
    const reading = this.#reading;
    const view = viewOf(text);
    const end = text.length;
    let recordEnd = -1;
    reading.prepare(end);
    for (let at = 0; at < end;) {
      const first = text[at];
      if (first === CR || first === LF) {
        at += first === CR && at + 1 < end && text[at + 1] === LF ? 2 : 1;
        reading.line++;
        continue;
      }
      const next = reading.hasEnded ? -1 : this.#readRecord(view, at, end, first);
      if (next >= 0) recordEnd = at = next;
      else at = this.#readOther(text, at, recordEnd);
    }
    reading.flush();
  }

  #readRecord(text: DataView, at: number, end: number, first: number): number {
    if (first === COLON) return this.#intel.read(text, at, end);
    if ((first & ~0x20) === LETTER_S) return this.#sRecords.read(text, at, end);
    if (isPadding(first) || !this.#mayBeTi) return -1;
    const next = this.#ti.read(text, at);
    if (next >= 0 && this.#doubt) throw this.#doubt;
    return next;
  }

  get #mayBeTi(): boolean {
    return this.format === undefined || this.format === "TI";
  }

  /** Takes padding or the rest of the line, and gives where it ends. */
  #readOther(text: Uint8Array, at: number, recordEnd: number): number {
    const padding = paddingAt(text, at);
    if (padding > 0) return at + padding;
    const lineEnd = endOfLine(text, at);
    let end = lineEnd;
    while (isPadding(text[end - 1])) end--;
    const line = charactersOf(text.subarray(at, end));
    const reading = this.#reading;
    if (reading.hasEnded) {
      if (damageIn(line) !== undefined || (this.format === "TI" && looksTagged(line))) {
        reading.warn("records after the end-of-file record are no part of the image");
      }
    } else if (this.format === "TI" && /^:(?!\S)/.test(line)) reading.hasEnded = true;
    else this.#requireComment(line, at === recordEnd);
    reading.text(isSound(line) ? new TextEncoder().encode(line.toUpperCase()) : withSpaces(text, at, end));
    return lineEnd;
  }

  #requireComment(line: string, touchesRecord: boolean): void {
    const reading = this.#reading;
    const damage = (touchesRecord ? damageInTail(line) : undefined) ?? damageIn(line);
    if (this.#mayBeTi && !/^[:s]/i.test(line) && looksTagged(line)) {
      // An Intel record without its colon starts like a TI header.
      const cause = this.format === undefined && /^[0-8]/.test(line) ? damage ?? this.#ti.fault : this.#ti.fault;
      if (this.format === "TI" || damage !== undefined) reading.fail(cause);
      this.#doubt ??= new HexError(reading.name, reading.line, cause);
    }
    if (damage === undefined) return;
    throw line === ":" && this.format === undefined && this.#doubt || new HexError(reading.name, reading.line, damage);
  }
}

/** A comment with its indentation and trailing spaces. */
function withSpaces(text: Uint8Array, start: number, end: number): Uint8Array {
  const isSpace = (at: number): boolean => text[at] === 0x20 || text[at] === 0x09;
  while (isSpace(start - 1)) start--;
  while (isSpace(end)) end++;
  return text.subarray(start, end);
}
