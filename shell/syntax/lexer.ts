// Cuts shell text into tokens, one ahead of the parser. It also replaces aliases and reads here-documents.
import type { Mark, Scanner } from "./scanner.ts";
import { plainText, type Redirection, type Word } from "./tree.ts";
import { type CommandReader, WORD_ENDS, WordReader } from "./words.ts";

export interface Token {
  /** A "descriptor" is the number before a redirection. A newline is an operator. */
  readonly kind: "word" | "descriptor" | "operator" | "end";
  /** Empty for a word that has quoting or expansions, which can't be a reserved word. */
  readonly text: string;
  readonly word: Word;
  readonly start: Mark;
  /** It comes after an alias that ends in a blank. */
  readonly mayBeAlias: boolean;
}

export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  "! { } case do done elif else esac fi for if in then until while".split(" "),
);

const OPERATORS: ReadonlySet<string> = new Set("&& || ;; ;& << <<- >> <& >& <> >|".split(" "));

interface PendingDocument {
  readonly redirection: Redirection;
  readonly delimiter: string;
  readonly quoted: boolean;
  readonly stripsTabs: boolean;
  readonly start: Mark;
}

export class Lexer {
  /** The here-documents whose bodies follow the present line. */
  readonly pending: PendingDocument[] = [];
  readonly #words: WordReader;
  #next: Token | undefined;

  constructor(private readonly scanner: Scanner, private readonly readCommands: CommandReader) {
    this.#words = new WordReader(scanner, readCommands);
  }

  peek(): Token {
    return this.#next ??= this.#read();
  }

  take(): Token {
    const token = this.peek();
    this.#next = undefined;
    return token;
  }

  /** Replaces the next token with its alias's text, if it has one. */
  replaceAlias(): boolean {
    const { kind, text, start } = this.peek();
    if (kind !== "word" || text === "" || RESERVED_WORDS.has(text) || start.aliases.includes(text)) return false;
    const replacement = this.scanner.source.alias?.(text);
    if (replacement === undefined) return false;
    this.take();
    this.scanner.pushAlias(text, replacement, start);
    return true;
  }

  /** Reads the word after "<<" or "<<-", which has just been taken. */
  hereDocument(fd: number, { text: operator, start }: Token): Redirection {
    this.#skipBlanks();
    const { text: delimiter, quoted } = this.#words.delimiter();
    if (delimiter === "" && !quoted) this.scanner.fail(`"${operator}" needs a word that ends the here-document`, start);
    const redirection: Redirection = { fd, operator: "<<", target: [] };
    this.pending.push({ redirection, delimiter, quoted, stripsTabs: operator === "<<-", start });
    return redirection;
  }

  #skipBlanks(): void {
    const { scanner } = this;
    while (scanner.skip(" ") || scanner.skip("\t"));
    if (scanner.peek() === "#") scanner.takeUntil("");
  }

  #read(): Token {
    const { scanner } = this;
    this.#skipBlanks();
    const first = scanner.peek();
    const start = scanner.startPiece();
    const mayBeAlias = scanner.followsBlankAlias;
    scanner.followsBlankAlias = false;
    if (!WORD_ENDS.includes(first)) {
      const word = this.#words.word();
      const text = plainText(word) ?? "";
      const next = scanner.peek();
      const isDescriptor = (next === "<" || next === ">") && /^\d+$/.test(text);
      return { kind: isDescriptor ? "descriptor" : "word", text, word, start, mayBeAlias };
    }
    let text = scanner.take();
    if (text === "\n" || text === "") this.pending.splice(0).forEach((document) => this.#readBody(document));
    else while (scanner.peek() !== "" && OPERATORS.has(text + scanner.peek())) text += scanner.take();
    return { kind: text === "" ? "end" : "operator", text, word: [], start, mayBeAlias };
  }

  #readBody({ redirection, delimiter, quoted, stripsTabs, start }: PendingDocument): void {
    const { scanner } = this;
    const bodyStart = scanner.mark();
    let text = "";
    for (let isContinued = false;;) {
      if (scanner.peekRaw() === "") {
        if (scanner.source.isOpen) scanner.failUnclosed("here-document", start);
        break;
      }
      while (stripsTabs && !isContinued && scanner.peekRaw() === "\t") scanner.take();
      const line = scanner.takeUntil("");
      const newline = scanner.take();
      if (line === delimiter && !isContinued) break;
      text += line + newline;
      isContinued = !quoted && endsInEscape(line);
    }
    redirection.target = quoted
      ? [{ kind: "text", text, quoted }]
      : new WordReader(scanner.within(text, bodyStart), this.readCommands).document();
  }
}

/** Whether a line ends in a backslash that is not itself escaped. */
function endsInEscape(line: string): boolean {
  let count = 0;
  while (line[line.length - 1 - count] === "\\") count++;
  return count % 2 === 1;
}
