// tr: maps, deletes and squeezes bytes.
import { shown } from "../../kernel/text.ts";
import { CommandError, type CommandSpec } from "../../shell/command.ts";
import { type Options, UsageError } from "../../shell/options.ts";
import { usingIo } from "../io.ts";
import { byteString } from "../stream.ts";
import { byteRange, classMembers } from "./characters.ts";

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const CHARACTER = String.raw`\\[0-3][0-7]{2}|\\[0-7]{1,2}|\\[^]|[^]`;
const ITEM = new RegExp(
  String.raw`\[:(?<name>[a-z]+):\]|\[=(?<equal>${CHARACTER})=\]|\[(?<repeated>${CHARACTER})\*(?<times>\d*)\]|` +
    `(?<first>${CHARACTER})(?:-(?<last>${CHARACTER}))?`,
  "g",
);
const DELETED = -1;
const LONGEST_SET = 10_000;

function byteOf(character: string): number {
  if (character.length === 1) return character.charCodeAt(0);
  return /[0-7]/.test(character) ? parseInt(character.slice(1), 8) : ESCAPES[character[1]] ?? character.charCodeAt(1);
}

/** `length` is that of the first set, which [c*] in the second fills up to. */
function parseSet(text: string, length = 0): number[] {
  if (text.length > LONGEST_SET) refuse(`a set is longer than the limit of ${LONGEST_SET} characters`);
  let filler: { bytes: number[]; byte: number } | undefined;
  const parts = Array.from(byteString(text).matchAll(ITEM), ({ groups }) => {
    const { name, equal, repeated, times, first = equal, last = first } = groups!;
    if (name !== undefined) return classMembers(name) ?? refuse(`there is no class [:${name}:]`);
    if (repeated === undefined) {
      if (byteOf(last) < byteOf(first)) refuse(`a range in ${shown(text)} runs backwards`);
      return byteRange(byteOf(first), byteOf(last));
    }
    const count = parseInt(times || "0", times.startsWith("0") ? 8 : 10);
    if (count > 0) return Array<number>(Math.min(count, length || 1)).fill(byteOf(repeated));
    return (filler = { bytes: [], byte: byteOf(repeated) }).bytes;
  });
  for (let missing = length - parts.flat().length; filler && missing > 0; missing--) filler.bytes.push(filler.byte);
  return parts.flat();
}

function refuse(message: string): never {
  throw new CommandError(message);
}

/** What each byte becomes, and whether runs of it are then squeezed. */
function tablesOf(options: Options, [first, second]: readonly string[]): { mapped: Int16Array; squeezed: Uint8Array } {
  const [deletes, squeezes] = [options.has("d"), options.has("s")];
  if (second === undefined && deletes === squeezes) throw new UsageError("SET2 is missing");
  if (second !== undefined && deletes && !squeezes) throw new UsageError(`unexpected argument ${shown(second)}`);
  const listed = parseSet(first);
  const from = options.has("c") || options.has("C")
    ? byteRange(0, 255).filter((byte) => !listed.includes(byte))
    : listed;
  const to = second === undefined ? from : parseSet(second, from.length);
  if (!deletes && to.length === 0 && from.length > 0) refuse("SET2 is empty; to delete, use -d");
  const mapped = Int16Array.from(byteRange(0, 255));
  const squeezed = new Uint8Array(256);
  from.forEach((byte, index) => mapped[byte] = deletes ? DELETED : to[index] ?? to.at(-1));
  for (const byte of squeezes ? to : []) squeezed[byte] = 1;
  return { mapped, squeezed };
}

/** Gives a function that changes one chunk after another, in place. */
function translator({ mapped, squeezed }: ReturnType<typeof tablesOf>): (chunk: Uint8Array) => Uint8Array {
  let previous = DELETED;
  return (chunk) => {
    let length = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = mapped[chunk[at]];
      if (byte !== DELETED && (byte !== previous || !squeezed[byte])) chunk[length++] = previous = byte;
    }
    return chunk.subarray(0, length);
  };
}

export const commands: readonly CommandSpec[] = [{
  name: "tr",
  topic: "text",
  summary: "replace the bytes of SET1 with those of SET2, from standard input",
  options: {
    d: { help: "delete the bytes of SET1 instead" },
    s: { help: "then squeeze each run of a byte of the last set to one" },
    c: { help: "take SET1 to be every byte that it doesn't list" },
    C: { help: "the same as -c" },
  },
  operands: "SET1 [SET2]",
  optionsComeFirst: true,
  completes: "none",
  details: "A set lists bytes, ranges (a-z), escapes (\\n, \\177) and classes ([:upper:]). In SET2, [x*3] repeats x. " +
    "A short SET2 is padded with its last byte.",
  example: "echo 'go for launch' | tr a-z A-Z",
  run: usingIo(async (io, { options, operands }) => {
    const translate = translator(tablesOf(options, operands));
    for (let chunk; (chunk = await io.stdin.read());) await io.stdout.write(translate(chunk));
  }),
}];
