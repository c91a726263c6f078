// packhex and unhex for scripts. Their code is loaded on first use, because every start of rtsh pays for this file.
import type { Source } from "./reader.ts";

/**
 * The contents of a hex file: its text, its bytes in any encoding that the tools read, or a stream of those bytes.
 *
 * @example
 * ```ts
 * import { type HexInput, unhex } from "rtsh";
 *
 * const input: HexInput = new Blob(["S1050000414277\n"]).stream();
 * console.log((await unhex(input)).bytes); // Uint8Array(2) [ 65, 66 ]
 * ```
 */
export type HexInput = string | Uint8Array | AsyncIterable<Uint8Array>;

/**
 * Where `unhex` puts each byte.
 *
 * @example
 * ```ts
 * import { unhex, type UnhexOptions } from "rtsh";
 *
 * const options: UnhexOptions = { base: "auto", fill: 4 };
 * console.log((await unhex("S1050002434471", options)).bytes); // Uint8Array(4) [ 67, 68, 255, 255 ]
 * ```
 */
export interface UnhexOptions {
  /** The address of the first byte, or "auto" for the lowest address that has data. Default: 0. */
  base?: number | "auto";
  /** Makes the result at least this many bytes long, with FF in the holes of that part. Other holes are 00. */
  fill?: number;
  /** Ignores addresses, and gives the data bytes in the order that they come. The base must be 0. */
  linear?: boolean;
}

/**
 * Turns Intel, S-record or TI tagged input into binary. Several inputs are laid over each other by address.
 * It gives the bytes, the address of the first, the last entry address that the input names, and any warnings.
 * Damaged input throws a HexError.
 *
 * @example
 * ```ts
 * import { unhex } from "rtsh";
 *
 * const { bytes, base } = await unhex(":02000200434475\n:00000001FF\n", { base: "auto" });
 * console.log(new TextDecoder().decode(bytes), base); // CD 2
 * ```
 */
export async function unhex(
  input: HexInput | readonly HexInput[],
  options: UnhexOptions = {},
): Promise<{ bytes: Uint8Array<ArrayBuffer>; base: number; entry: number | undefined; warnings: string[] }> {
  const { base = 0, fill = 0, linear = false } = options;
  if (base !== "auto") requireWhole('base must be "auto" or', base, 2 ** 32 - 1);
  requireWhole("fill must be", fill, 2 ** 32);
  if (linear && base !== 0) throw new RangeError("linear output ignores addresses, so it can't have a base");
  const { Unpacker } = await import("./unpacker.ts");
  const warnings: string[] = [];
  const unpacker = new Unpacker({ base, isLinear: linear, filled: fill }, (message) => warnings.push(message));
  const sources = Array.isArray(input)
    ? input.map((each, index) => sourceOf(`input ${index + 1}`, each))
    : [sourceOf("input", input as HexInput)];
  let entry: number | undefined;
  for (const source of sources) entry = await unpacker.add(source) ?? entry;
  const bytes = new Uint8Array(unpacker.size);
  for await (const piece of unpacker.pieces()) bytes.set(piece.bytes, piece.offset);
  return { bytes, base: unpacker.base, entry, warnings };
}

/**
 * Joins Intel records or S-records into the longest that their format allows, and gives the new text and any warnings.
 * Damaged input throws a HexError.
 *
 * @example
 * ```ts
 * import { packhex } from "rtsh";
 *
 * const { text } = await packhex("S1050000414277\nS1050002434471\n");
 * console.log(text); // S107000041424344EE
 * ```
 */
export async function packhex(input: HexInput): Promise<{ text: string; warnings: string[] }> {
  const { pack } = await import("./packer.ts");
  const warnings: string[] = [];
  const decoder = new TextDecoder();
  let text = "";
  for await (const lines of pack(sourceOf("input", input), (message) => warnings.push(message))) {
    text += decoder.decode(lines);
  }
  return { text, warnings };
}

function requireWhole(rule: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 0 && value <= most) return;
  throw new RangeError(`${rule} a whole number from 0 to 0x${most.toString(16)}, not ${String(value)}`);
}

function sourceOf(name: string, input: HexInput): Source {
  return { name, chunks: chunksOf(input) };
}

async function* chunksOf(input: HexInput): AsyncGenerator<Uint8Array> {
  const { CHUNK_BYTES } = await import("./reader.ts");
  const whole = typeof input === "string" ? new TextEncoder().encode(input) : input;
  const isStream = typeof whole === "object" && whole !== null && Symbol.asyncIterator in whole;
  for await (const bytes of isStream ? whole : [whole]) {
    if (!(bytes instanceof Uint8Array)) throw new TypeError("hex input is a string, a Uint8Array or a stream of bytes");
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}
