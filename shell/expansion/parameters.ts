// Parameter expansion: $name and every form of ${…}.
import { printable } from "../../kernel/text.ts";
import { ShellError } from "../errors.ts";
import { type Eventually, then } from "../eventually.ts";
import { OPTION_LETTERS, type OptionName, type State } from "../state.ts";
import { isName, type Parameter } from "../syntax/tree.ts";
import type { Pattern } from "./pattern.ts";
import type { Sink } from "./sinks.ts";

export type Expand<T> = (sh: State) => Eventually<T>;
/** Sends the pieces of a word to a sink. */
export type Emit<T = Sink> = (sh: State, sink: T) => Eventually<void>;
/** A compiled part of a word. Most give one piece of text; "$@" and "${name-word}" may give any number. */
export type Piece = { readonly value: Expand<string> } | { readonly emit: Emit };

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
  ["@", (sh) => sh.args.length === 0 ? undefined : sh.args.all.join(" ")],
  ["*", (sh) => sh.args.length === 0 ? undefined : sh.args.all.join(joinerOf(sh))],
  ["LINENO", (sh) => sh.variables.get("LINENO") ?? String(sh.place.line)],
]);

function optionLetters({ options, isInteractive }: State): string {
  const letters = Object.entries(OPTION_LETTERS).map(([name, letter]) => options[name as OptionName] ? letter : "");
  return letters.join("") + (isInteractive ? "i" : "");
}

function joinerOf(sh: State): string {
  const [first = ""] = sh.variables.ifs;
  return first;
}

/** A special parameter's function, a positional one's index, or a variable's name. */
type Key = Lookup | number | string;

function keyOf(name: string): Key {
  return /^0+$/.test(name) ? (sh) => sh.name : /^\d/.test(name) ? Number(name) - 1 : SPECIAL.get(name) ?? name;
}

function lookUp(sh: State, key: Key): string | undefined {
  return typeof key === "string" ? sh.variables.get(key) : typeof key === "number" ? sh.args.at(key) : key(sh);
}

export function put(text: string, sink: Sink, quoted: boolean): void {
  if (quoted) sink.quoted(text);
  else sink.expanded(text);
}

export function emitterOf(piece: Piece, quoted: boolean): Emit {
  if ("emit" in piece) return piece.emit;
  const { value } = piece;
  return (sh, sink) => {
    const text = value(sh);
    return typeof text === "string" ? put(text, sink, quoted) : then(text, put, sink, quoted);
  };
}

export function compileParameter({ name, operator, quoted }: Parameter, operand: Operand): Piece {
  const key = keyOf(name);
  const isList = name === "@" || name === "*";
  const value = (sh: State): string =>
    lookUp(sh, key) ?? (sh.options.nounset ? refuse(`${name}: parameter not set`) : "");
  const emitList = (values: readonly string[], sh: State, sink: Sink): void => {
    const joiner = name === "*" ? joinerOf(sh) : " ";
    if (name === "*" && quoted) return sink.quoted(values.join(joiner));
    for (let index = 0; index < values.length; index++) {
      if (index > 0) sink.separate(joiner);
      put(values[index], sink, quoted);
    }
  };
  const whole: Piece = isList ? { emit: (sh, sink) => emitList(sh.args.all, sh, sink) } : { value };

  if (operator === "") return whole;
  if (operator === "length") return { value: (sh) => String(isList ? sh.args.length : lengthOf(value(sh))) };
  if (!/^[#%]/.test(operator)) return compileTest({ name, operator, quoted }, operand, emitterOf(whole, quoted));
  const pattern = operand.pattern();
  const trimValue = (pattern: Pattern, sh: State): string => trim(value(sh), pattern, operator);
  const trimList = (pattern: Pattern, sh: State, sink: Sink): void =>
    emitList(sh.args.all.map((arg) => trim(arg, pattern, operator)), sh, sink);
  return isList
    ? { emit: (sh, sink) => then(pattern(sh), trimList, sh, sink) }
    : { value: (sh) => then(pattern(sh), trimValue, sh) };
}

/** The operators -, +, = and ?, which ask whether the parameter is set, or with a colon whether it has text. */
function compileTest(
  { name, operator, quoted }: Omit<Parameter, "kind" | "word">,
  operand: Operand,
  emitValue: Emit,
): Piece {
  const key = keyOf(name);
  const isMissing: (sh: State) => boolean = operator[0] === ":"
    ? (sh) => !lookUp(sh, key)
    : (sh) => lookUp(sh, key) === undefined;
  if (/[-+]/.test(operator)) {
    const word = operand.emit();
    const isAlternative = operator.endsWith("+");
    return {
      emit(sh, sink) {
        if (quoted) sink.quoted("");
        if (isMissing(sh) !== isAlternative) return word(sh, sink);
        if (!isAlternative) return emitValue(sh, sink);
      },
    };
  }
  const text = operand.text();
  const supply = (text: string, sh: State, sink: Sink): Eventually<void> => {
    const problem = operator === "?" ? "parameter not set" : "parameter not set or empty";
    if (operator.endsWith("?")) refuse(`${name}: ${text.split("\n").map(printable).join("\n") || problem}`);
    if (!isName(name)) refuse(`$${name} can't be assigned to`);
    sh.variables.set(name, text);
    return emitValue(sh, sink);
  };
  return { emit: (sh, sink) => isMissing(sh) ? then(text(sh), supply, sh, sink) : emitValue(sh, sink) };
}

export function refuse(problem: string): never {
  throw new ShellError(problem);
}

/** In characters. */
function lengthOf(text: string): number {
  const pairs = /[\ud800-\udbff][\udc00-\udfff]/g;
  let { length } = text;
  while (pairs.test(text)) length--;
  return length;
}

function trim(value: string, pattern: Pattern, operator: string): string {
  const isPrefix = operator[0] === "#";
  const edge = pattern.reach(value, isPrefix ? 1 : -1, operator.length === 2);
  return edge < 0 ? value : isPrefix ? value.slice(edge) : value.slice(0, edge);
}
