// Puts lines in the order of their keys. Lines are known by their numbers, so that none needs an object of its own.
import type { Options } from "../../shell/options.ts";
import { type SortKey, sortKeys } from "./sort_keys.ts";

/** A number holds a line's number exactly together with this many bytes of its key. */
const STRIDE = 3;
const LINE_NUMBERS = 2 ** 24;
/** Comparing takes over for fewer lines than this, or for keys that share a longer start than this. */
const FEW_LINES = 24;
const LONGEST_START = 48;

/** One key of every line. */
interface Column {
  readonly keys: readonly string[];
  readonly direction: 1 | -1;
}

export class Order {
  readonly keys: readonly SortKey[];
  readonly #isUnique: boolean;
  /** The whole line, which settles a tie unless the options say otherwise. */
  readonly #lastResort: readonly SortKey[];

  constructor(options: Options) {
    this.keys = sortKeys(options);
    this.#isUnique = options.has("u");
    this.#lastResort = this.#isUnique || options.has("s") ? [] : [{ of: (line) => line, isReversed: options.has("r") }];
  }

  sorted(lines: readonly string[]): string[] {
    const columns = this.#columnsOf(lines);
    const numbers = new Float64Array(lines.length).map((_, number) => number);
    arrange(numbers, columns, 0);
    const sorted: string[] = [];
    numbers.forEach((number, at) => {
      if (!this.#isUnique || at === 0 || compare(columns, numbers[at - 1], number) !== 0) sorted.push(lines[number]);
    });
    return sorted;
  }

  /** The first line that may not follow the one before it, or −1. */
  firstDisorder(lines: readonly string[]): number {
    const columns = this.#columnsOf(lines);
    return lines.findIndex((_, at) => at > 0 && compare(columns, at - 1, at) >= (this.#isUnique ? 0 : 1));
  }

  #columnsOf(lines: readonly string[]): Column[] {
    return [...this.keys, ...this.#lastResort].map(({ of, isReversed }) => ({
      keys: lines.map(of),
      direction: isReversed ? -1 : 1,
    }));
  }
}

function compare(columns: readonly Column[], a: number, b: number): number {
  for (const { keys, direction } of columns) if (keys[a] !== keys[b]) return keys[a] < keys[b] ? -direction : direction;
  return 0;
}

/**
 * Sorts ascending line numbers whose first keys agree up to `offset`. The next bytes of its key go above each number,
 * since a typed array sorts many times faster without a function to compare. Ties keep their order.
 */
function arrange(numbers: Float64Array, columns: readonly Column[], offset: number): void {
  if (numbers.length < FEW_LINES || offset >= LONGEST_START) {
    return void numbers.sort((a, b) => compare(columns, a, b));
  }
  const [{ keys, direction }] = columns;
  let longest = 0;
  for (let at = 0; at < numbers.length; at++) {
    const key = keys[numbers[at]];
    let bytes = 0;
    for (let next = offset; next < offset + STRIDE; next++) {
      bytes = bytes << 8 | (next < key.length ? key.charCodeAt(next) : 0);
    }
    numbers[at] += (direction > 0 ? bytes : 256 ** STRIDE - 1 - bytes) * LINE_NUMBERS;
    longest = Math.max(longest, key.length);
  }
  numbers.sort();
  for (let start = 0, end = 0; start < numbers.length; start = end) {
    const shared = Math.floor(numbers[start] / LINE_NUMBERS) * LINE_NUMBERS;
    while (end < numbers.length && numbers[end] < shared + LINE_NUMBERS) numbers[end++] -= shared;
    if (end - start === 1) continue;
    arrange(numbers.subarray(start, end), columns, longest > offset + STRIDE ? offset + STRIDE : LONGEST_START);
  }
}
