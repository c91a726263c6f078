// Compiles words to functions that expand them: to fields, to one text, or to a pattern.
import { shown } from "../../kernel/text.ts";
import { ShellError, Unwinding } from "../errors.ts";
import { each, then } from "../eventually.ts";
import type { Run, State } from "../state.ts";
import { runSubstitution } from "../subshells.ts";
import { type Node, type Part, plainText, type Word } from "../syntax/tree.ts";
import { asAssignment } from "../syntax/words.ts";
import { compileArithmetic, type Expression, HOLE } from "./arithmetic.ts";
import { type Integer, parseInteger } from "./integers.ts";
import { compileParameter, type Emit, type Expand, put } from "./parameters.ts";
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
      const sink = new FieldSink(sh);
      const pending = emit(sh, sink);
      return pending ? pending.then(() => sink.fields) : sink.fields;
    };
  }

  text(word: Word, Sink: typeof TextSink = TextSink): Expand<string> {
    const emit = this.#word(word, false);
    return (sh) => {
      const sink = new Sink();
      const pending = emit(sh, sink);
      return pending ? pending.then(() => sink.text) : sink.text;
    };
  }

  pattern(word: Word): Expand<Pattern> {
    const text = this.text(word, PatternSink);
    let last: Pattern | undefined;
    const parse = (source: string): Pattern => last?.source === source ? last : last = new Pattern(source);
    return (sh) => then(text(sh), parse);
  }

  #field(word: Word, isDeclaration: boolean): Emit<FieldSink> {
    const constant = constantOf(word);
    if (constant !== undefined && !(isDeclaration && constant.includes("~"))) return (_, sink) => sink.add(constant);
    const assignment = isDeclaration ? asAssignment(word) : undefined;
    if (assignment !== undefined) {
      const value = this.text(assignment.value);
      return (sh, sink) => then(value(sh), (value) => sink.add(`${assignment.name}=${value}`));
    }
    const emit = this.#word(word, false);
    return inOrder<FieldSink>([emit, (_, sink) => sink.separate()]);
  }

  /** Inside "${…}", the word's own text is part of what the expansion gives, so it is split too. */
  #word(word: Word, isOperand: boolean): Emit {
    return inOrder(word.map((part) => this.#part(part, isOperand)));
  }

  #part(part: Part, isOperand: boolean): Emit {
    switch (part.kind) {
      case "text": {
        const { text, quoted } = part;
        return quoted || isOperand ? (_, sink) => put(sink, text, quoted) : (_, sink) => sink.literal(text);
      }
      case "tilde":
        return (sh, sink) => sink.quoted(homeOf(sh, part.user) ?? `~${part.user}`);
      case "parameter":
        return compileParameter(part, {
          emit: () => this.#word(part.word, true),
          text: () => this.text(part.word),
          pattern: () => this.pattern(part.word),
        });
      case "substitution": {
        const body = this.compileCommands(part.body);
        return (sh, sink) => runSubstitution(sh, body).then((output) => put(sink, output, part.quoted));
      }
      case "arithmetic": {
        const value = this.#arithmetic(part.expression);
        return (sh, sink) => then(value(sh), (value) => put(sink, String(value), part.quoted));
      }
      case "bad":
        return () => {
          throw new ShellError(`bad substitution: ${shown(part.text)} is not a form that POSIX sh has`);
        };
    }
  }

  /** Parses once, with holes for the expansions. When one of those is not a number, the whole text is parsed anew. */
  #arithmetic(word: Word): Expand<Integer> {
    const template = word.map((part) => part.kind === "text" ? part.text : HOLE).join("");
    const holes = word.filter((part) => part.kind !== "text").map((part) => this.text([part]));
    const expression = tryToCompile(template);
    if (expression !== undefined && holes.length === 0) return (sh) => expression(sh, NO_HOLES);
    return (sh) => {
      const texts: string[] = [];
      const expanded = each(holes, (hole) => then(hole(sh), (text) => void texts.push(text)));
      return then(expanded, () => {
        const values = texts.map(parseInteger);
        if (expression !== undefined && !values.includes(undefined)) return expression(sh, values as Integer[]);
        const whole = new TextSink();
        template.split(HOLE).forEach((piece, index) => whole.literal(piece + (texts[index] ?? "")));
        return compileArithmetic(whole.text)(sh, NO_HOLES);
      });
    };
  }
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

/** The one field that a word always gives, if it has no expansions and is no pattern. */
function constantOf(word: Word): string | undefined {
  let text = "";
  for (const part of word) {
    if (part.kind !== "text") return undefined;
    if (!part.quoted && /[*?[]/.test(part.text) && (part.text !== "[" || word.length > 1)) return undefined;
    text += part.text;
  }
  return text;
}

function homeOf(sh: State, user: string): string | undefined {
  return user === "" ? sh.variables.get("HOME") : user === "root" ? "/" : undefined;
}

/** One step that takes each of these in turn. */
export function inOrder<T>(steps: readonly Emit<T>[]): Emit<T> {
  if (steps.length === 1) return steps[0];
  const from = (first: number, sh: State, target: T): Promise<void> | undefined => {
    for (let index = first; index < steps.length; index++) {
      const pending = steps[index](sh, target);
      if (pending) return pending.then(() => from(index + 1, sh, target));
    }
  };
  return (sh, target) => from(0, sh, target);
}
