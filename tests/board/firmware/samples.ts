// Hex files for tests, written with none of the product's code.
import fc from "fast-check";

export const AB = ":0200000041427B";
export const CD = ":02000200434475";
export const EOF = ":00000001FF";
export const SAB = "S1050000414277";
export const SCD = "S1050002434471";
export const S9 = "S9030000FC";

export const lines = (...records) => records.map((record) => `${record}\n`).join("");
export const bytesOf = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
export const textOf = (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

const hex = (value, digits) => value.toString(16).toUpperCase().padStart(digits, "0");
const spelled = (bytes) => Uint8Array.from(bytes).toHex().toUpperCase();
const sumOf = (bytes) => bytes.reduce((sum, byte) => sum + byte, 0);
const bigEndian = (value, size) => [...Uint8Array.fromHex(hex(value, 2 * size))];
const listOf = (data) => [...typeof data === "string" ? bytesOf(data) : data];

export function intel(type, offset, data = []) {
  const bytes = [data.length, offset >> 8, offset & 0xff, type, ...listOf(data)];
  return `:${spelled([...bytes, -sumOf(bytes)])}`;
}

export const segment = (value) => intel(2, 0, bigEndian(value, 2));
export const linear = (value) => intel(4, 0, bigEndian(value, 2));

export function sRecord(type, address, data = []) {
  const body = [...bigEndian(address, [2, 2, 3, 4, 2, 2, 3, 4, 3, 2][type]), ...listOf(data)];
  return `S${type}${spelled([body.length + 1, ...body, ~(sumOf(body) + body.length + 1)])}`;
}

/** Adds the checksum and the F. */
export function tagged(fields) {
  return `${fields}7${hex(-sumOf(bytesOf(`${fields}7`)) & 0xffff, 4)}F`;
}

/** `blocks` are { address, data }, one for each data record. */
export function encode(format, blocks) {
  if (format === "TI") {
    const words = (data) => spelled(data).replace(/....|../g, (digits) => (digits.length === 4 ? "B" : "*") + digits);
    return [...blocks.map(({ address, data }) => tagged(`9${hex(address, 4)}${words(data)}`)), ":"];
  }
  if (format === "S-record") {
    const typeFor = (address) => address < 2 ** 16 ? 1 : address < 2 ** 24 ? 2 : 3;
    const records = blocks.map(({ address, data }) => sRecord(typeFor(address), address, data));
    return [sRecord(0, 0, "test"), ...records, sRecord(5, records.length), S9];
  }
  let upper = 0;
  return [
    ...blocks.flatMap(({ address, data }) => {
      const base = address >>> 16 === upper ? [] : [linear(upper = address >>> 16)];
      return [...base, intel(0, address & 0xffff, data)];
    }),
    EOF,
  ];
}

/** The bytes from the lowest address on. */
export function imageOf(blocks) {
  const base = Math.min(...blocks.map(({ address }) => address));
  const bytes = new Uint8Array(Math.max(...blocks.map(({ address, data }) => address + data.length)) - base);
  for (const { address, data } of blocks) bytes.set(data, address - base);
  return { base, bytes };
}

/** Records that mostly follow on, near the addresses where a field runs out. */
export function anyFile(...formats) {
  const step = fc.oneof({ arbitrary: fc.constant(0), weight: 4 }, fc.integer({ min: -300, max: 300 }));
  const data = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 16 }),
    fc.uint8Array({ minLength: 1, maxLength: 250, size: "max" }),
  );
  return fc.record({
    format: fc.constantFrom(...formats),
    start: fc.constantFrom(0, 0xff00, 0xffff00, 0x7fffff00, 0xffffd000),
    parts: fc.array(fc.tuple(step, data), { minLength: 1, maxLength: 12 }),
    ending: fc.constantFrom("\n", "\r\n", "\r"),
  }).map(({ format, start, parts, ending }) => {
    let next = format === "TI" ? 0 : start;
    const blocks = parts.map(([step, data]) => {
      const address = Math.max(0, next + step);
      next = address + data.length;
      return { address, data };
    });
    return { format, blocks, text: encode(format, blocks).map((line) => line + ending).join("") };
  });
}

export const anyCuts = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1, maxLength: 5 });

/** A stream of chunks with these sizes by turns, all in one buffer. */
export async function* cut(bytes, sizes) {
  const buffer = new Uint8Array(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = bytes.subarray(at, at += sizes[turn % sizes.length]);
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
  }
}

/** Bytes that differ from page to page, and S3 records of them in the order given by `arrange`. */
export function largeFile(size, address = 0, arrange = (records) => records) {
  const bytes = new Uint8Array(size);
  for (let at = 0; at < size; at++) bytes[at] = Math.imul(at, 0x9e3779b1) >>> 24;
  const records = [];
  for (let at = 0; at < size; at += 250) records.push(sRecord(3, address + at, bytes.subarray(at, at + 250)));
  return { bytes, text: `${arrange(records).join("\n")}\n` };
}

export function isSame(a, b) {
  return a.length === b.length && a.every((byte, at) => byte === b[at]);
}
