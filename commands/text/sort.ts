// sort: puts lines in order, in memory.
import { decodeText, printable } from "../../kernel/text.ts";
import { CommandError, type CommandSpec, type Invocation } from "../../shell/command.ts";
import { type Options, UsageError } from "../../shell/options.ts";
import { type Io, usingIo } from "../io.ts";
import { bytesOf, MIB, MOST_HELD } from "../stream.ts";
import { type SortKey, sortKeys } from "./sort_keys.ts";

/** The most lines that can be sorted by one key. Each further key takes as much room again. */
const MOST_LINES = 4_000_000;

/** As many bytes as a number holds exactly. */
const PREFIX_BYTES = 6;

interface Row {
  /** The line's keys, and last the line itself. */
  readonly columns: readonly string[];
  /** The start of the first key as a number, which settles most comparisons at a fraction of the cost. */
  readonly prefix: number;
}

class Order {
  readonly keys: readonly SortKey[];
  readonly isUnique: boolean;
  /** For each column that is compared, 1 or −1. */
  readonly #directions: number[];

  constructor(options: Options) {
    this.keys = sortKeys(options);
    this.isUnique = options.has("u");
    const lastResort = this.isUnique || options.has("s") ? [] : [options.has("r")];
    this.#directions = [...this.keys.map((key) => key.isReversed), ...lastResort].map((isReversed) =>
      isReversed ? -1 : 1
    );
  }

  rowOf(line: string): Row {
    const columns = this.keys.map((key) => key.of(line)).concat(line);
    let prefix = 0;
    for (let at = 0; at < PREFIX_BYTES; at++) prefix = prefix * 256 + (columns[0].charCodeAt(at) || 0);
    return { columns, prefix };
  }

  readonly compare = (first: Row, second: Row): number => {
    if (first.prefix !== second.prefix) {
      return first.prefix < second.prefix ? -this.#directions[0] : this.#directions[0];
    }
    const a = first.columns;
    const b = second.columns;
    for (let column = 0; column < this.#directions.length; column++) {
      if (a[column] !== b[column]) return a[column] < b[column] ? -this.#directions[column] : this.#directions[column];
    }
    return 0;
  };
}

async function sort(io: Io, { options, operands }: Invocation, order: Order): Promise<void> {
  const rows: Row[] = [];
  const mostLines = Math.floor(MOST_LINES / order.keys.length);
  let size = 0;
  await io.eachInput(operands, async (input) => {
    for await (const lines of input.lines()) {
      for (const line of lines) {
        if (rows.push(order.rowOf(line)) > mostLines || (size += line.length + 1) > MOST_HELD) {
          throw new CommandError(`the input is past the limit of ${mostLines} lines or ${MOST_HELD / MIB} MiB`);
        }
      }
    }
  });
  // The output may be one of the inputs, so it is left alone unless all were read.
  if (io.failures > 0) return;
  rows.sort(order.compare);
  const kept = order.isUnique ? rows.filter((row, at) => at === 0 || order.compare(rows[at - 1], row) !== 0) : rows;
  await io.withOutput(options.value("o"), (output) => output.writeLines(kept.map((row) => row.columns.at(-1)!)));
}

/** Gives 1 at the first line that is out of order. */
async function check(io: Io, { options, operands, warn }: Invocation, order: Order): Promise<number | undefined> {
  if (operands.length > 1) throw new UsageError("only one file can be checked");
  const [operand = "-"] = operands;
  return await io.attempt(operand, () =>
    io.withInput(operand, async (input) => {
      let previous: Row | undefined;
      let number = 0;
      for await (const lines of input.lines()) {
        for (const line of lines) {
          const row = order.rowOf(line);
          number++;
          if (previous && order.compare(previous, row) >= (order.isUnique ? 0 : 1)) {
            if (options.has("c")) await warn(printable(`${operand}:${number}: disorder: ${decodeText(bytesOf(line))}`));
            return 1;
          }
          previous = row;
        }
      }
    }));
}

export const commands: readonly CommandSpec[] = [{
  name: "sort",
  topic: "text",
  summary: "print the lines of files in order",
  options: {
    r: { help: "reverse the order" },
    n: { help: "compare as decimal numbers" },
    f: { help: "ignore case" },
    b: { help: "ignore blanks at the start of a key" },
    d: { help: "compare only letters, digits and blanks" },
    i: { help: "compare only printable characters" },
    u: { help: "print only the first of lines with equal keys" },
    s: { help: "leave lines with equal keys in their order" },
    c: { help: "only check the order, and fail at the first line out of it" },
    C: { help: "like -c, without a message" },
    k: { value: "KEY", help: "compare this part of each line; may be repeated", completes: "none" },
    t: { value: "CHAR", help: "what separates fields, instead of blanks", completes: "none" },
    o: { value: "FILE", help: "write to this file, which may be an input" },
  },
  operands: "[FILE…]",
  details: "The order is that of the bytes. A KEY is FIELD[.BYTE][,FIELD[.BYTE]], counted from 1, and may end in " +
    "any of the letters bdfinr. Without its second half it runs to the end of the line.",
  example: "printf '%s\\n' idle:255 init:1 net:40 | sort -t : -k 2,2n",
  run: usingIo((io, invocation) => {
    const { options } = invocation;
    return (options.has("c") || options.has("C") ? check : sort)(io, invocation, new Order(options));
  }, 2),
}];
