// Reads one word: its quotes, and the expansions in it.
import { unescape } from "./escapes.ts";
import { type Mark, type Scanner, textBetween } from "./scanner.ts";
import type { Assignment, Node, Part, Word } from "./tree.ts";

/** Reads the commands of a substitution: up to a ")" that matches `opener`, or with none to the end. */
export type CommandReader = (scanner: Scanner, opener?: Mark) => Node;

/** The rules of the text around a part. */
interface Context {
  readonly quoted: boolean;
  /** The characters that end it. */
  readonly ends: string;
  /** The characters that a backslash protects. Without a list, all. */
  readonly escapes?: string;
  /** The quotes that open in it. */
  readonly quotes: string;
}

export const WORD_ENDS = " \t\n;&|<>()";

const BARE: Context = { quoted: false, ends: WORD_ENDS, quotes: "'\"" };
const DOUBLE_QUOTES: Context = { quoted: true, ends: '"', escapes: '$`"\\', quotes: "" };
const HERE_DOCUMENT: Context = { quoted: true, ends: "", escapes: "$`\\", quotes: "" };
const BRACES: Context = { quoted: false, ends: "}", quotes: "'\"" };
const QUOTED_BRACES: Context = { quoted: true, ends: "}", escapes: '$`"\\}', quotes: '"' };
const ARITHMETIC: Context = { quoted: true, ends: "()", escapes: '$`"\\', quotes: '"' };

const SPECIAL_PARAMETERS = "@*#?-$!";

export class WordReader {
  constructor(private readonly scanner: Scanner, private readonly readCommands: CommandReader) {}

  word(): Word {
    return this.#parts(BARE, []);
  }

  /** All the rest of the text, as the body of a here-document. */
  document(): Word {
    return this.#parts(HERE_DOCUMENT, []);
  }

  /** The word after "<<", in which quotes count and nothing expands. */
  delimiter(): { text: string; quoted: boolean } {
    const { scanner } = this;
    let text = "";
    let quoted = false;
    while (!WORD_ENDS.includes(scanner.peek())) {
      const start = scanner.mark();
      const character = scanner.take();
      quoted ||= "\\'\"".includes(character);
      if (character === "'") text += this.#rawUntil("'", start, false);
      else if (character === '"') text += this.#rawUntil('"', start, true).replace(/\\([$`"\\])/g, "$1");
      else text += character === "\\" ? scanner.take() : character;
    }
    return { text, quoted };
  }

  #parts(context: Context, parts: Part[]): Part[] {
    const { scanner } = this;
    const { quoted, ends, quotes } = context;
    const stops = `${ends}${quotes}~$\`\\`;
    for (let next = scanner.peek(); next !== "" && !ends.includes(next); next = scanner.peek()) {
      if (next === "\n" || !stops.includes(next)) {
        addText(parts, next === "\n" ? scanner.take() : scanner.takeUntil(stops), quoted);
        continue;
      }
      const start = scanner.startPiece();
      scanner.take();
      if (next === "~") addText(parts, next, quoted);
      else if (next === "\\") this.#escape(context, parts);
      else if (next === "'") addText(parts, this.#rawUntil("'", start, false), true);
      else if (next === '"') this.#doubleQuotes(start, parts);
      else if (next === "`") parts.push(this.#backquotes(start, context));
      else this.#dollar(start, quoted, parts);
    }
    return parts;
  }

  #escape({ escapes }: Context, parts: Part[]): void {
    const next = this.scanner.peekRaw();
    addText(parts, next !== "" && (escapes?.includes(next) ?? true) ? this.scanner.take() : "\\", true);
  }

  /** Takes the text up to `closer` as it stands. */
  #rawUntil(closer: string, start: Mark, hasEscapes: boolean): string {
    const { scanner } = this;
    for (let text = "";;) {
      text += scanner.takeUntil(`${closer}\\`);
      const next = scanner.take();
      if (next === closer) return text;
      if (next === "") scanner.failUnclosed(closer, start);
      text += next === "\\" && hasEscapes ? next + scanner.take() : next;
    }
  }

  #doubleQuotes(start: Mark, parts: Part[]): void {
    // Only quotes that are empty add an empty text: "$@" must be able to make no field at all.
    if (this.scanner.peek() === '"') addText(parts, "", true);
    this.#parts(DOUBLE_QUOTES, parts);
    if (!this.scanner.skip('"')) this.scanner.failUnclosed('"', start);
  }

  #backquotes(start: Mark, { quoted }: Context): Part {
    const text = this.#rawUntil("`", start, true).replace(quoted ? /\\([$`\\"])/g : /\\([$`\\])/g, "$1");
    const body = this.scanner.nested(() => this.readCommands(this.scanner.within(text, start)));
    return { kind: "substitution", body, quoted };
  }

  #dollar(start: Mark, quoted: boolean, parts: Part[]): void {
    const { scanner } = this;
    if (scanner.skip("{")) parts.push(scanner.nested(() => this.#braces(start, quoted)));
    else if (scanner.skip("(")) {
      parts.push(
        scanner.nested(() =>
          scanner.skip("(")
            ? { kind: "arithmetic", expression: this.#arithmetic(start), quoted }
            : { kind: "substitution", body: this.readCommands(scanner, start), quoted }
        ),
      );
    } else if (!quoted && scanner.skip("'")) {
      addText(parts, unescape(this.#rawUntil("'", start, true), "quote").text.split("\0")[0], true);
    } else {
      const name = /\d/.test(scanner.peek()) ? scanner.take() : this.#name();
      if (name === "") addText(parts, "$", quoted);
      else parts.push({ kind: "parameter", name, operator: "", word: [], quoted });
    }
  }

  #name(): string {
    const { scanner } = this;
    const first = scanner.peek();
    if (first !== "" && SPECIAL_PARAMETERS.includes(first)) return scanner.take();
    const allowed = /\d/.test(first) ? /\d/ : /\w/;
    let name = "";
    while (allowed.test(scanner.peek())) name += scanner.takeWhile(allowed);
    return name;
  }

  #braces(start: Mark, quoted: boolean): Part {
    const { scanner } = this;
    let name = this.#name();
    let operator: string | undefined;
    if (name === "#" && /[\w@*#?$!-]/.test(scanner.peek())) {
      // "${#-}" is a length, but in "${#-word}" the "-" is an operator.
      const inner = this.#name();
      if (scanner.peek() === "}") [name, operator] = [inner, "length"];
      else if (inner === "#" || inner === "-" || inner === "?") operator = inner;
      else name = "";
    }
    operator ??= this.#operator();
    const isPattern = operator !== undefined && /^[#%]/.test(operator);
    const word = this.#parts(quoted && !isPattern ? QUOTED_BRACES : BRACES, []);
    if (!scanner.skip("}")) scanner.failUnclosed("${", start);
    if (name === "" || operator === undefined) return { kind: "bad", text: textBetween(start, scanner.mark()) };
    return { kind: "parameter", name, operator, word: withTildes(word), quoted };
  }

  #operator(): string | undefined {
    const { scanner } = this;
    const first = scanner.peek();
    if (first === "}") return "";
    if (first === "#" || first === "%") return scanner.take() + (scanner.skip(first) ? first : "");
    const colon = scanner.skip(":") ? ":" : "";
    return /[-=?+]/.test(scanner.peek()) ? colon + scanner.take() : undefined;
  }

  #arithmetic(start: Mark): Word {
    const { scanner } = this;
    const parts: Part[] = [];
    for (let open = 0;;) {
      this.#parts(ARITHMETIC, parts);
      const bracket = scanner.take();
      if (bracket === ")" && open === 0 && scanner.skip(")")) return parts;
      if (scanner.peek() === "") scanner.failUnclosed("$((", start);
      open += bracket === "(" ? 1 : -1;
      if (open < 0) scanner.fail('"$((" must end with "))"; for a subshell, write "$( ("', start);
      addText(parts, bracket, true);
    }
  }
}

function addText(parts: Part[], text: string, quoted: boolean): void {
  const last = parts.at(-1);
  if (last?.kind !== "text" || last.quoted !== quoted) parts.push({ kind: "text", text, quoted });
  else parts[parts.length - 1] = { kind: "text", text: last.text + text, quoted };
}

/** Finds the tildes that stand for a home folder: at the start, and in an assignment after each colon too. */
export function withTildes(word: Word, isAssignment = false): Word {
  if (!word.some((part) => part.kind === "text" && part.text.includes("~"))) return word;
  return word.flatMap((part, index): Part | Part[] => {
    if (part.kind !== "text" || part.quoted) return part;
    // A name that runs into the next part is not a name.
    const [before, after] = [index > 0 ? "\0" : "", index < word.length - 1 ? "\0" : ""];
    const pieces = (before + part.text + after).split(
      isAssignment ? /(?<=^|:)~([\w.-]*)(?=[/:]|$)/ : /^~([\w.-]*)(?=\/|$)/,
    );
    return pieces.flatMap((piece, at): Part[] => {
      const text = piece.replaceAll("\0", "");
      return at % 2 === 1 ? [{ kind: "tilde", user: piece }] : text === "" ? [] : [{ ...part, text }];
    });
  });
}

/** The word as NAME=VALUE, if it has that shape. */
export function asAssignment(word: Word): Assignment | undefined {
  const [first] = word;
  if (first?.kind !== "text" || first.quoted) return undefined;
  const name = /^[A-Za-z_]\w*(?==)/.exec(first.text)?.[0];
  if (name === undefined) return undefined;
  const text = first.text.slice(name.length + 1);
  return { name, value: withTildes(text === "" ? word.slice(1) : word.with(0, { ...first, text }), true) };
}
