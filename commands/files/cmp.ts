// cmp: compares two files byte by byte.
import { printable } from "../../kernel/text.ts";
import type { CommandSpec, Invocation } from "../../shell/command.ts";
import { parseSize } from "./sizes.ts";
import { type Io, usingIo } from "../io.ts";
import { NEWLINE, type Stream } from "../stream.ts";

const octal = (byte: number): string => byte.toString(8).padStart(3);

/** Gives the exit status. */
async function compare(io: Io, { options, operands, print, warn }: Invocation, inputs: Stream[]): Promise<number> {
  const names = [operands[0], operands[1] ?? "-"].map(printable);
  const limit = options.has("n") ? parseSize("-n", options.value("n")!) : Infinity;
  const listsAll = options.has("l") && !options.has("s");
  let a: Uint8Array | null = null;
  let b: Uint8Array | null = null;
  let status = 0;
  for (let offset = 0, line = 1; offset < limit;) {
    if (!a?.length) a = await inputs[0].read();
    if (!b?.length) b = await inputs[1].read();
    if (a === null || b === null) {
      if (a !== b && !options.has("s")) await warn(`EOF on ${names[a === null ? 0 : 1]}`);
      return a === b ? status : 1;
    }
    const length = Math.min(a.length, b.length, limit - offset);
    const differences: string[] = [];
    for (let at = 0; at < length; at++) {
      if (a[at] === b[at]) {
        if (a[at] === NEWLINE) line++;
        continue;
      }
      if (!listsAll) {
        if (!options.has("s")) await print(`${names.join(" ")} differ: char ${offset + at + 1}, line ${line}`);
        return 1;
      }
      differences.push(`${offset + at + 1} ${octal(a[at])} ${octal(b[at])}`);
      status = 1;
    }
    await io.stdout.writeLines(differences);
    a = a.subarray(length);
    b = b.subarray(length);
    offset += length;
  }
  return status;
}

export const commands: readonly CommandSpec[] = [{
  name: "cmp",
  topic: "files",
  summary: "compare two files byte by byte",
  options: {
    s: { help: "print nothing" },
    l: { help: "list every difference: its position, and both bytes in octal" },
    n: { value: "COUNT", help: "compare only so many bytes", completes: "none" },
  },
  operands: "FILE1 [FILE2]",
  details: "The status is 0 if they are the same, 1 if they differ and 2 if one can't be read.",
  example: "echo v1 > /tmp/a; cp /tmp/a /tmp/b; cmp /tmp/a /tmp/b && echo same",
  run: usingIo((io, invocation) => {
    const [first, second = "-"] = invocation.operands;
    io.isQuiet = invocation.options.has("s");
    return io.attempt(
      first,
      () =>
        io.withInput(
          first,
          (a) => io.withInput(second, (b) => a === b ? Promise.resolve(0) : compare(io, invocation, [a, b])),
        ),
    );
  }, 2),
}];
