// Reads Motorola S-records: S and the type, then the count, the address, the data and a checksum.
import { byteAt, decode, isDigit, numberIn } from "./digits.ts";
import type { OtherRecord, Reading } from "./reading.ts";

export const LETTER_S = 0x53;
export const SType = { HEADER: 0, LAST_DATA: 3, COUNT: 5, LONG_COUNT: 6 } as const;
/** The size of each type's address field. There is no S4. */
export const ADDRESS_BYTES: readonly number[] = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

/** The characters of the shortest record. */
const SHORTEST = 10;

export function isDataType(type: number): boolean {
  return type > SType.HEADER && type <= SType.LAST_DATA;
}

export function isCountType(type: number): boolean {
  return type === SType.COUNT || type === SType.LONG_COUNT;
}

export class SRecordReader {
  #dataRecords = 0;
  #dataRecordsBeforeLastOther = 0;

  constructor(private readonly reading: Reading) {}

  /** Takes the record at `at` and gives its end, or gives −1 if no sound record is there. `end` is the text's. */
  read(text: DataView, at: number, end: number): number {
    if (at + SHORTEST >= end) return -1;
    const type = text.getUint8(at + 1) - 0x30;
    if (type < 0 || type > 9) return -1;
    const size = byteAt(text, at + 2);
    const width = ADDRESS_BYTES[type];
    const count = size - width - 1;
    const next = at + 4 + 2 * size;
    if (width === 0 || count < 0 || next >= end || isDigit(text.getUint8(next))) return -1;
    const { reading } = this;
    let sum = size + byteAt(text, next - 2);
    let field = 0;
    let from = at + 4;
    for (const stop = from + 2 * width; from < stop; from += 2) {
      const byte = byteAt(text, from);
      field = field << 8 | byte;
      sum += byte;
    }
    sum += decode(text, from, count, reading.view, reading.length);
    if (sum < 0 || (sum & 0xff) !== 0xff) return -1;
    reading.found("S-record");
    if (isDataType(type)) this.#dataRecords++;
    if (isDataType(type) && count > 0) reading.data(field >>> 0, count, type);
    else reading.record(this.#checkOther({ type, field: field >>> 0, data: reading.decoded(count) }));
    return next;
  }

  /** The checksum leaves the type out, so data under a damaged type shows only by not fitting that type. */
  #checkOther(record: OtherRecord): OtherRecord {
    const { reading } = this;
    const { type, field, data } = record;
    if (isDataType(type)) return record;
    const partial = this.#dataRecords - this.#dataRecordsBeforeLastOther;
    this.#dataRecordsBeforeLastOther = this.#dataRecords;
    if (isCountType(type)) return { ...record, isPartial: this.#checkCount(record, partial) };
    if (type === SType.HEADER) {
      if (field !== 0) reading.warn("this S0 header has an address, as data would; it is not part of the image");
    } else if (data.length > 0) reading.fail(`an S${type} record can't hold data`);
    else reading.entry = field || reading.entry;
    return record;
  }

  /** Gives whether it is the partial count. */
  #checkCount({ type, field, data }: OtherRecord, partial: number): boolean {
    // Some tools widen the field of an S5 where others write an S6.
    const stated = field * 0x100 ** data.length + numberIn(data);
    const width = ADDRESS_BYTES[type] + data.length;
    const states = (count: number): boolean => width <= 4 && stated === count % 0x100 ** width;
    if (states(this.#dataRecords)) return false;
    if (states(partial)) return true;
    if (data.length > 0) this.reading.fail(`an S${type} record can't hold data`);
    this.reading.warn(`the S${type} count is ${stated}, but the data records number ${this.#dataRecords}`, "count");
    return false;
  }
}
