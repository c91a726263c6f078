// Compiles the text of $((…)) to a function. Where an expansion stood there may be a hole, which takes a number
// later, so that `$(($1 + 1))` is parsed once.
import { shown } from "../../kernel/text.ts";
import { checkNesting, LimitError, ShellError } from "../errors.ts";
import type { State } from "../state.ts";
import { isName } from "../syntax/tree.ts";
import { calculate, type Integer, parseInteger } from "./integers.ts";

export type Expression = (sh: State, holes: readonly Integer[]) => Integer;

/** No value has this character. */
export const HOLE = "\0";
/** The most tokens in one expression. */
const LONGEST_EXPRESSION = 1_000_000;

/** The operators that group from the left, loosest first. */
const LEVELS: readonly string[] = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"];
const LEVEL_OF: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, level) => operators.split(" ").map((operator) => [operator, level] as const)),
);
/** "++" and "--" count only next to a name, so that 5--3 is 8. */
const TOKEN =
  /\w+|(?:\+\+|--)(?:(?<=[A-Za-z_]\w*..)(?!\s*[\w(\0])|(?<![\w)\0]\s*..)(?=[A-Za-z_]))|&&|\|\||\*\*|(?:<<|>>|[-+*/%&|^<>=!])=?|\S/gu;
const ASSIGNMENT = /^(?:<<|>>|[-+*/%&|^])?=$/;

export function compileArithmetic(text: string): Expression {
  return new Compiler(text).whole();
}

class Compiler {
  readonly #tokens: string[] = [];
  #at = 0;
  #holes = 0;
  #depth = 0;

  constructor(private readonly text: string) {
    for (const [token] of text.matchAll(TOKEN)) {
      if (this.#tokens.push(token) <= LONGEST_EXPRESSION) continue;
      throw new LimitError(`an expression is longer than the limit of ${LONGEST_EXPRESSION} numbers and operators`);
    }
  }

  whole(): Expression {
    const expression = this.#tokens.length === 0 ? () => 0 : this.#sequence();
    if (this.#at < this.#tokens.length) this.#unexpected();
    return expression;
  }

  #skip(token: string): boolean {
    return this.#tokens[this.#at] === token && ++this.#at > 0;
  }

  #unexpected(): never {
    const token = this.#tokens[this.#at];
    throw new ShellError(
      `arithmetic: ${shown(this.text.trim())} ${token ? `has an unexpected ${shown(token)}` : "ends too soon"}`,
    );
  }

  #nested(read: () => Expression): Expression {
    checkNesting(++this.#depth);
    const expression = read();
    this.#depth--;
    return expression;
  }

  #sequence(): Expression {
    const first = this.#assignment();
    const links: Link[] = [];
    while (this.#skip(",")) links.push(linkOf(",", this.#assignment()));
    return chain(first, links);
  }

  #assignment(): Expression {
    const [name, operator = ""] = this.#tokens.slice(this.#at, this.#at + 2);
    if (!ASSIGNMENT.test(operator) || !isName(name)) return this.#conditional();
    this.#at += 2;
    const value = this.#nested(() => this.#assignment());
    return assign(name, operator === "=" ? value : chain(variable(name), [linkOf(operator.slice(0, -1), value)]));
  }

  #conditional(): Expression {
    const condition = this.#binary(0);
    if (!this.#skip("?")) return condition;
    const ifTrue = this.#nested(() => this.#sequence());
    if (!this.#skip(":")) this.#unexpected();
    const ifFalse = this.#nested(() => this.#assignment());
    return (sh, holes) => (condition(sh, holes) !== 0 ? ifTrue : ifFalse)(sh, holes);
  }

  #binary(least: number): Expression {
    const first = this.#power();
    const links: Link[] = [];
    for (;;) {
      const operator = this.#tokens[this.#at];
      const level = LEVEL_OF.get(operator) ?? -1;
      if (level < least) return chain(first, links);
      this.#at++;
      links.push(linkOf(operator, this.#binary(level + 1)));
    }
  }

  #power(): Expression {
    const base = this.#unary();
    return this.#skip("**") ? chain(base, [linkOf("**", this.#nested(() => this.#power()))]) : base;
  }

  #unary(): Expression {
    const token = this.#tokens[this.#at++] ?? "";
    const prefix = PREFIXES.get(token);
    if (prefix !== undefined) return chain(() => prefix[0], [linkOf(prefix[1], this.#nested(() => this.#unary()))]);
    if (isStep(token) && isName(this.#tokens[this.#at] ?? "")) return step(this.#tokens[this.#at++], token);
    if (isName(token)) {
      const after = this.#tokens[this.#at];
      if (!isStep(after)) return variable(token);
      this.#at++;
      return chain(step(token, after), [linkOf(after === "++" ? "-" : "+", () => 1)]);
    }
    if (token === HOLE) {
      const index = this.#holes++;
      return (_, holes) => holes[index];
    }
    if (token === "(") {
      const inner = this.#nested(() => this.#sequence());
      return this.#skip(")") ? inner : this.#unexpected();
    }
    const value = parseInteger(token);
    if (value !== undefined) return () => value;
    if (/^\d/.test(token)) throw new ShellError(`arithmetic: ${notANumber(token)}`);
    this.#at--;
    this.#unexpected();
  }
}

/** Each prefix operator, as a binary one with a constant on its left. */
const PREFIXES: ReadonlyMap<string, readonly [number, string]> = new Map([
  ["+", [0, "+"]],
  ["-", [0, "-"]],
  ["~", [-1, "^"]],
  ["!", [0, "=="]],
]);

/** An operator with its right side. */
interface Link {
  readonly operator: string;
  readonly right: Expression;
}

function linkOf(operator: string, right: Expression): Link {
  return { operator, right };
}

/** A loop, so that a long sum doesn't make a deep call. */
function chain(first: Expression, links: readonly Link[]): Expression {
  if (links.length === 0) return first;
  return (sh, holes) => {
    let value = first(sh, holes);
    for (let index = 0; index < links.length; index++) {
      const { operator, right } = links[index];
      if (operator === "&&") value = Number(value !== 0 && right(sh, holes) !== 0);
      else if (operator === "||") value = Number(value !== 0 || right(sh, holes) !== 0);
      else value = apply(value, operator, right(sh, holes));
    }
    return value;
  };
}

function apply(left: Integer, operator: string, right: Integer): Integer {
  if (right === 0 && (operator === "/" || operator === "%")) throw new ShellError("arithmetic: division by zero");
  if (operator === "**" && right < 0) throw new ShellError("arithmetic: an exponent can't be negative");
  return operator === "," ? right : calculate(left, operator, right);
}

function variable(name: string): Expression {
  return (sh) => {
    const text = sh.variables.get(name);
    if (text === undefined && sh.options.nounset) throw new ShellError(`${name}: parameter not set`);
    const value = text === undefined ? 0 : parseInteger(text) ?? (text.trim() === "" ? 0 : undefined);
    if (value === undefined) throw new ShellError(`arithmetic: ${name}: ${notANumber(text!)}`);
    return value;
  };
}

function assign(name: string, expression: Expression): Expression {
  return (sh, holes) => {
    const value = expression(sh, holes);
    sh.variables.set(name, String(value));
    return value;
  };
}

function isStep(token: string | undefined): boolean {
  return token === "++" || token === "--";
}

function step(name: string, operator: string): Expression {
  return assign(name, chain(variable(name), [linkOf(operator[0], () => 1)]));
}

function notANumber(text: string): string {
  return `${shown(text)} is not a number${/^0\d+$/.test(text) ? ": a leading 0 makes it octal" : ""}`;
}
