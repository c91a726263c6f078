// wc: counts lines, words, characters and bytes.
import { printable } from "../../kernel/text.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { usingIo } from "../io.ts";
import { NEWLINE } from "../stream.ts";

type Counter = (chunk: Uint8Array) => number;

function countLines(chunk: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < chunk.length; at++) if (chunk[at] === NEWLINE) count++;
  return count;
}

/** Every byte starts a UTF-8 character, except those that continue one. */
function countCharacters(chunk: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < chunk.length; at++) if ((chunk[at] & 0xc0) !== 0x80) count++;
  return count;
}

function wordCounter(): Counter {
  let wasSpace = true;
  return (chunk) => {
    let count = 0;
    for (let at = 0; at < chunk.length; at++) {
      const isSpace = chunk[at] === 0x20 || (chunk[at] >= 0x09 && chunk[at] <= 0x0d);
      if (wasSpace && !isSpace) count++;
      wasSpace = isSpace;
    }
    return count;
  };
}

/** In the order of the columns. Each makes the counter for one file. */
const COUNTERS: Readonly<Record<string, () => Counter>> = {
  l: () => countLines,
  w: wordCounter,
  m: () => countCharacters,
  c: () => (chunk) => chunk.length,
};

export const commands: readonly CommandSpec[] = [{
  name: "wc",
  topic: "text",
  summary: "count lines, words and bytes",
  options: {
    l: { help: "count lines" },
    w: { help: "count words" },
    m: { help: "count UTF-8 characters" },
    c: { help: "count bytes" },
  },
  operands: "[FILE…]",
  example: "seq 5 | wc -l",
  run: usingIo(async (io, { sys, options, operands, print }) => {
    const letters = options.given.length > 0
      ? Object.keys(COUNTERS).filter((letter) => options.has(letter))
      : [..."lwc"];
    const isTerminal = sys.isatty(1);
    const width = isTerminal && (letters.length > 1 || operands.length > 1) ? 7 : 0;
    const report = (counts: number[], names: string[]): Promise<void> =>
      print(
        [...counts.map((count) => String(count).padStart(width)), ...isTerminal ? names.map(printable) : names].join(
          " ",
        ),
      );
    const totals = letters.map(() => 0);
    await io.eachInput(operands, async (input, operand) => {
      const counters = letters.map((letter) => COUNTERS[letter]());
      const counts = letters.map(() => 0);
      for (let chunk; (chunk = await input.read());) {
        for (const [column, count] of counters.entries()) counts[column] += count(chunk);
      }
      counts.forEach((count, column) => totals[column] += count);
      await report(counts, operands.length > 0 ? [operand] : []);
    });
    if (operands.length > 1) await report(totals, ["total"]);
  }),
}];
