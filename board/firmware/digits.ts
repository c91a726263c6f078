// Hex digits to bytes and back, a pair at a time through tables. Nearly all of the tools' time is spent here.

/** So far below zero that the sum of a record's bytes stays negative. */
const NOT_DIGITS = -(2 ** 20);
const DIGITS = "0123456789ABCDEF";

/** The byte that two characters spell, by their codes as a little-endian word. */
const BYTE_OF_PAIR = new Int32Array(0x10000).fill(NOT_DIGITS);
/** The reverse, in upper case. */
const PAIR_OF_BYTE = new Uint16Array(0x100);
for (let byte = 0; byte < 0x100; byte++) {
  const high = DIGITS.charCodeAt(byte >> 4);
  const low = DIGITS.charCodeAt(byte & 15);
  const pair = PAIR_OF_BYTE[byte] = high | low << 8;
  for (const lowerCase of [0, 0x20, 0x2000, 0x2020]) BYTE_OF_PAIR[pair | lowerCase] = byte;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function isDigit(code: number): boolean {
  return BYTE_OF_PAIR[code << 8 | 0x30] >= 0;
}

/** The byte that the two characters at `at` spell, or a negative number. */
export function byteAt(text: DataView, at: number): number {
  return BYTE_OF_PAIR[text.getUint16(at, true)];
}

/** Decodes `count` bytes and gives their sum, which is negative if any character was not a digit. */
export function decode(text: DataView, at: number, count: number, into: DataView, to: number): number {
  const end = to + count;
  let sum = 0;
  for (; to + 4 <= end; to += 4, at += 8) {
    const first = text.getInt32(at, true);
    const second = text.getInt32(at + 4, true);
    const a = BYTE_OF_PAIR[first & 0xffff];
    const b = BYTE_OF_PAIR[first >>> 16];
    const c = BYTE_OF_PAIR[second & 0xffff];
    const d = BYTE_OF_PAIR[second >>> 16];
    into.setInt32(to, a | b << 8 | c << 16 | d << 24, true);
    sum = sum + a + b + c + d | 0;
  }
  for (; to < end; to++, at += 2) {
    const byte = byteAt(text, at);
    into.setUint8(to, byte);
    sum = sum + byte | 0;
  }
  return sum;
}

export function putByte(text: DataView, at: number, byte: number): void {
  text.setUint16(at, PAIR_OF_BYTE[byte & 0xff], true);
}

/** Encodes `count` bytes and gives their sum. */
export function encode(bytes: DataView, from: number, count: number, text: DataView, at: number): number {
  const end = from + count;
  let sum = 0;
  for (; from + 4 <= end; from += 4, at += 8) {
    const word = bytes.getInt32(from, true);
    const a = word & 0xff;
    const b = word >> 8 & 0xff;
    const c = word >> 16 & 0xff;
    const d = word >>> 24;
    text.setInt32(at, PAIR_OF_BYTE[a] | PAIR_OF_BYTE[b] << 16, true);
    text.setInt32(at + 4, PAIR_OF_BYTE[c] | PAIR_OF_BYTE[d] << 16, true);
    sum = sum + a + b + c + d | 0;
  }
  for (; from < end; from++, at += 2) {
    const byte = bytes.getUint8(from);
    putByte(text, at, byte);
    sum = sum + byte | 0;
  }
  return sum;
}

/** A number as a record spells it. */
export function spell(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

/** The big-endian number in a few bytes. */
export function numberIn(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => value * 0x100 + byte, 0);
}
