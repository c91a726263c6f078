// Looks for patterns in output that keeps growing, in time that grows no faster than the output.
import { keptOf } from "./captured_text.ts";

/** A match up to this long is always seen at once. A longer one is seen when the whole text is next searched. */
const REACH = 2048;
/** How many characters may be searched in whole passes: at first, and for each character that is added. */
const ALLOWANCE = { initial: 4_000_000, perCharacter: 64 } as const;

export class OutputSearch {
  #unmatched = "";
  /** The end of `#unmatched`, kept apart because to read any part of a string that has grown is to copy all of it. */
  #recent = "";
  #allowance: number = ALLOWANCE.initial;

  /** The end of the output since the last match. */
  get recent(): string {
    return this.#recent;
  }

  add(text: string): void {
    this.#unmatched = keptOf(this.#unmatched + text);
    this.#recent = this.#recent.slice(-REACH) + text;
    this.#allowance += text.length * ALLOWANCE.perCharacter;
  }

  /** Searches all the output since the last match, and moves past what it finds. `pattern` has the flag g. */
  take(pattern: RegExp): RegExpMatchArray | null {
    pattern.lastIndex = 0;
    const match = pattern.exec(this.#unmatched);
    if (match === null) return null;
    this.#unmatched = this.#unmatched.slice(pattern.lastIndex);
    this.#recent = this.#unmatched.slice(-REACH);
    this.#allowance = ALLOWANCE.initial;
    return match;
  }

  /** Like `take`, for a pattern that had no match before the last `add`. */
  takeAgain(pattern: RegExp): RegExpMatchArray | null {
    const { length } = this.#unmatched;
    if (length <= this.#allowance) {
      this.#allowance -= length;
      return this.take(pattern);
    }
    // Starting at 1 keeps ^ from taking a cut for the start of the text.
    pattern.lastIndex = this.#recent.length < length ? 1 : 0;
    return pattern.test(this.#recent) ? this.take(pattern) : null;
  }
}
