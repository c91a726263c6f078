// packhex: joins records that follow on into the longest that their format allows, and leaves all else in place.
import { viewOf } from "./digits.ts";
import { HexError } from "./hex_error.ts";
import { IntelType } from "./intel.ts";
import { IntelLayout, type Layout, SRecordLayout } from "./layouts.ts";
import { CHUNK_BYTES, HexReader, type Source } from "./reader.ts";
import type { Format, Listener, OtherRecord, Run } from "./reading.ts";
import { RecordWriter } from "./record_writer.ts";

/** Gives the packed text in pieces, each valid until the next. A short input that is damaged gives none. */
export async function* pack({ name, chunks }: Source, warn: (message: string) => void): AsyncGenerator<Uint8Array> {
  const packer = new Packer(name, warn);
  for await (const chunk of chunks) {
    packer.reader.push(chunk);
    if (packer.writer.length >= CHUNK_BYTES) yield packer.writer.take();
  }
  packer.end();
  yield packer.writer.take();
}

class Packer implements Listener {
  readonly reader: HexReader;
  readonly writer = new RecordWriter();
  #layout: Layout | undefined;
  /** The record that is being filled. */
  readonly #held = new Uint8Array(0xff);
  readonly #heldView = viewOf(this.#held);
  #heldCount = 0;
  #heldAddress = 0;
  #heldType = 0;
  /** An empty Intel data record, which is kept only where it may be the file's ending. */
  #emptyRecord: OtherRecord | undefined;

  constructor(private readonly name: string, readonly warning: (message: string) => void) {
    this.reader = new HexReader(name, this);
  }

  found(format: Format): void {
    if (format === "TI") throw new HexError(this.name, undefined, "only Intel and S-records can be packed, not TI");
    this.writer.lineEnding = this.reader.lineEnding;
    this.#layout = format === "Intel" ? new IntelLayout(this.writer) : new SRecordLayout(this.writer);
  }

  data(run: Run): void {
    const layout = this.#layout!;
    const view = viewOf(run.bytes);
    this.#emptyRecord = undefined;
    for (let from = 0; from < run.bytes.length;) {
      const address = run.address + from;
      const type = layout.typeAt(address, run.type);
      if (address !== this.#heldAddress + this.#heldCount || type !== this.#heldType) this.#writeHeld();
      if (this.#heldCount === 0) {
        this.#heldAddress = address;
        this.#heldType = type;
      }
      const room = layout.roomAt(this.#heldAddress, type) - this.#heldCount;
      const count = Math.min(room, run.bytes.length - from);
      if (this.#heldCount === 0 && count === room) layout.data(type, address, view, from, count);
      else {
        this.#held.set(run.bytes.subarray(from, from + count), this.#heldCount);
        this.#heldCount += count;
        if (count === room) this.#writeHeld();
      }
      from += count;
    }
  }

  record(record: OtherRecord): void {
    const layout = this.#layout!;
    this.#emptyRecord = layout instanceof IntelLayout && record.type === IntelType.DATA ? record : undefined;
    if (this.#emptyRecord) return;
    this.#writeHeld();
    layout.other(record);
  }

  text(text: Uint8Array): void {
    this.#writeAllHeld();
    this.writer.lineEnding = this.reader.lineEnding;
    this.writer.line(text);
  }

  end(): void {
    this.reader.end();
    this.#writeAllHeld();
  }

  #writeHeld(): void {
    if (this.#heldCount > 0) this.#layout!.data(this.#heldType, this.#heldAddress, this.#heldView, 0, this.#heldCount);
    this.#heldCount = 0;
  }

  #writeAllHeld(): void {
    this.#writeHeld();
    if (this.#emptyRecord) this.#layout!.other(this.#emptyRecord);
    this.#emptyRecord = undefined;
  }
}
