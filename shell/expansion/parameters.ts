// Parameter expansion: $name and every form of ${…}.
import { printable } from "../../kernel/text.ts";
import { ShellError } from "../errors.ts";
import { type Eventually, then } from "../eventually.ts";
import { OPTION_LETTERS, type OptionName, type State } from "../state.ts";
import { isName, type Parameter } from "../syntax/tree.ts";
import type { Pattern } from "./pattern.ts";
import { DEFAULT_IFS, type Sink } from "./sinks.ts";

/** A compiled word, or a part of one. */
export type Emit<T = Sink> = (sh: State, sink: T) => Eventually<void>;
export type Expand<T> = (sh: State) => Eventually<T>;

/** The ways to compile the word after a parameter's operator. */
export interface Operand {
  emit(): Emit;
  text(): Expand<string>;
  pattern(): Expand<Pattern>;
}

type Lookup = (sh: State) => string | undefined;

const SPECIAL: ReadonlyMap<string, Lookup> = new Map<string, Lookup>([
  ["#", (sh) => String(sh.args.length)],
  ["?", (sh) => String(sh.status)],
  ["$", (sh) => String(sh.runtime.kernel.core.settings.CONFIGURE_MP_NODE_NUMBER)],
  ["!", (sh) => sh.jobs.lastId?.toString()],
  ["-", optionLetters],
  ["@", (sh) => sh.args.length === 0 ? undefined : sh.args.join(" ")],
  ["*", (sh) => sh.args.length === 0 ? undefined : sh.args.join(joinerOf(sh))],
  ["LINENO", (sh) => sh.variables.get("LINENO") ?? String(sh.place.line)],
]);

function optionLetters({ options, isInteractive }: State): string {
  const letters = Object.entries(OPTION_LETTERS).map(([name, letter]) => options[name as OptionName] ? letter : "");
  return letters.join("") + (isInteractive ? "i" : "");
}

function joinerOf(sh: State): string {
  const [first = ""] = sh.variables.get("IFS") ?? DEFAULT_IFS;
  return first;
}

function lookupOf(name: string): Lookup {
  if (!/^\d/.test(name)) return SPECIAL.get(name) ?? ((sh) => sh.variables.get(name));
  const index = Number(name) - 1;
  return index < 0 ? (sh) => sh.name : (sh) => sh.args[index];
}

export function put(sink: Sink, text: string, quoted: boolean): void {
  if (quoted) sink.quoted(text);
  else sink.expanded(text);
}

export function compileParameter({ name, operator, quoted }: Parameter, operand: Operand): Emit {
  const lookup = lookupOf(name);
  const isList = name === "@" || name === "*";
  const required = (sh: State): string => {
    const value = lookup(sh);
    if (value === undefined && sh.options.nounset) throw new ShellError(`${name}: parameter not set`);
    return value ?? "";
  };
  const emitValue = (sh: State, sink: Sink, edit?: (value: string) => string): void => {
    if (!isList) return put(sink, edit ? edit(required(sh)) : required(sh), quoted);
    const values = edit ? sh.args.map(edit) : sh.args;
    const joiner = name === "*" ? joinerOf(sh) : " ";
    if (name === "*" && quoted) return sink.quoted(values.join(joiner));
    values.forEach((value, index) => {
      if (index > 0) sink.separate(joiner);
      put(sink, value, quoted);
    });
  };

  if (operator === "") return emitValue;
  if (operator === "length") {
    return (sh, sink) => put(sink, String(isList ? sh.args.length : lengthOf(required(sh))), quoted);
  }
  if (/^[#%]/.test(operator)) {
    const pattern = operand.pattern();
    return (sh, sink) => then(pattern(sh), (pattern) => emitValue(sh, sink, (value) => trim(value, pattern, operator)));
  }
  const isMissing: (sh: State) => boolean = operator[0] === ":"
    ? (sh) => !lookup(sh)
    : (sh) => lookup(sh) === undefined;
  if (/[-+]/.test(operator)) {
    const word = operand.emit();
    const isAlternative = operator.endsWith("+");
    return (sh, sink) => {
      if (quoted) sink.quoted("");
      if (isMissing(sh) !== isAlternative) return word(sh, sink);
      if (!isAlternative) emitValue(sh, sink);
    };
  }
  const text = operand.text();
  return (sh, sink) => {
    if (!isMissing(sh)) return emitValue(sh, sink);
    return then(text(sh), (text) => {
      const problem = operator === "?" ? "parameter not set" : "parameter not set or empty";
      if (operator.endsWith("?")) throw new ShellError(`${name}: ${printable(text) || problem}`);
      if (!isName(name)) throw new ShellError(`$${name} can't be assigned to`);
      sh.variables.set(name, text);
      emitValue(sh, sink);
    });
  };
}

/** In characters. */
function lengthOf(text: string): number {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, " ").length;
}

function trim(value: string, pattern: Pattern, operator: string): string {
  const isPrefix = operator[0] === "#";
  const edge = pattern.reach(value, isPrefix ? 1 : -1, operator.length === 2);
  return edge < 0 ? value : isPrefix ? value.slice(edge) : value.slice(0, edge);
}
