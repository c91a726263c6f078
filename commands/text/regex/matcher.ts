// Finds patterns in a line as POSIX says: the leftmost match, and of those the longest.
import { Automaton } from "./automaton.ts";
import { Backtracker } from "./backtracker.ts";
import { Budget, Program } from "./program.ts";
import { type Assertion, type Dialect, Parser, type Tree } from "./syntax.ts";

export interface MatchRules {
  readonly dialect: Dialect;
  readonly ignoresCase: boolean;
  /** What a match must fill. */
  readonly fills: "word" | "line" | undefined;
}

const BOUNDS: Readonly<Record<"word" | "line", readonly Assertion[]>> = {
  word: ["after no word", "before no word"],
  line: ["start", "end"],
};

export class Matcher {
  readonly #budget = new Budget();
  readonly #searcher: Automaton;
  readonly #measurer: Automaton;
  readonly #backtracker: Backtracker | undefined;

  /** A line matches if any of the patterns does. They and the lines are byte strings. */
  constructor(patterns: readonly string[], { dialect, ignoresCase, fills }: MatchRules) {
    const parser = new Parser(dialect, ignoresCase);
    const any: Tree = { kind: "either", options: patterns.map((pattern) => parser.parse(pattern)) };
    const [left, right] = fills ? BOUNDS[fills].map((assertion): Tree => ({ kind: "assert", assertion })) : [];
    const program = new Program(fills ? { kind: "sequence", items: [left, any, right] } : any);
    this.#searcher = new Automaton(program, this.#budget, true);
    this.#measurer = new Automaton(program, this.#budget, false);
    this.#backtracker = program.hasBackReferences ? new Backtracker(program, this.#budget, ignoresCase) : undefined;
  }

  /** The steps taken on the last line that was tested. */
  get steps(): number {
    return this.#budget.spent;
  }

  test(line: string): boolean {
    this.#budget.spent = 0;
    return this.#backtracker ? this.#find(line, 0, false) !== undefined : this.#searcher.run(line, 0) >= 0;
  }

  /** Each match that is not empty, from left to right. */
  parts(line: string): string[] {
    const parts: string[] = [];
    for (let from = 0, match; from < line.length && (match = this.#find(line, from, true));) {
      const [start, end] = match;
      if (end > start) parts.push(line.slice(start, end));
      from = Math.max(end, start + 1);
    }
    return parts;
  }

  #find(line: string, from: number, wantsLongest: boolean): [start: number, end: number] | undefined {
    if (this.#searcher.run(line, from) < 0) return undefined;
    for (let start = from; start <= line.length; start++) {
      const end = this.#backtracker?.run(line, start, wantsLongest) ?? this.#measurer.run(line, start);
      if (end >= 0) return [start, end];
    }
  }
}
