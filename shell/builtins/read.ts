// read.
import { encodeText } from "../../kernel/text.ts";
import { CommandError } from "../command.ts";
import { ShellError } from "../errors.ts";
import { attempt, ensure, type Eventually, repeat, then } from "../eventually.ts";
import { delimiterWidth } from "../expansion/sinks.ts";
import type { Builtin, State } from "../state.ts";
import { Collector, readLine, write } from "../streams.ts";
import { DEFAULT_IFS } from "../variables.ts";
import { checkName } from "./variables.ts";

const [BACKSLASH, NEWLINE] = [0x5c, 0x0a];

/** Gives the line without its delimiter, joined to the next ones where a backslash continues it. */
function readText(sh: State, delimiter: number, isRaw: boolean): Eventually<{ text: string; isWhole: boolean }> {
  const { task, runtime: { kernel } } = sh;
  const file = sh.descriptors.context.get(0);
  const line = new Collector();
  let isWhole = false;
  const readOne = (): Eventually<boolean> =>
    then(kernel.core.calls.perform("read", () => readLine(file, line, delimiter)), (foundDelimiter) => {
      isWhole = foundDelimiter;
      if (!isWhole) return true;
      const isEscaped = !isRaw &&
        (line.length - 2 - line.bytes.subarray(0, -1).findLastIndex((byte) => byte !== BACKSLASH)) % 2 === 1;
      line.length -= !isEscaped ? 1 : delimiter === NEWLINE ? 2 : 0;
      return !isEscaped;
    });
  task.isInterruptible = true;
  return then(ensure(() => repeat(readOne), () => task.isInterruptible = false), () => ({ text: line.text, isWhole }));
}

/** Splits into `count` fields. The last takes the rest, and keeps its delimiters unless it is one field after all. */
function split(text: string, count: number, ifs: string, isRaw: boolean): string[] {
  let at = 0;
  const isBlank = (): boolean => at < text.length && DEFAULT_IFS.includes(text[at]) && ifs.includes(text[at]);
  const skipBlanks = (): void => {
    while (isBlank()) at++;
  };
  /** Moves over a field and its delimiter. Gives where the field ends, and where all but blanks after it do. */
  const skipField = (): [number, number] => {
    while (at < text.length && delimiterWidth(ifs, text, at) === 0) at += !isRaw && text[at] === "\\" ? 2 : 1;
    const end = at;
    skipBlanks();
    const width = at < text.length ? delimiterWidth(ifs, text, at) : 0;
    const solidEnd = width > 0 ? at += width : end;
    skipBlanks();
    return [end, solidEnd];
  };
  const fields: string[] = [];
  skipBlanks();
  while (fields.length < count) {
    const start = at;
    let [end] = skipField();
    while (fields.length === count - 1 && at < text.length) [, end] = skipField();
    fields.push(isRaw ? text.slice(start, end) : text.slice(start, end).replace(/\\(.?)/gs, "$1"));
  }
  return fields;
}

/** A read-only variable fails a builtin that is not special, and no more. */
export function assignOrFail(sh: State, name: string, value: string): void {
  attempt(() => sh.variables.set(name, value), (error) => {
    throw error instanceof ShellError ? new CommandError(error.message, 2) : error;
  });
}

export const builtins: readonly Builtin[] = [{
  name: "read",
  topic: "shell",
  summary: "read a line into variables",
  options: {
    r: { help: "take a backslash as an ordinary character" },
    d: { value: "DELIMITER", help: "end the line at this character; an empty one is NUL", completes: "none" },
    p: { value: "PROMPT", help: "print this first, if the input is a terminal", completes: "none" },
  },
  operands: "[NAME…]",
  completes: "variable",
  details:
    "The line is split at the characters of IFS, and the last name gets the rest. With no name, REPLY gets it all. " +
    "The status is 1 at the end of the input.",
  example: "echo 9600 8N1 | { read -r baud frame; echo $frame at $baud; }",
  run(sh, names, options) {
    names.forEach(checkName);
    const isRaw = options.has("r");
    const delimiter = options.has("d") ? encodeText(options.value("d")!)[0] ?? 0 : NEWLINE;
    const prompt = sh.descriptors.context.find(0)?.channel.terminalPath && options.value("p");
    const reading = then(prompt ? write(sh, 2, prompt) : undefined, () => readText(sh, delimiter, isRaw));
    return then(reading, ({ text, isWhole }) => {
      const ifs = names.length === 0 ? "" : sh.variables.ifs;
      split(text, names.length || 1, ifs, isRaw).forEach((field, index) =>
        assignOrFail(sh, names[index] ?? "REPLY", field)
      );
      return isWhole ? 0 : 1;
    });
  },
}];
