// Reads Intel records: a colon, then the count, the offset, the type, the data and a checksum.
import { byteAt, decode, isDigit, numberIn, spell } from "./digits.ts";
import type { OtherRecord, Reading } from "./reading.ts";

export const COLON = 0x3a;
export const IntelType = { DATA: 0, END: 1, SEGMENT: 2, SEGMENT_ENTRY: 3, LINEAR: 4, LINEAR_ENTRY: 5 } as const;

/** The characters of a record with no data. */
const OVERHEAD = 11;
/** How many data bytes each other type may have. */
const SIZES: readonly (readonly number[] | undefined)[] = [[0], [0, 2, 4], [2], [4], [2], [4]];

/** The base that a record sets, if it does. */
export function baseSetBy({ type, data }: OtherRecord): number | undefined {
  if (type === IntelType.SEGMENT) return numberIn(data) * 0x10;
  return type === IntelType.LINEAR ? numberIn(data) * 0x10000 : undefined;
}

export class IntelReader {
  /** Older tools end a file with an empty data record. */
  isLastRecordEmpty = false;
  #base = 0;

  constructor(private readonly reading: Reading) {}

  /** Takes the record at `at` and gives its end, or gives −1 if no sound record is there. `end` is the text's. */
  read(text: DataView, at: number, end: number): number {
    if (at + OVERHEAD >= end) return -1;
    const count = byteAt(text, at + 1);
    const next = at + OVERHEAD + 2 * count;
    if (count < 0 || next >= end || isDigit(text.getUint8(next))) return -1;
    const { reading } = this;
    const high = byteAt(text, at + 3);
    const low = byteAt(text, at + 5);
    const type = byteAt(text, at + 7);
    const dataSum = decode(text, at + 9, count, reading.view, reading.length);
    const sum = count + high + low + type + dataSum + byteAt(text, next - 2);
    if (sum < 0 || (sum & 0xff) !== 0) return -1;
    reading.found("Intel");
    const field = high << 8 | low;
    this.isLastRecordEmpty = type === IntelType.DATA && count === 0;
    if (type === IntelType.DATA && count > 0) reading.data(this.#base + field, count, type);
    else this.#takeOther({ type, field, data: reading.decoded(count) });
    return next;
  }

  #takeOther(record: OtherRecord): void {
    const { reading } = this;
    const { type, field, data } = record;
    const sizes = SIZES[type] ?? reading.fail(`unknown record type ${spell(type, 2)}`);
    if (!sizes.includes(data.length)) {
      reading.fail(`a record of type ${spell(type, 2)} must have ${sizes[0]} data bytes, not ${data.length}`);
    }
    this.#base = baseSetBy(record) ?? this.#base;
    const value = numberIn(data);
    if (type === IntelType.SEGMENT_ENTRY) reading.entry = (value >>> 16) * 0x10 + (value & 0xffff);
    if (type === IntelType.LINEAR_ENTRY) reading.entry = value;
    if (type === IntelType.END) {
      reading.entry ??= value || field || undefined;
      reading.hasEnded = true;
    }
    reading.record(record);
  }
}
