// A pattern's tree as a graph of instructions, which the automaton and the backtracker both follow.
import { type Assertion, type ByteSet, PatternError, type Tree, WORD_BYTES } from "./syntax.ts";

const MOST_INSTRUCTIONS = 2_000_000;
/** Alternatives share up to this many of their first bytes. */
const LONGEST_SHARED_START = 32;
/** Slots 2n and 2n + 1 hold where group n starts and ends. Only nine groups can be referred to. */
const GROUP_SLOTS = 20;

export type Instruction =
  | { readonly op: "match" }
  | { readonly op: "byte"; readonly set: ByteSet; readonly next: number }
  | { readonly op: "assert"; readonly assertion: Assertion; readonly next: number }
  | { readonly op: "fork"; readonly targets: number[] }
  /** Notes the position in a slot. */
  | { readonly op: "save"; readonly slot: number; readonly next: number }
  /** Ends a round of a loop. One that has not moved since `slot` was saved can only leave. */
  | { readonly op: "loop"; readonly slot: number; readonly back: number; readonly next: number }
  | { readonly op: "again"; readonly slot: number; readonly next: number };

/** What lies on one side of a position. */
export type Side = "nothing" | "word" | "other";

const SIDES: readonly Side[] = Array.from({ length: 256 }, (_, byte) => WORD_BYTES.includes(byte) ? "word" : "other");

/** Takes a byte, or what `charCodeAt` gives outside a line. */
export function sideOf(byte: number): Side {
  return byte < 256 ? SIDES[byte] : "nothing";
}

export function holds(assertion: Assertion, before: Side, after: Side): boolean {
  const [followsWord, precedesWord] = [before === "word", after === "word"];
  switch (assertion) {
    case "start":
      return before === "nothing";
    case "end":
      return after === "nothing";
    case "edge":
      return followsWord !== precedesWord;
    case "no edge":
      return followsWord === precedesWord;
    case "word start":
      return !followsWord && precedesWord;
    case "word end":
      return followsWord && !precedesWord;
    case "after no word":
      return !followsWord;
    case "before no word":
      return !precedesWord;
  }
}

export class Program {
  readonly instructions: Instruction[] = [{ op: "match" }];
  readonly start: number;
  slots = GROUP_SLOTS;
  hasBackReferences = false;
  #size = 0;

  constructor(tree: Tree) {
    this.start = this.#compile(tree, 0);
  }

  #add(instruction: Instruction): number {
    return this.instructions.push(instruction) - 1;
  }

  /** Works from the end backwards, so that `next` is always known. Gives where to start. */
  #compile(tree: Tree, next: number): number {
    if (++this.#size > MOST_INSTRUCTIONS) {
      throw new PatternError(`it has over ${MOST_INSTRUCTIONS} parts, with its repeats`);
    }
    switch (tree.kind) {
      case "byte":
        return this.#add({ op: "byte", set: tree.set, next });
      case "assert":
        return this.#add({ op: "assert", assertion: tree.assertion, next });
      case "sequence":
        return tree.items.reduceRight((next, item) => this.#compile(item, next), next);
      case "either":
        return this.#either(
          tree.options.map((option) => option.kind === "sequence" ? option.items : [option]),
          0,
          next,
        );
      case "repeat":
        return this.#repeat(tree.body, tree.least, tree.most, next);
      case "group": {
        const slot = 2 * tree.number;
        if (slot >= GROUP_SLOTS) return this.#compile(tree.body, next);
        return this.#add({
          op: "save",
          slot,
          next: this.#compile(tree.body, this.#add({ op: "save", slot: slot + 1, next })),
        });
      }
      case "again":
        this.hasBackReferences = true;
        return this.#add({ op: "again", slot: 2 * tree.number, next });
    }
  }

  /** The options agree up to `from`. Sharing their starts keeps a list of many words as quick as a few. */
  #either(options: readonly (readonly Tree[])[], from: number, next: number): number {
    const families = Map.groupBy(options, (items) => from < LONGEST_SHARED_START && items[from] || items);
    const targets = Array.from(
      families.values(),
      (family) =>
        family.length === 1
          ? this.#compile({ kind: "sequence", items: family[0].slice(from) }, next)
          : this.#compile(family[0][from], this.#either(family, from + 1, next)),
    );
    return this.#add({ op: "fork", targets });
  }

  #repeat(body: Tree, least: number, most: number, next: number): number {
    let start = next;
    if (most === Infinity) {
      const targets: number[] = [];
      const slot = this.slots++;
      start = this.#add({ op: "fork", targets });
      const round = this.#compile(body, this.#add({ op: "loop", slot, back: start, next }));
      targets.push(this.#add({ op: "save", slot, next: round }), next);
    } else {
      for (let count = least; count < most; count++) {
        start = this.#add({ op: "fork", targets: [this.#compile(body, start), next] });
      }
    }
    for (let count = 0; count < least; count++) start = this.#compile(body, start);
    return start;
  }
}

/** The most steps that one line may take. */
const MOST_STEPS = 200_000_000;

/** Counts the work done on a line, so that no pattern can hang the machine. */
export class Budget {
  spent = 0;

  spend(steps: number): void {
    if ((this.spent += steps) > MOST_STEPS) throw new PatternError("it takes too long on a line of the input");
  }
}
