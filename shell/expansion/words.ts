// Compiles words to functions that expand them: to fields, to one text, or to a pattern.
import { shown } from "../../kernel/text.ts";
import { Unwinding } from "../errors.ts";
import { type Eventually, inOrder, then } from "../eventually.ts";
import type { Run, State } from "../state.ts";
import { runSubstitution } from "../subshells.ts";
import { type Node, type Part, plainText, type Word } from "../syntax/tree.ts";
import { asAssignment } from "../syntax/words.ts";
import { compileArithmetic, type Expression, HOLE } from "./arithmetic.ts";
import { type Integer, parseInteger, toDecimal } from "./integers.ts";
import { compileParameter, type Emit, emitterOf, type Expand, type Piece, refuse } from "./parameters.ts";
import { Pattern } from "./pattern.ts";
import { FieldSink, PatternSink, TextSink } from "./sinks.ts";

export type { Expand };

/** The commands whose NAME=VALUE arguments are expanded as assignments are. */
const DECLARATIONS: readonly (string | undefined)[] = ["export", "readonly", "local"];
const NO_HOLES: readonly Integer[] = [];

export class WordCompiler {
  /** `compileCommands` compiles the body of a substitution. */
  constructor(private readonly compileCommands: (body: Node) => Run) {}

  /** With `isCommand`, the first word names a command. */
  fields(words: readonly Word[], isCommand = false): Expand<string[]> {
    const name = isCommand ? words.find((word) => plainText(word) !== "command") : undefined;
    const isDeclaration = name !== undefined && DECLARATIONS.includes(plainText(name));
    const emit = inOrder(words.map((word) => this.#field(word, isDeclaration)));
    return (sh) => {
      const sink = new FieldSink(sh, words.length);
      const pending = emit(sh, sink);
      return pending ? then(pending, fieldsOf, sink) : sink.fields;
    };
  }

  text(word: Word): Expand<string> {
    const pieces = word.map((part) => this.#piece(part));
    return pieces.length === 1 && "value" in pieces[0] ? pieces[0].value : collect(join(word, pieces, false), TextSink);
  }

  pattern(word: Word): Expand<Pattern> {
    const text = collect(this.#word(word, false), PatternSink);
    const isFixed = word.every(({ kind }) => kind === "text");
    let last: Pattern | undefined;
    const parse = (source: string): Pattern => last?.source === source ? last : last = new Pattern(source);
    return (sh) => isFixed && last !== undefined ? last : then(text(sh), parse);
  }

  #field(word: Word, isDeclaration: boolean): Emit<FieldSink> {
    const assignment = isDeclaration ? asAssignment(word) : undefined;
    const parts: Word = assignment
      ? [{ kind: "text", text: `${assignment.name}=`, quoted: true }, ...assignment.value]
      : word;
    if (assignment !== undefined || word.every((part) => staysWhole(part, word))) {
      if (parts.every((part) => part.kind === "text")) {
        const constant = parts.map(({ text }) => text).join("");
        return (_, sink) => sink.add(constant);
      }
      const text = this.text(parts);
      return (sh, sink) => then(text(sh), addField, sink);
    }
    const emit = this.#word(word, false);
    return (sh, sink) => {
      const pending = emit(sh, sink);
      return pending ? then(pending, endWord, sink) : sink.separate();
    };
  }

  #word(word: Word, isOperand: boolean): Emit {
    return join(word, word.map((part) => this.#piece(part)), isOperand);
  }

  #piece(part: Part): Piece {
    switch (part.kind) {
      case "text": {
        const { text } = part;
        return { value: () => text };
      }
      case "tilde":
        return { value: (sh) => homeOf(sh, part.user) ?? `~${part.user}` };
      case "parameter":
        return compileParameter(part, {
          emit: () => this.#word(part.word, true),
          text: () => this.text(part.word),
          pattern: () => this.pattern(part.word),
        });
      case "substitution": {
        const body = this.compileCommands(part.body);
        return { value: (sh) => runSubstitution(sh, body) };
      }
      case "arithmetic":
        return { value: this.#arithmetic(part.expression) };
      case "bad":
        return { value: () => refuse(`bad substitution: ${shown(part.text)} is not a form that POSIX sh has`) };
    }
  }

  /** Parses once, with holes for the expansions. When one of those is not a number, the whole text is parsed anew. */
  #arithmetic(word: Word): Expand<string> {
    const template = word.map((part) => part.kind === "text" ? part.text : HOLE).join("");
    const expression = tryToCompile(template);
    const holes = word.filter((part) => part.kind !== "text").map((part) => this.text([part]));
    if (expression !== undefined && holes.length === 0) return (sh) => toDecimal(expression(sh, NO_HOLES));
    const evaluate = (texts: string[], sh: State): string => {
      const values = expression && toIntegers(texts);
      return toDecimal(values ? expression(sh, values) : compileArithmetic(filled(template, texts))(sh, NO_HOLES));
    };
    return (sh) => then(expandAll(holes, sh, new Array(holes.length), 0), evaluate, sh);
  }
}

function expandAll(holes: readonly Expand<string>[], sh: State, texts: string[], first: number): Eventually<string[]> {
  for (let index = first; index < holes.length; index++) {
    const text = holes[index](sh);
    if (typeof text !== "string") return expandRest(holes, sh, texts, index, text);
    texts[index] = text;
  }
  return texts;
}

async function expandRest(
  holes: readonly Expand<string>[],
  sh: State,
  texts: string[],
  index: number,
  text: Promise<string>,
): Promise<string[]> {
  texts[index] = await text;
  return expandAll(holes, sh, texts, index + 1);
}

function toIntegers(texts: readonly string[]): Integer[] | undefined {
  const values = new Array<Integer>(texts.length);
  for (let index = 0; index < texts.length; index++) {
    const value = parseInteger(texts[index]);
    if (value === undefined) return undefined;
    values[index] = value;
  }
  return values;
}

const fieldsOf = (_: void, sink: FieldSink): string[] => sink.fields;
const textOf = (_: void, sink: TextSink): string => sink.text;
const endWord = (_: void, sink: FieldSink): void => sink.separate();
const addField = (text: string, sink: FieldSink): void => sink.add(text);

/** Inside "${…}", the word's own text is part of what the expansion gives, so it is split too. */
function join(word: Word, pieces: readonly Piece[], isOperand: boolean): Emit {
  return inOrder(word.map((part, index): Emit => {
    if (part.kind === "text" && !part.quoted && !isOperand) return (_, sink) => sink.literal(part.text);
    return emitterOf(pieces[index], !("quoted" in part) || part.quoted);
  }));
}

function collect(emit: Emit, Sink: typeof TextSink): Expand<string> {
  return (sh) => {
    const sink = new Sink();
    return then(emit(sh, sink), textOf, sink);
  };
}

function filled(template: string, texts: readonly string[]): string {
  const whole = new TextSink();
  template.split(HOLE).forEach((piece, index) => whole.literal(piece + (texts[index] ?? "")));
  return whole.text;
}

/** An expression that is wrong must fail only when it is expanded. */
function tryToCompile(template: string): Expression | undefined {
  try {
    return compileArithmetic(template);
  } catch (error) {
    if (error instanceof Unwinding) return undefined;
    throw error;
  }
}

/** Whether a part can neither split its word nor make it a pattern. */
function staysWhole(part: Part, word: Word): boolean {
  if (part.kind === "text") return part.quoted || !/[*?[]/.test(part.text) || (part.text === "[" && word.length === 1);
  if (part.kind === "parameter") return part.quoted && part.name !== "@" && !/[-+]/.test(part.operator);
  return !("quoted" in part) || part.quoted;
}

function homeOf(sh: State, user: string): string | undefined {
  return user === "" ? sh.variables.get("HOME") : user === "root" ? "/" : undefined;
}
