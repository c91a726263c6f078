// Writes Intel records and S-records as text, into a buffer that its owner empties.
import { encode, putByte, viewOf } from "./digits.ts";
import { COLON } from "./intel.ts";
import { ADDRESS_BYTES, LETTER_S } from "./s_record.ts";

/** More than any record's characters, with its line ending. */
const RECORD_ROOM = 528;

export class RecordWriter {
  lineEnding = "\n";
  length = 0;
  #text = new Uint8Array(0);
  #view = viewOf(this.#text);

  /** The text so far, which is valid until more is written. */
  take(): Uint8Array {
    const text = this.#text.subarray(0, this.length);
    this.length = 0;
    return text;
  }

  intel(type: number, offset: number, data: DataView, from = 0, count: number = data.byteLength): void {
    this.#reserve(RECORD_ROOM);
    this.#text[this.length++] = COLON;
    const sum = this.#number(count, 1) + this.#number(offset, 2) + this.#number(type, 1);
    this.#finish(0, sum, data, from, count);
  }

  sRecord(type: number, address: number, data: DataView, from = 0, count: number = data.byteLength): void {
    this.#reserve(RECORD_ROOM);
    this.#text[this.length++] = LETTER_S;
    this.#text[this.length++] = 0x30 + type;
    const sum = this.#number(ADDRESS_BYTES[type] + count + 1, 1) + this.#number(address, ADDRESS_BYTES[type]);
    this.#finish(0xff, sum, data, from, count);
  }

  line(text: Uint8Array): void {
    this.#reserve(text.length + this.lineEnding.length);
    this.#text.set(text, this.length);
    this.length += text.length;
    this.#endLine();
  }

  /** Gives the sum of its bytes. */
  #number(value: number, size: number): number {
    let sum = 0;
    for (let shift = 8 * (size - 1); shift >= 0; shift -= 8, this.length += 2) {
      putByte(this.#view, this.length, value >>> shift);
      sum += value >>> shift & 0xff;
    }
    return sum;
  }

  /** Writes the data, and the checksum that brings the record's sum to `total`. */
  #finish(total: number, sum: number, data: DataView, from: number, count: number): void {
    sum += encode(data, from, count, this.#view, this.length);
    this.length += 2 * count;
    this.#number(total - sum, 1);
    this.#endLine();
  }

  #endLine(): void {
    for (let at = 0; at < this.lineEnding.length; at++) this.#text[this.length++] = this.lineEnding.charCodeAt(at);
  }

  #reserve(room: number): void {
    if (this.length + room <= this.#text.length) return;
    const larger = new Uint8Array(2 * (this.length + room));
    larger.set(this.#text.subarray(0, this.length));
    this.#view = viewOf(this.#text = larger);
  }
}
