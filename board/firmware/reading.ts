// What the readers of the three formats share while they go through one input, and what they pass on.
import { ADDRESS_SPACE } from "../bus.ts";
import { viewOf } from "./digits.ts";
import { HexError, located } from "./hex_error.ts";

export type Format = "Intel" | "S-record" | "TI";

/** The data of records that follow on in address and order, and are of one type. */
export interface Run {
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly type: number;
  /** The line of its first byte. */
  readonly line: number;
}

/** An Intel record or S-record that adds nothing to the image. */
export interface OtherRecord {
  readonly type: number;
  /** The address field. */
  readonly field: number;
  readonly data: Uint8Array;
  /** For a count: it covers only the data since the last other record, as it does in files that were joined. */
  readonly isPartial?: boolean;
}

/** Takes an input's contents in order. All bytes stay valid until the reader is given its next chunk. */
export interface Listener {
  /** Comes before the first record. */
  found?(format: Format): void;
  data(run: Run): void;
  record?(record: OtherRecord): void;
  /** A line, or the rest of one, that is no part of the image. */
  text?(text: Uint8Array): void;
  warning(message: string): void;
}

export class Reading {
  line = 1;
  format: Format | undefined;
  entry: number | undefined;
  /** The record that ends the file has been read. */
  hasEnded = false;
  /** A record's data is decoded straight to here, at `length`, so that it needs no copy and no object of its own. */
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = viewOf(this.bytes);
  length = 0;
  #runStart = 0;
  #runAddress = 0;
  #runType = 0;
  #runLine = 0;
  readonly #warned = new Set<string>();

  constructor(readonly name: string, private readonly listener: Listener) {}

  /** Starts again at the front of the buffer, with room for the data in so much text. */
  prepare(textLength: number): void {
    if (this.bytes.length < textLength / 2) this.view = viewOf(this.bytes = new Uint8Array(textLength));
    this.#runStart = this.length = 0;
  }

  /** Notes the format of a sound record. */
  found(format: Format): void {
    if (this.format === format) return;
    if (this.format !== undefined) this.fail(`the file began in ${this.format} format, and this line is ${format}`);
    this.format = format;
    this.listener.found?.(format);
  }

  /** Accepts the `count` bytes that have just been decoded. */
  data(address: number, count: number, type: number): void {
    if (address + count > ADDRESS_SPACE) this.fail("the data runs past address 0xffffffff");
    const held = this.length - this.#runStart;
    if (held === 0 || address !== this.#runAddress + held || type !== this.#runType) {
      this.flush();
      this.#runAddress = address;
      this.#runType = type;
      this.#runLine = this.line;
    }
    this.length += count;
  }

  /** A copy of the `count` bytes that have just been decoded, which are not data. */
  decoded(count: number): Uint8Array {
    return this.bytes.slice(this.length, this.length + count);
  }

  record(record: OtherRecord): void {
    if (this.listener.record === undefined) return;
    this.flush();
    this.listener.record(record);
  }

  text(text: Uint8Array): void {
    if (this.listener.text === undefined) return;
    this.flush();
    this.listener.text(text);
  }

  /** Passes on the data so far. */
  flush(): void {
    if (this.length === this.#runStart) return;
    const bytes = this.bytes.subarray(this.#runStart, this.length);
    this.#runStart = this.length;
    this.listener.data({ address: this.#runAddress, bytes, type: this.#runType, line: this.#runLine });
  }

  fail(cause: string, line: number = this.line): never {
    throw new HexError(this.name, line, cause);
  }

  /** Gives only the first warning of each kind. */
  warn(cause: string, kind: string = cause): void {
    if (!this.#warned.has(kind)) this.listener.warning(located(this.name, this.line, cause));
    this.#warned.add(kind);
  }
}
