// uniq: folds runs of equal lines.
import type { CommandSpec } from "../../shell/command.ts";
import { type Options, parseWhole } from "../../shell/options.ts";
import { usingIo } from "../io.ts";
import { statIfAny } from "../paths.ts";
import type { Stream } from "../stream.ts";
import { afterFields, foldCase } from "./characters.ts";

/** Gives the part of a line that is compared. */
function keyReader(options: Options): (line: string) => string {
  const fields = parseWhole("-f", options.value("f") ?? "0");
  const bytes = parseWhole("-s", options.value("s") ?? "0");
  const folds = options.has("i");
  return (line) => (folds ? foldCase(line) : line).slice(afterFields(line, fields) + bytes);
}

async function foldRuns(
  input: Stream,
  output: Stream,
  options: Options,
  keyOf: (line: string) => string,
): Promise<void> {
  const [counts, hidesSingle, hidesRepeated] = [..."cdu"].map((letter) => options.has(letter));
  let run = { line: "", key: "", length: 0 };
  const folded: string[] = [];
  const endRun = (): void => {
    if (run.length === 0 || (run.length === 1 ? hidesSingle : hidesRepeated)) return;
    folded.push(counts ? `${String(run.length).padStart(7)} ${run.line}` : run.line);
  };
  for await (const lines of input.lines()) {
    for (const line of lines) {
      const key = keyOf(line);
      if (run.length > 0 && key === run.key) run.length++;
      else {
        endRun();
        run = { line, key, length: 1 };
      }
    }
    await output.writeLines(folded.splice(0));
  }
  endRun();
  await output.writeLines(folded);
}

export const commands: readonly CommandSpec[] = [{
  name: "uniq",
  topic: "text",
  summary: "print each run of equal lines once",
  options: {
    c: { help: "put the length of its run before each line" },
    d: { help: "print only lines that are repeated" },
    u: { help: "print only lines that are not" },
    i: { help: "ignore case" },
    f: { value: "FIELDS", help: "ignore so many fields at the start of each line", completes: "none" },
    s: { value: "BYTES", help: "then ignore so many bytes", completes: "none" },
  },
  operands: "[INPUT [OUTPUT]]",
  example: "printf '%s\\n' ok ok fail | uniq -c",
  run: usingIo((io, { options, operands: [from = "-", to = "-"] }) => {
    const keyOf = keyReader(options);
    return io.eachInput([from], (input) => {
      if (to !== "-") io.refuseOwnOutput(input, statIfAny(io.sys, to));
      return io.withOutput(to === "-" ? undefined : to, (output) => foldRuns(input, output, options, keyOf));
    });
  }),
}];
