// POSIX regular expressions, basic and extended, from a byte string to a tree.
// The usual extensions are there too: \+ \? \| in a basic one, and \w \W \s \S \b \B \< \> in both.
import { byteRange, classMembers } from "../characters.ts";

/** A pattern that is wrong, too large or too slow. */
export class PatternError extends Error {}

const RE_DUP_MAX = 32_767;
const DEEPEST_NESTING = 200;

/** A 1 for each byte that belongs to it. */
export type ByteSet = Uint8Array;
export type Assertion =
  | "start"
  | "end"
  | "edge"
  | "no edge"
  | "word start"
  | "word end"
  | "after no word"
  | "before no word";

export type Tree =
  | { readonly kind: "byte"; readonly set: ByteSet }
  | { readonly kind: "assert"; readonly assertion: Assertion }
  | { readonly kind: "sequence"; readonly items: readonly Tree[] }
  | { readonly kind: "either"; readonly options: readonly Tree[] }
  | { readonly kind: "repeat"; readonly body: Tree; readonly least: number; readonly most: number }
  | { readonly kind: "group"; readonly body: Tree; readonly number: number }
  | { readonly kind: "again"; readonly number: number };

export type Dialect = "basic" | "extended" | "fixed";

const ASSERTIONS: Readonly<Record<string, Assertion>> = {
  "\\b": "edge",
  "\\B": "no edge",
  "\\<": "word start",
  "\\>": "word end",
  "\\`": "start",
  "\\'": "end",
};
/** These are operators as they stand in an extended expression, and after a backslash in a basic one. */
const SWAPPED = "(){}|+?";
export const WORD_BYTES: readonly number[] = [...classMembers("alnum")!, 0x5f];

export class Parser {
  /** One tree for each literal byte, so that equal ones are identical. */
  readonly #literals = new Map<number, Tree>();
  #text = "";
  #at = 0;
  #groups = 0;
  #closed = new Set<number>();

  constructor(private readonly dialect: Dialect, private readonly ignoresCase: boolean) {}

  parse(text: string): Tree {
    if (this.dialect === "fixed") return { kind: "sequence", items: Array.from(text, (byte) => this.#literal(byte)) };
    this.#text = text;
    this.#at = this.#groups = 0;
    this.#closed.clear();
    return this.#alternatives(0);
  }

  /** The next token as an extended expression would spell it, so "(" is an operator and "\(" is not. */
  #peek(): string {
    const token = this.#text.substr(this.#at, this.#text[this.#at] === "\\" ? 2 : 1);
    if (this.dialect === "extended" || token === "" || !SWAPPED.includes(token.at(-1)!)) return token;
    return token.length === 2 ? token[1] : `\\${token}`;
  }

  #take(): string {
    const token = this.#peek();
    this.#at += this.#text[this.#at] === "\\" ? 2 : 1;
    return token;
  }

  #alternatives(depth: number): Tree {
    const options = [this.#sequence(depth)];
    while (this.#peek() === "|" && this.#take()) options.push(this.#sequence(depth));
    return options.length === 1 ? options[0] : { kind: "either", options };
  }

  #isAtBranchEnd(depth: number): boolean {
    const token = this.#peek();
    return token === "" || token === "|" || (token === ")" && depth > 0);
  }

  #sequence(depth: number): Tree {
    const items: Tree[] = [];
    for (let repeats = 0; !this.#isAtBranchEnd(depth);) {
      const last = items.at(-1);
      // With nothing to repeat, a basic expression's * is an ordinary character.
      const isLeading = last === undefined || (items.length === 1 && last.kind === "assert");
      const bounds = isLeading && this.dialect === "basic" ? undefined : this.#bounds();
      repeats = bounds ? repeats + 1 : 0;
      if (depth + repeats > DEEPEST_NESTING) throw new PatternError(`it nests more than ${DEEPEST_NESTING} deep`);
      if (bounds === undefined) items.push(this.#atom(depth, last === undefined));
      else if (last) items[items.length - 1] = { kind: "repeat", body: last, least: bounds[0], most: bounds[1] };
    }
    return { kind: "sequence", items };
  }

  #bounds(): [least: number, most: number] | undefined {
    const token = this.#peek();
    if (token === "*" || token === "+" || token === "?") {
      return [Number(this.#take() === "+"), token === "?" ? 1 : Infinity];
    }
    if (token !== "{") return undefined;
    const form = this.dialect === "basic" ? /\\\{(?=[\d,])(\d*)(?:(,)(\d*))?\\\}/y : /\{(?=[\d,])(\d*)(?:(,)(\d*))?\}/y;
    form.lastIndex = this.#at;
    const [whole, first, comma, last] = form.exec(this.#text) ?? [];
    if (whole === undefined && this.dialect === "extended") return undefined;
    const [least, most] = [Number(first), Number(comma ? last || Infinity : first)];
    if (!(least <= most)) throw new PatternError("a count in braces must be such as {3}, {3,} or {3,5}");
    if (Number(last || first) > RE_DUP_MAX) throw new PatternError(`a count may be at most ${RE_DUP_MAX}`);
    this.#at = form.lastIndex;
    return [least, most];
  }

  #atom(depth: number, isFirst: boolean): Tree {
    const token = this.#take();
    const isExtended = this.dialect === "extended";
    if (token === "(") return this.#group(depth + 1);
    if (token === "[") return this.#bracket();
    if (token === ".") return this.#byte([], true);
    if (token === "^" && (isExtended || isFirst)) return { kind: "assert", assertion: "start" };
    if (token === "$" && (isExtended || this.#isAtBranchEnd(depth))) return { kind: "assert", assertion: "end" };
    if (token === ")" && !isExtended) throw new PatternError("a \\) has no \\( before it");
    if (token === "\\") throw new PatternError("it ends in a backslash");
    if (Object.hasOwn(ASSERTIONS, token)) return { kind: "assert", assertion: ASSERTIONS[token] };
    if (/^\\w$/i.test(token)) return this.#byte(WORD_BYTES, token === "\\W");
    if (/^\\s$/i.test(token)) return this.#byte(classMembers("space")!, token === "\\S");
    if (!/^\\[1-9]$/.test(token)) return this.#literal(token.at(-1)!);
    if (!this.#closed.has(Number(token[1]))) throw new PatternError(`${token} refers to no group before it`);
    return { kind: "again", number: Number(token[1]) };
  }

  #group(depth: number): Tree {
    const number = ++this.#groups;
    const body = this.#alternatives(depth);
    if (this.#take() !== ")") throw new PatternError("a ( is not closed");
    this.#closed.add(number);
    return { kind: "group", body, number };
  }

  #bracket(): Tree {
    const isNegated = this.#text[this.#at] === "^";
    const members = new Set<number>();
    if (isNegated) this.#at++;
    do {
      const first = this.#bracketItem();
      const isRange = this.#text[this.#at] === "-" && this.#text[this.#at + 1] !== "]";
      if (isRange) this.#at++;
      const last = isRange ? this.#bracketItem() : first;
      if (isRange && (first.length > 1 || last.length > 1 || last[0] < first[0])) {
        throw new PatternError("a range in [ ] must run from a character to a later one");
      }
      for (const byte of isRange ? byteRange(first[0], last[0]) : first) members.add(byte);
    } while (this.#text[this.#at] !== "]");
    this.#at++;
    return this.#byte(members, isNegated);
  }

  /** A character, [:class:], [.c.] or [=c=]. */
  #bracketItem(): number[] {
    const text = this.#text;
    const mark = text[this.#at] === "[" && /[:.=]/.test(text[this.#at + 1]) ? text[this.#at + 1] : undefined;
    const end = mark ? text.indexOf(`${mark}]`, this.#at + 2) : this.#at;
    if (end < 0 || end >= text.length) throw new PatternError("a [ is not closed");
    if (mark === undefined) return [text.charCodeAt(this.#at++)];
    const name = text.slice(this.#at + 2, end);
    this.#at = end + 2;
    const members = mark === ":" ? classMembers(name) : name.length === 1 ? [name.charCodeAt(0)] : undefined;
    if (members === undefined) throw new PatternError("it names a class that doesn't exist");
    return members;
  }

  #literal(character: string): Tree {
    const byte = character.charCodeAt(0);
    if (!this.#literals.has(byte)) this.#literals.set(byte, this.#byte([byte], false));
    return this.#literals.get(byte)!;
  }

  #byte(members: Iterable<number>, isNegated: boolean): Tree {
    const set = new Uint8Array(256).fill(Number(isNegated));
    for (const byte of members) {
      set[byte] = Number(!isNegated);
      if (this.ignoresCase && (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a) set[byte ^ 0x20] = set[byte];
    }
    return { kind: "byte", set };
  }
}
