// sort: puts lines in order, in memory.
import { decodeText, printable } from "../../kernel/text.ts";
import { CommandError, type CommandSpec, type Invocation } from "../../shell/command.ts";
import { UsageError } from "../../shell/options.ts";
import { type Io, usingIo } from "../io.ts";
import { bytesOf, MIB, MOST_HELD } from "../stream.ts";
import { Order } from "./order.ts";

/** The most lines that can be sorted by one key. Each further key takes as much room again. */
const MOST_LINES = 4_000_000;

async function sort(io: Io, { options, operands }: Invocation, order: Order): Promise<void> {
  const all: string[] = [];
  const mostLines = Math.floor(MOST_LINES / order.keys.length);
  let size = 0;
  await io.eachInput(operands, async (input) => {
    for await (const lines of input.lines()) {
      for (const line of lines) {
        if (all.push(line) > mostLines || (size += line.length + 1) > MOST_HELD) {
          throw new CommandError(`the input is past the limit of ${mostLines} lines or ${MOST_HELD / MIB} MiB`);
        }
      }
    }
  });
  // The output may be one of the inputs, so it is left alone unless all were read.
  if (io.failures > 0) return;
  const sorted = order.sorted(all);
  await io.withOutput(options.value("o"), (output) => output.writeLines(sorted));
}

/** Gives 1 at the first line that is out of order. */
async function check(io: Io, { options, operands, warn }: Invocation, order: Order): Promise<number | undefined> {
  if (operands.length > 1) throw new UsageError("only one file can be checked");
  const [operand = "-"] = operands;
  return await io.attempt(operand, () =>
    io.withInput(operand, async (input) => {
      let previous: string[] = [];
      let count = 0;
      for await (const lines of input.lines()) {
        const at = order.firstDisorder(previous.concat(lines)) - previous.length;
        if (at >= 0) {
          const line = decodeText(bytesOf(lines[at]));
          if (options.has("c")) await warn(printable(`${operand}:${count + at + 1}: disorder: ${line}`));
          return 1;
        }
        previous = lines.slice(-1);
        count += lines.length;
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
    m: { help: "merge sorted files, which gives what sorting them does" },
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
