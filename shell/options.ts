// How every command declares its options. Parsing, the usage line, help and completion all come from that.
import { nearest } from "../kernel/suggest.ts";
import { shown } from "../kernel/text.ts";

const MOST_OPTIONS = 1_000_000;

/** What Tab offers for an operand or an option's value. */
export type Completion = "path" | "folder" | "command" | "variable" | "signal" | "none" | readonly string[];

export interface OptionSpec {
  readonly help: string;
  /** What the usage line calls its value. Without one, the option takes none. */
  readonly value?: string;
  readonly completes?: Completion;
}

/** The command line that a command takes. */
export interface Syntax {
  readonly name: string;
  /** By their letters. */
  readonly options?: Readonly<Record<string, OptionSpec>>;
  /** As the usage line shows them, such as "NAME [WORD…]". How many are allowed is read from this too. */
  readonly operands?: string;
  /** Default: "path". */
  readonly completes?: Completion;
  /** Whether the first operand ends the options. Otherwise they may follow operands, up to a "--". */
  readonly optionsComeFirst?: boolean;
  /** Rewrites an irregular form, such as `kill -9` or `head -5`, into declared options. */
  normalize?(args: readonly string[]): readonly string[];
  /** For a command such as `echo` or `test`, where every argument is an operand. */
  readonly takesNoOptions?: boolean;
  /** Replaces the usage line that would be made from the above. */
  readonly usage?: string;
}

/** Wrong use of a command. It is shown with the usage line, and the status is 2. */
export class UsageError extends Error {}

/** The options that were given, in order. */
export class Options {
  constructor(readonly given: readonly (readonly [letter: string, value: string])[]) {}

  has(letter: string): boolean {
    return this.given.some(([given]) => given === letter);
  }

  /** The last value given. */
  value(letter: string): string | undefined {
    return this.given.findLast(([given]) => given === letter)?.[1];
  }

  /** Of options that override each other, the one that was given last. */
  lastOf(letters: string): Options["given"][number] | undefined {
    return this.given.findLast(([given]) => letters.includes(given));
  }

  values(letter: string): string[] {
    return this.given.filter(([given]) => given === letter).map(([, value]) => value);
  }
}

export function parseArguments(syntax: Syntax, args: readonly string[]): { options: Options; operands: string[] } {
  const words = syntax.normalize?.(args) ?? args;
  const given: [string, string][] = [];
  const operands: string[] = [];
  let inOptions = !syntax.takesNoOptions;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (!inOptions || !isOption(syntax, word)) {
      operands.push(word);
      if (syntax.optionsComeFirst) inOptions = false;
    } else if (word === "--") inOptions = false;
    else {
      const letters = [...word];
      for (let at = 1; at < letters.length; at++) {
        if (given.length >= MOST_OPTIONS) throw new UsageError(`options are over the limit of ${MOST_OPTIONS}`);
        const letter = letters[at];
        const { value } = specOf(syntax, letter, word);
        if (value === undefined) {
          given.push([letter, ""]);
          continue;
        }
        const text = at + 1 < letters.length ? letters.slice(at + 1).join("") : words[++index];
        if (text === undefined) throw new UsageError(`-${letter} needs a value, ${value}`);
        given.push([letter, text]);
        break;
      }
    }
  }
  checkCount(syntax.operands ?? "", operands);
  return { options: new Options(given), operands };
}

/** A negative number is an operand, unless its digit is a declared option. */
function isOption({ options = {} }: Syntax, word: string): boolean {
  return word.length > 1 && word[0] === "-" && (!/^-\.?\d/.test(word) || Object.hasOwn(options, word[1]));
}

function specOf({ options = {} }: Syntax, letter: string, word: string): OptionSpec {
  if (Object.hasOwn(options, letter)) return options[letter];
  const meant = word.startsWith("--") ? nearest(word, ["--help"]) : undefined;
  const unknown = shown(word.startsWith("--") ? word : `-${letter}`);
  throw new UsageError(`unknown option ${unknown}${meant ? `; did you mean ${meant}?` : ""}`);
}

/** Each word outside square brackets is needed, and "…" allows any number more. */
function checkCount(pattern: string, operands: readonly string[]): void {
  const needed = pattern.replace(/\[.*\]/, " ").split(" ").filter((word) => word !== "");
  if (operands.length < needed.length) throw new UsageError(`${needed[operands.length].replace("…", "")} is missing`);
  const most = pattern.includes("…") ? Infinity : pattern.split(" ").filter((word) => word !== "").length;
  if (operands.length > most) throw new UsageError(`unexpected argument ${shown(operands[most])}`);
}

/** Such as "setenv [-n] NAME [WORD…]". */
export function usageOf({ name, options = {}, operands, usage }: Syntax): string {
  const specs = Object.entries(options);
  const flags = specs.filter(([, { value }]) => value === undefined).map(([letter]) => letter).join("");
  const valued = specs.flatMap(([letter, { value }]) => value === undefined ? [] : `[-${letter} ${value}]`);
  return usage ?? [name, flags && `[-${flags}]`, ...valued, operands].filter((part) => part).join(" ");
}

/** Reads a number as C writes them: decimal, 0x for hex, or a leading 0 for octal. */
export function parseCNumber(what: string, text: string, most: number = Number.MAX_SAFE_INTEGER): number {
  const value = /^0[0-7]+$/.test(text)
    ? parseInt(text, 8)
    : /^(0|[1-9]\d*|0x[\da-f]+)$/i.test(text)
    ? Number(text)
    : NaN;
  if (value <= most) return value;
  const range = most < Number.MAX_SAFE_INTEGER ? ` from 0 to ${most > 0xffff ? `0x${most.toString(16)}` : most}` : "";
  throw new UsageError(`${what} must be a number${range}, such as 16 or 0x10, not ${shown(text)}`);
}

/** Reads a decimal whole number. */
export function parseWhole(what: string, text: string, least = 0, most: number = Number.MAX_SAFE_INTEGER): number {
  const value = /^[-+]?\d+$/.test(text) ? Number(text) : NaN;
  if (value >= least && value <= most) return value;
  const range = most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `from ${least} up`;
  throw new UsageError(`${what} must be a whole number ${range}, not ${shown(text)}`);
}
