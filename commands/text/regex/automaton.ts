// Follows all of a program's paths at once, and remembers each set of places that it has been in as a state.
// So a line takes time in step with its length, whatever the pattern. A back-reference is taken to match anything.
import { type Budget, holds, type Program, type Side, sideOf } from "./program.ts";

/** Stands for a byte, after the last. */
const END = 256;
/** When the states hold this many numbers, all are forgotten and made afresh as needed. */
const MOST_REMEMBERED = 8_000_000;
/** What a visit to an instruction costs, where following a known move costs 1. */
const VISIT_COST = 10;
const UNKNOWN = -1;

interface State {
  readonly places: readonly number[];
  readonly before: Side;
  /** For each next byte: twice the number of the state that follows, plus 1 if a match ends before that byte. */
  readonly moves: Int32Array;
}

export class Automaton {
  readonly #states: State[] = [];
  readonly #numbers = new Map<string, number>();
  #starts: Partial<Record<Side, number>> = {};
  #remembered = 0;

  /** One that searches lets a match start anywhere. */
  constructor(private readonly program: Program, private readonly budget: Budget, private readonly searches: boolean) {}

  /** Where a match ends, or −1. A search gives the first such place, and otherwise it is the last. */
  run(line: string, from: number): number {
    const before = sideOf(line.charCodeAt(from - 1));
    let state = this.#states[this.#starts[before] ??= this.#numberOf([this.program.start], before)];
    let end = -1;
    let at = from;
    for (; at <= line.length && state.places.length > 0; at++) {
      const byte = at < line.length ? line.charCodeAt(at) : END;
      let move = state.moves[byte];
      if (move === UNKNOWN) move = this.#learn(state, byte);
      if (move & 1) {
        end = at;
        if (this.searches) break;
      }
      state = this.#states[move >> 1];
    }
    this.budget.spend(at - from);
    return end;
  }

  #learn(state: State, byte: number): number {
    const reached = new Set(state.places);
    const places = new Set(this.searches ? [this.program.start] : []);
    let isMatch = false;
    for (const place of reached) {
      const instruction = this.program.instructions[place];
      if (instruction.op === "match") isMatch = true;
      else if (instruction.op === "fork") { for (const target of instruction.targets) reached.add(target); }
      else if (instruction.op === "loop") reached.add(instruction.back);
      else if (instruction.op === "byte") { if (instruction.set[byte]) places.add(instruction.next); }
      else if (instruction.op !== "assert" || holds(instruction.assertion, state.before, sideOf(byte))) {
        reached.add(instruction.next);
        if (instruction.op === "again") places.add(place);
      }
    }
    this.budget.spend(VISIT_COST * (reached.size + places.size));
    if (this.#remembered > MOST_REMEMBERED) this.#forget();
    return state.moves[byte] = 2 * this.#numberOf([...places].sort((a, b) => a - b), sideOf(byte)) + Number(isMatch);
  }

  #numberOf(places: readonly number[], before: Side): number {
    const key = `${before} ${places}`;
    if (!this.#numbers.has(key)) {
      this.#numbers.set(key, this.#states.push({ places, before, moves: new Int32Array(END + 1).fill(UNKNOWN) }) - 1);
      this.#remembered += END + 4 * places.length;
    }
    return this.#numbers.get(key)!;
  }

  #forget(): void {
    this.#states.length = this.#remembered = 0;
    this.#numbers.clear();
    this.#starts = {};
  }
}
