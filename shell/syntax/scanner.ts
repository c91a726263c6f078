// The characters of shell text, with their positions. An alias's text is laid in front of what is still to come.

/** How deep brackets, quotes and compound commands may lie in each other. */
export const DEEPEST_NESTING = 250;
/** How much text aliases may add to one command, since each alias can double it. */
const MOST_ALIAS_TEXT = 1_000_000;
/** How many words, operators, quotes and expansions one command may have, with all the commands inside it. */
const MOST_PIECES = 1_000_000;

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** "incomplete" text may be right once more of it has come. */
export type Fault = "wrong" | "incomplete" | "limit";

export class ParseError extends Error {
  constructor(reason: string, readonly file: string, readonly position: Position, readonly fault: Fault) {
    super(
      `${file || "rtsh"}:${position.line}:${position.column}: ${fault === "limit" ? "" : "syntax error: "}${reason}`,
    );
  }
}

export interface Source {
  readonly file: string;
  readonly text: string;
  /** The number of its first line. Default 1. */
  readonly line?: number;
  /** Gives the next whole line once `text` is used up. */
  more?(): string | undefined;
  /** More may yet be typed, so a here-document or a continued line can't end with the text. */
  readonly isOpen?: boolean;
  alias?(name: string): string | undefined;
}

interface Chunk {
  text: string;
  at: number;
  /** The aliases that it came from, which it may not use again. */
  readonly aliases: readonly string[];
}

/** A point in the text. */
export interface Mark extends Position, Readonly<Chunk> {}

export class Scanner {
  /** An alias that ends in a blank has just ended, so the next word may be an alias too. */
  followsBlankAlias = false;
  /** If the text ends in a run of whole commands, where they begin. It can go on in the same ways without them. */
  spareFrom: number | undefined;
  /** The deepest nesting of the present command. */
  deepest = 0;
  #depth = 0;
  /** What the present command has used up, shared with the scanners `within` this one. */
  #used = { aliasText: 0, pieces: 0 };
  #line: number;
  #column = 1;
  #chunk: Chunk;
  readonly #setAside: Chunk[] = [];

  constructor(readonly source: Source) {
    this.#chunk = { text: source.text, at: 0, aliases: [] };
    this.#line = source.line ?? 1;
  }

  /** A scanner for text that was cut out of this one's, such as a here-document. */
  within(text: string, { line }: Position): Scanner {
    const inner = new Scanner({ file: this.source.file, alias: this.source.alias, text, line });
    inner.#depth = this.#depth;
    inner.#used = this.#used;
    return inner;
  }

  startCommand(): void {
    this.deepest = this.#used.aliasText = this.#used.pieces = 0;
  }

  mark(): Mark {
    const { text, at, aliases } = this.#chunk;
    return { line: this.#line, column: this.#column, text, at, aliases };
  }

  /** Marks the start of a token, a quote or an expansion, each of which takes room in the tree. */
  startPiece(): Mark {
    if (++this.#used.pieces > MOST_PIECES) {
      this.fail(`a command is longer than the limit of ${MOST_PIECES} words and operators`, this.mark(), "limit");
    }
    return this.mark();
  }

  /** The next character as it stands, or "" at the end. */
  peekRaw(): string {
    while (this.#chunk.at >= this.#chunk.text.length) if (!this.#nextChunk()) return "";
    return this.#chunk.text[this.#chunk.at];
  }

  /** The next character, after any backslash-newline pairs. */
  peek(): string {
    while (this.peekRaw() === "\\" && this.#chunk.text[this.#chunk.at + 1] === "\n") {
      this.take();
      this.take();
      if (this.source.isOpen && this.peekRaw() === "") {
        this.fail("the last line is continued", this.mark(), "incomplete");
      }
    }
    return this.peekRaw();
  }

  /** Takes the next character as it stands. */
  take(): string {
    const character = this.peekRaw();
    if (character !== "") this.#advance(character);
    return character;
  }

  skip(character: string): boolean {
    return this.peek() === character && this.take() !== "";
  }

  /** Takes the characters from here on that are not among `stops`, up to the end of the line. */
  takeUntil(stops: string): string {
    this.peekRaw();
    const { text, at } = this.#chunk;
    let end = at;
    if (stops === "") end = (text.indexOf("\n", at) + 1 || text.length + 1) - 1;
    else while (end < text.length && text[end] !== "\n" && !stops.includes(text[end])) end++;
    return this.#advance(text.slice(at, end));
  }

  /** Takes the characters from here on that `allowed` matches. It must not match a newline. */
  takeWhile(allowed: RegExp): string {
    const { text, at } = this.#chunk;
    let end = at;
    while (end < text.length && allowed.test(text[end])) end++;
    return this.#advance(text.slice(at, end));
  }

  pushAlias(name: string, text: string, from: Mark): void {
    this.#used.aliasText += text.length + from.aliases.length + 1;
    if (this.#used.aliasText > MOST_ALIAS_TEXT) {
      this.fail(`aliases add more than the limit of ${MOST_ALIAS_TEXT} characters`, from, "limit");
    }
    this.#setAside.push(this.#chunk);
    this.#chunk = { text, at: 0, aliases: [...from.aliases, name] };
  }

  /** Reads something that lies inside what is being read. */
  nested<T>(read: () => T): T {
    if (++this.#depth > DEEPEST_NESTING) {
      this.fail(`nesting is deeper than the limit of ${DEEPEST_NESTING}`, this.mark(), "limit");
    }
    this.deepest = Math.max(this.deepest, this.#depth);
    const result = read();
    this.#depth--;
    return result;
  }

  fail(reason: string, { line, column }: Position, fault: Fault = "wrong"): never {
    throw new ParseError(reason, this.source.file, { line, column }, fault);
  }

  /** The text has ended inside something that began at `start`. */
  failUnclosed(opener: string, start: Position): never {
    this.fail(`this ${opener} is never closed`, start, "incomplete");
  }

  #advance(text: string): string {
    this.#chunk.at += text.length;
    if (this.#setAside.length > 0) return text;
    if (text === "\n") this.#line++;
    this.#column = text === "\n" ? 1 : this.#column + text.length;
    return text;
  }

  #nextChunk(): boolean {
    const outer = this.#setAside.pop();
    if (outer !== undefined) {
      this.followsBlankAlias ||= /[ \t]$/.test(this.#chunk.text);
      this.#chunk = outer;
      return true;
    }
    const text = this.source.more?.();
    if (text !== undefined) this.#chunk = { text, at: 0, aliases: [] };
    return text !== undefined;
  }
}

/** The text between two marks, or as much of it as came in one piece with the first. */
export function textBetween(start: Mark, end: Mark): string {
  return start.text.slice(start.at, end.at >= start.at && end.text === start.text ? end.at : undefined);
}
