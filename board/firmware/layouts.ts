// What packing must know of each format: how long a record may be, and how other records change with the data's.
import { viewOf } from "./digits.ts";
import { baseSetBy, IntelType } from "./intel.ts";
import type { OtherRecord } from "./reading.ts";
import type { RecordWriter } from "./record_writer.ts";
import { ADDRESS_BYTES, isCountType, isDataType, SType } from "./s_record.ts";

export interface Layout {
  /** The type under which data of the input's `type` can be written at this address. */
  typeAt(address: number, type: number): number;
  /** The most bytes in a record that starts at this address. */
  roomAt(address: number, type: number): number;
  data(type: number, address: number, bytes: DataView, from: number, count: number): void;
  other(record: OtherRecord): void;
}

const OFFSETS = 0x10000;
const HIGHEST_SEGMENT_BASE = 0xffff0;

interface Base {
  readonly type: number;
  readonly address: number;
}

/** Data that the input lets run past offset FFFF gets a base of its own, until the input's is needed again. */
export class IntelLayout implements Layout {
  #given: Base = { type: IntelType.LINEAR, address: 0 };
  #written: Base = this.#given;

  constructor(private readonly writer: RecordWriter) {}

  typeAt(): number {
    return IntelType.DATA;
  }

  roomAt(address: number): number {
    return Math.min(0xff, this.#baseFor(address).address + OFFSETS - address);
  }

  data(type: number, address: number, bytes: DataView, from: number, count: number): void {
    this.#useBase(this.#baseFor(address));
    this.writer.intel(type, address - this.#written.address, bytes, from, count);
  }

  other(record: OtherRecord): void {
    const { type, field, data } = record;
    const address = baseSetBy(record);
    if (address !== undefined) {
      if (type !== this.#written.type) this.#useBase(this.#given);
      this.#given = this.#written = { type, address };
    }
    this.writer.intel(type, field, viewOf(data));
  }

  #baseFor(address: number): Base {
    const given = this.#given;
    const next = given.address + OFFSETS;
    if (address < next) return given;
    if (given.type === IntelType.SEGMENT && next <= HIGHEST_SEGMENT_BASE) return { type: given.type, address: next };
    return { type: IntelType.LINEAR, address: address - address % OFFSETS };
  }

  /** objcopy adds the two kinds of base together, so one is cleared before the other is set. */
  #useBase(base: Base): void {
    const written = this.#written;
    if (base.type === written.type && base.address === written.address) return;
    if (base.type !== written.type) this.#writeBase({ type: written.type, address: 0 });
    this.#writeBase(this.#written = base);
  }

  #writeBase({ type, address }: Base): void {
    const data = new DataView(new ArrayBuffer(2));
    data.setUint16(0, address / (type === IntelType.SEGMENT ? 0x10 : OFFSETS));
    this.writer.intel(type, 0, data);
  }
}

/** The first address that each type of data record can't hold. */
const ADDRESS_LIMITS: readonly number[] = ADDRESS_BYTES.map((size) => 0x100 ** size);

/** Data that the input lets run past its address field goes on in the next wider type. */
export class SRecordLayout implements Layout {
  #count = 0;
  #countAtLastOther = 0;

  constructor(private readonly writer: RecordWriter) {}

  typeAt(address: number, type: number): number {
    return address < ADDRESS_LIMITS[type] ? type : type + 1;
  }

  roomAt(address: number, type: number): number {
    return Math.min(0xff - ADDRESS_BYTES[type] - 1, ADDRESS_LIMITS[type] - address);
  }

  data(type: number, address: number, bytes: DataView, from: number, count: number): void {
    this.writer.sRecord(type, address, bytes, from, count);
    this.#count++;
  }

  other({ type, field, data, isPartial }: OtherRecord): void {
    if (isDataType(type)) return this.data(type, field, viewOf(data), 0, 0);
    if (isCountType(type)) {
      const count = this.#count - (isPartial ? this.#countAtLastOther : 0);
      this.writer.sRecord(count < ADDRESS_LIMITS[type] ? type : SType.LONG_COUNT, count, viewOf(data), 0, 0);
    } else this.writer.sRecord(type, field, viewOf(data));
    this.#countAtLastOther = this.#count;
  }
}
