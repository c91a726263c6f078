// Tries a program's paths one by one. Only back-references need this, and the budget ends it if it runs away.
import { foldCase } from "../characters.ts";
import { type Budget, holds, type Program, sideOf } from "./program.ts";
import { PatternError } from "./syntax.ts";

/** What a step costs, where one of the automaton's costs 1. */
const STEP_COST = 2;
const DEEPEST_TRAIL = 30_000_000;
const FAILED = -1;

export class Backtracker {
  readonly #slots: Int32Array;

  constructor(
    private readonly program: Program,
    private readonly budget: Budget,
    private readonly ignoresCase: boolean,
  ) {
    this.#slots = new Int32Array(program.slots).fill(-1);
  }

  /** Where a match that starts at `from` ends, or −1. Unless `wantsLongest`, any match will do. */
  run(line: string, from: number, wantsLongest: boolean): number {
    const slots = this.#slots;
    // Pairs: a place and a position to try, or the complement of a slot and the value to put back in it.
    const trail = [this.program.start, from];
    let end = -1;
    while (trail.length > 0) {
      const [value, place] = [trail.pop()!, trail.pop()!];
      if (place < 0) slots[~place] = value;
      else if (end < 0 || (wantsLongest && end < line.length)) {
        end = Math.max(end, this.#follow(line, place, value, trail));
      }
    }
    return end;
  }

  /** Follows one path to a match or a dead end, leaving the ways not taken on the trail. */
  #follow(line: string, place: number, at: number, trail: number[]): number {
    const slots = this.#slots;
    while (at !== FAILED) {
      this.budget.spend(STEP_COST);
      const instruction = this.program.instructions[place];
      if (instruction.op === "match") break;
      if (instruction.op === "fork") {
        for (let index = instruction.targets.length - 1; index >= 0; index--) {
          trail.push(instruction.targets[index], at);
        }
        if (trail.length > DEEPEST_TRAIL) throw new PatternError("it needs too much memory on a line of the input");
        return FAILED;
      }
      place = instruction.next;
      switch (instruction.op) {
        case "byte":
          at = at < line.length && instruction.set[line.charCodeAt(at)] ? at + 1 : FAILED;
          break;
        case "assert":
          if (!holds(instruction.assertion, sideOf(line.charCodeAt(at - 1)), sideOf(line.charCodeAt(at)))) at = FAILED;
          break;
        case "save":
          trail.push(~instruction.slot, slots[instruction.slot]);
          slots[instruction.slot] = at;
          break;
        case "loop":
          if (slots[instruction.slot] !== at) place = instruction.back;
          break;
        case "again":
          at = this.#afterRepetition(line, at, slots[instruction.slot], slots[instruction.slot + 1]);
      }
    }
    return at;
  }

  #afterRepetition(line: string, at: number, start: number, end: number): number {
    const after = at + end - start;
    if (end < 0 || after > line.length) return FAILED;
    const [first, second] = [line.slice(start, end), line.slice(at, after)];
    this.budget.spend(first.length);
    return (this.ignoresCase ? foldCase(first) === foldCase(second) : first === second) ? after : FAILED;
  }
}
