// The grammar of POSIX sh, by recursive descent. It gives one line's commands at a time, since a line may define an
// alias that the next one uses.
import { shown } from "../../kernel/text.ts";
import { Lexer, RESERVED_WORDS, type Token } from "./lexer.ts";
import { type Mark, type Scanner, textBetween } from "./scanner.ts";
import {
  type Assignment,
  type Branch,
  type CaseItem,
  isName,
  type Node,
  type Place,
  type Redirection,
  type Word,
} from "./tree.ts";
import { asAssignment, withTildes, WordReader } from "./words.ts";

/** The commands of one line, with the lines that continue it. */
export interface Line {
  readonly body: Node;
  readonly text: string;
  /** How deep its commands lie in each other. */
  readonly nesting: number;
}

const CLOSERS: ReadonlySet<string> = new Set("} ) ;; ;& do done elif else esac fi then".split(" "));
const NOTHING: Node = { kind: "list", items: [] };
const ALL_ARGUMENTS: Word = [{ kind: "parameter", name: "@", operator: "", word: [], quoted: true }];

export class Parser {
  readonly #lexer: Lexer;

  constructor(private readonly scanner: Scanner) {
    this.#lexer = new Lexer(scanner, this.#readInner.bind(this));
  }

  /** Gives nothing at the end. It reads no further than the line's own newline and here-documents. */
  line(): Line | undefined {
    const { scanner } = this;
    scanner.startCommand();
    const start = scanner.mark();
    if (this.#first().kind === "end") return undefined;
    const items: Node[] = [];
    while (!this.#atLineEnd(this.#first()) && this.#item(items));
    if (!this.#atLineEnd(this.#lexer.peek())) this.#unexpected();
    this.#lexer.take();
    return { body: listOf(items), text: textBetween(start, scanner.mark()), nesting: scanner.deepest };
  }

  /** All the rest of the text, as the body of a here-document. */
  document(): Word {
    return new WordReader(this.scanner, this.#readInner.bind(this)).document();
  }

  #readInner(scanner: Scanner, opener?: Mark): Node {
    const inner = new Parser(scanner);
    const body = inner.#list(true);
    if (opener !== undefined) inner.#expect(")", { text: "$(", start: opener });
    else if (inner.#lexer.peek().kind !== "end") inner.#unexpected();
    for (const document of inner.#lexer.pending) this.#lexer.pending.push(document);
    return body;
  }

  #atLineEnd({ kind, text }: Token): boolean {
    return kind === "end" || text === "\n";
  }

  /** The token that starts a command, after any aliases. */
  #first(): Token {
    while (this.#lexer.replaceAlias());
    return this.#lexer.peek();
  }

  #skip(text: string): boolean {
    return this.#lexer.peek().text === text && this.#lexer.take() !== undefined;
  }

  #skipNewlines(): void {
    while (this.#skip("\n"));
  }

  /** The token that starts a command, on this line or a later one. */
  #firstOnAnyLine(): Token {
    while (this.#first().text === "\n") this.#lexer.take();
    return this.#lexer.peek();
  }

  #unexpected(hint = ""): never {
    const { kind, text, start } = this.#lexer.peek();
    const what = kind === "end" ? "end of text" : text === "\n" ? "end of line" : text === "" ? "word" : shown(text);
    this.scanner.fail(`unexpected ${what}${hint}`, start, kind === "end" ? "incomplete" : "wrong");
  }

  #expect(text: string, opener: Pick<Token, "text" | "start">): void {
    if (!this.#skip(text)) this.#unexpected(`; the "${opener.text}" of line ${opener.start.line} needs "${text}"`);
  }

  #word(what: string): Word {
    if (this.#lexer.peek().kind !== "word") {
      if (this.#lexer.peek().kind === "end") this.scanner.fail(`${what} is missing`, this.#lexer.peek().start);
      this.#unexpected(`; ${what} is missing`);
    }
    return withTildes(this.#lexer.take().word);
  }

  #placeOf({ start }: Token): Place {
    return { file: this.scanner.source.file, line: start.line };
  }

  #list(mayBeEmpty = false): Node {
    const items: Node[] = [];
    let spareFrom: number | undefined;
    for (let token = this.#firstOnAnyLine(); token.kind !== "end" && !CLOSERS.has(token.text);) {
      if (items.length > 0) spareFrom ??= this.#cutBefore(token);
      if (!this.#item(items) && this.#lexer.peek().text !== "\n") break;
      token = this.#firstOnAnyLine();
    }
    this.#noteSpare(spareFrom);
    if (items.length === 0 && !mayBeEmpty) this.#unexpected("; a command is missing");
    return listOf(items);
  }

  /** Where the text could be cut off before a token, unless that would split an alias or lose a here-document. */
  #cutBefore({ start }: Token): number | undefined {
    return start.aliases.length === 0 && this.#lexer.pending.length === 0 ? start.at : undefined;
  }

  #noteSpare(from: number | undefined): void {
    if (this.#lexer.peek().kind === "end") this.scanner.spareFrom ??= from;
  }

  /** Adds a command, and says whether a ";" or "&" followed it. */
  #item(items: Node[]): boolean {
    const { start } = this.#lexer.peek();
    const body = this.#logic();
    const next = this.#lexer.peek();
    items.push(next.text === "&" ? { kind: "background", body, text: textBetween(start, next.start).trim() } : body);
    return this.#skip("&") || this.#skip(";");
  }

  #logic(): Node {
    const items = [this.#pipeline()];
    const operators: string[] = [];
    while (this.#lexer.peek().text === "&&" || this.#lexer.peek().text === "||") {
      operators.push(this.#lexer.take().text);
      this.#firstOnAnyLine();
      items.push(this.#pipeline());
    }
    return items.length === 1 ? items[0] : { kind: "logic", items, operators };
  }

  #pipeline(): Node {
    const isNegated = this.#skip("!");
    const stages = [this.#command()];
    while (this.#skip("|")) {
      this.#firstOnAnyLine();
      stages.push(this.#command());
    }
    const body: Node = stages.length === 1 ? stages[0] : { kind: "pipeline", stages };
    return isNegated ? { kind: "not", body } : body;
  }

  #command(): Node {
    const first = this.#first();
    if (first.text !== "(" && !RESERVED_WORDS.has(first.text)) return this.#simple(first);
    const body = this.scanner.nested(() => this.#compound(first));
    const redirections: Redirection[] = [];
    while (this.#redirection(redirections));
    return redirections.length === 0 ? body : { kind: "redirected", body, redirections, place: this.#placeOf(first) };
  }

  #compound(opener: Token): Node {
    if (this.#skip("{")) return this.#listUpTo("}", opener);
    if (this.#skip("(")) return { kind: "subshell", body: this.#listUpTo(")", opener) };
    if (this.#skip("if")) return this.#if(opener);
    if (this.#skip("for")) return this.#for(opener);
    if (this.#skip("case")) return this.#case(opener);
    if (!this.#skip("while") && !this.#skip("until")) this.#unexpected();
    const condition = this.#listUpTo("do", opener);
    return { kind: "while", condition, body: this.#listUpTo("done", opener), until: opener.text === "until" };
  }

  #listUpTo(closer: string, opener: Token): Node {
    const list = this.#list();
    this.#expect(closer, opener);
    return list;
  }

  #if(opener: Token): Node {
    const branches: Branch[] = [];
    do branches.push({ condition: this.#listUpTo("then", opener), body: this.#list() }); while (this.#skip("elif"));
    const otherwise = this.#skip("else") ? this.#list() : NOTHING;
    this.#expect("fi", opener);
    return { kind: "if", branches, otherwise };
  }

  #for(opener: Token): Node {
    const name = this.#lexer.peek().text;
    if (!isName(name)) this.#unexpected('; "for" needs a variable\'s name');
    this.#lexer.take();
    this.#skipNewlines();
    const words: Word[] = [];
    if (!this.#skip("in")) words.push(ALL_ARGUMENTS);
    else while (this.#lexer.peek().kind === "word") words.push(withTildes(this.#lexer.take().word));
    this.#skip(";");
    this.#skipNewlines();
    this.#expect("do", opener);
    return { kind: "for", name, words, body: this.#listUpTo("done", opener), place: this.#placeOf(opener) };
  }

  #case(opener: Token): Node {
    const subject = this.#word('the word after "case"');
    this.#skipNewlines();
    this.#expect("in", opener);
    const items: CaseItem[] = [];
    let spareFrom: number | undefined;
    for (let hasMore = true; hasMore;) {
      this.#skipNewlines();
      this.#noteSpare(spareFrom ??= this.#cutBefore(this.#lexer.peek()));
      if (this.#lexer.peek().text === "esac" || this.#lexer.peek().kind === "end") break;
      this.#skip("(");
      const patterns: Word[] = [];
      do patterns.push(this.#word("a pattern")); while (this.#skip("|"));
      this.#expect(")", opener);
      const body = this.#list(true);
      const fallsThrough = this.#skip(";&");
      items.push({ patterns, body, fallsThrough });
      hasMore = fallsThrough || this.#skip(";;");
    }
    this.#expect("esac", opener);
    return { kind: "case", subject, items, place: this.#placeOf(opener) };
  }

  #simple(first: Token): Node {
    const lexer = this.#lexer;
    const assignments: Assignment[] = [];
    const words: Word[] = [];
    const redirections: Redirection[] = [];
    for (;;) {
      if (this.#redirection(redirections)) continue;
      if (words.length === 0 || lexer.peek().mayBeAlias) { while (lexer.replaceAlias()); }
      if (lexer.peek().kind !== "word") {
        if (this.#redirection(redirections)) continue;
        break;
      }
      const { word } = lexer.take();
      const assignment = words.length === 0 ? asAssignment(word) : undefined;
      if (assignment !== undefined) assignments.push(assignment);
      else words.push(withTildes(word));
    }
    const count = assignments.length + words.length + redirections.length;
    if (count === 0) this.#unexpected(lexer.peek().kind === "end" ? "; a command is missing" : "");
    if (count === 1 && words.length === 1 && lexer.peek().text === "(") return this.#function(first);
    return { kind: "simple", assignments, words, redirections, place: this.#placeOf(first) };
  }

  #function({ text: name, start }: Token): Node {
    const opener = this.#lexer.take();
    this.#expect(")", opener);
    if (!/^[^/=]+$/.test(name)) this.scanner.fail("a function can't have this name", start);
    this.#firstOnAnyLine();
    const body = this.scanner.nested(() => this.#command());
    return { kind: "function", name, body, nesting: this.scanner.deepest };
  }

  /** Adds the redirection that comes next, if one does. */
  #redirection(redirections: Redirection[]): boolean {
    const lexer = this.#lexer;
    const { kind, text } = lexer.peek();
    if (kind !== "descriptor" && (kind !== "operator" || (text[0] !== "<" && text[0] !== ">"))) return false;
    const fd = kind === "descriptor" ? Number(lexer.take().text) : text[0] === "<" ? 0 : 1;
    const token = lexer.take();
    const operator = token.text as Redirection["operator"];
    redirections.push(
      operator.startsWith("<<")
        ? lexer.hereDocument(fd, token)
        : { fd, operator, target: this.#word(`the word after "${operator}"`) },
    );
    return true;
  }
}

function listOf(items: Node[]): Node {
  return items.length === 1 ? items[0] : { kind: "list", items };
}
