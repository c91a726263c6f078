// cut: picks bytes or fields from each line.
import { shown } from "../../kernel/text.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { type Options, UsageError } from "../../shell/options.ts";
import { usingIo } from "../io.ts";
import { byteString } from "../stream.ts";

/** As `slice` takes them. */
type Range = [start: number, end: number];

/** Reads a list such as 1,4-6,9- into ranges that are in order and don't overlap. */
function parseList(list: string): Range[] {
  const ranges = list.split(/[, ]/).map((item): Range => {
    const [, first, dash, last] = /^(\d*)(?:(-)(\d*))?$/.exec(item) ?? [];
    const range: Range = [Number(first || 1) - 1, Number(dash ? last || Infinity : first)];
    if ((first || last) && range[0] >= 0 && range[0] < range[1]) return range;
    throw new UsageError(`${shown(list)} is not a list, such as 1,4-6,9-; positions count from 1`);
  });
  const merged: Range[] = [];
  for (const range of ranges.sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && range[0] <= previous[1]) previous[1] = Math.max(previous[1], range[1]);
    else merged.push(range);
  }
  return merged;
}

/** The function gives nothing for a line that is left out. */
function cutterOf(options: Options): (line: string) => string | undefined {
  const lists = options.given.filter(([letter]) => "bcf".includes(letter));
  if (lists.length !== 1) throw new UsageError("it needs one list, given with -b, -c or -f");
  const ranges = parseList(lists[0][1]);
  const dropsPlain = options.has("s");
  if (!options.has("f")) {
    if (options.has("d") || dropsPlain) throw new UsageError("-d and -s go only with -f");
    return (line) => ranges.reduce((picked, [start, end]) => picked + line.slice(start, end), "");
  }
  const given = options.value("d") ?? "\t";
  if ([...given].length > 1) throw new UsageError(`the delimiter must be one character, not ${shown(given)}`);
  const delimiter = byteString(given) || "\0";
  return (line) => {
    const fields = line.split(delimiter, Math.min(line.length + 1, ranges.at(-1)![1] + 1));
    if (fields.length === 1) return dropsPlain ? undefined : line;
    return ranges.filter(([start]) => start < fields.length)
      .map(([start, end]) => fields.slice(start, end).join(delimiter)).join(delimiter);
  };
}

export const commands: readonly CommandSpec[] = [{
  name: "cut",
  topic: "text",
  summary: "print some bytes or fields of each line",
  options: {
    s: { help: "leave out lines that have no delimiter" },
    b: { value: "LIST", help: "these bytes", completes: "none" },
    c: { value: "LIST", help: "the same as -b", completes: "none" },
    f: { value: "LIST", help: "these fields", completes: "none" },
    d: { value: "CHAR", help: "what separates fields, instead of a tab", completes: "none" },
  },
  operands: "[FILE…]",
  details: "A LIST is positions and ranges, counted from 1, such as 1,4-6,9-.",
  example: "echo uart0:115200:8N1 | cut -d : -f 2",
  run: usingIo((io, { options, operands }) => {
    const cut = cutterOf(options);
    return io.eachInput(operands, async (input) => {
      for await (const lines of input.lines()) {
        await io.stdout.writeLines(lines.map(cut).filter((line) => line !== undefined));
      }
    });
  }),
}];
