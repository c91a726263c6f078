// Shell patterns. The stars cut one into segments of fixed length, each of which is placed as early as it fits,
// so there is no backtracking. In a pattern's text, a backslash makes the next character ordinary.
import { LimitError } from "../errors.ts";

/** Literal text, or a test of one character. */
type Atom = string | ((character: string) => boolean);
type Segment = readonly Atom[];

/** From the start of a text, or from its end. */
export type Direction = 1 | -1;

/** As text, since a literal with a Unicode property takes time to load even if it is never used. */
const CLASSES: ReadonlyMap<string, string> = new Map(Object.entries({
  alnum: "[\\p{L}\\d]",
  alpha: "\\p{L}",
  blank: "[ \\t]",
  cntrl: "\\p{Cc}",
  digit: "\\d",
  graph: "[^\\p{C}\\s]",
  lower: "\\p{Ll}",
  print: "\\P{C}",
  punct: "[\\p{P}\\p{S}]",
  space: "[ \\t-\\r]",
  upper: "\\p{Lu}",
  xdigit: "[\\da-fA-F]",
}));

/** The most wildcards, bracket members and stretches of text in one pattern. */
const MOST_PIECES = 1_000_000;

const ANY: Atom = () => true;

export function escapePattern(text: string): string {
  return text.replace(/[\\*?[\]!^-]/g, "\\$&");
}

export class Pattern {
  /** The one text that it matches, if it has no wildcards. */
  readonly literal: string | undefined;
  readonly #forward: Segment[];
  #backward: Segment[] | undefined;

  constructor(readonly source: string) {
    this.#forward = parse(source);
    const [[first = "", second], next] = this.#forward;
    this.literal = typeof first === "string" && second === undefined && next === undefined ? first : undefined;
  }

  matches(text: string): boolean {
    return this.literal !== undefined ? text === this.literal : this.reach(text, 1, true) === text.length;
  }

  /** Where the shortest or longest match that starts at one end of the text stops, or −1. */
  reach(text: string, direction: Direction, longest: boolean): number {
    const segments = direction > 0
      ? this.#forward
      : this.#backward ??= this.#forward.map((segment) => segment.toReversed()).reverse();
    const far = direction > 0 ? text.length : 0;
    let at = matchAt(segments[0], text, text.length - far, direction);
    for (let index = 1; index < segments.length && at >= 0; index++) {
      const isFarthest = longest && index === segments.length - 1;
      at = search(segments[index], text, isFarthest ? far : at, isFarthest ? at : far, direction);
    }
    return at;
  }
}

/** Tries each start from `first` to `last`, and gives the end of the first match. */
function search(segment: Segment, text: string, first: number, last: number, direction: Direction): number {
  for (let at = first;; at += Math.sign(last - first)) {
    const end = splitsPair(text, at) ? -1 : matchAt(segment, text, at, direction);
    if (end >= 0 || at === last) return end;
  }
}

function matchAt(segment: Segment, text: string, at: number, direction: Direction): number {
  for (const atom of segment) {
    const isLiteral = typeof atom === "string";
    const end = at + direction * (isLiteral ? atom.length : splitsPair(text, at + direction) ? 2 : 1);
    if (end < 0 || end > text.length) return -1;
    const start = Math.min(at, end);
    if (!(isLiteral ? text.startsWith(atom, start) : atom(text.slice(start, Math.max(at, end))))) return -1;
    at = end;
  }
  return at;
}

function splitsPair(text: string, at: number): boolean {
  return at > 0 && at < text.length && text.codePointAt(at - 1)! > 0xffff;
}

function parse(source: string): Segment[] {
  const segments: Atom[][] = [[]];
  const pieces = /[^\\*?[]+|\\?./sy;
  // Once one bracket is unclosed, so are all after it.
  let mayClose = true;
  for (let count = 1, match; (match = pieces.exec(source)) !== null; checkPieces(count++)) {
    const [piece] = match;
    const atoms = segments.at(-1)!;
    const bracket: Bracket | undefined = piece === "[" && mayClose ? parseBracket(source, pieces.lastIndex) : undefined;
    if (piece === "[") mayClose = bracket !== undefined;
    if (piece === "*") segments.push([]);
    else if (piece === "?") atoms.push(ANY);
    else if (bracket !== undefined) {
      count += bracket.members;
      atoms.push(bracket.test);
      pieces.lastIndex = bracket.end;
    } else atoms.push((typeof atoms.at(-1) === "string" ? atoms.pop() : "") + unescaped(piece));
  }
  return segments;
}

function checkPieces(count: number): void {
  if (count > MOST_PIECES) throw new LimitError(`a pattern is longer than the limit of ${MOST_PIECES} parts`);
}

function unescaped(piece: string): string {
  return piece.length > 1 && piece[0] === "\\" ? piece.slice(1) : piece;
}

interface Bracket {
  readonly test: Atom;
  readonly members: number;
  readonly end: number;
}

/** Reads what follows a "[", if it is closed. */
function parseBracket(source: string, start: number): Bracket | undefined {
  const isNegated = source[start] === "!" || source[start] === "^";
  const members = /\[:(\w{1,9}):\]|(?:\[[.=](.)[.=]\]|(\\?.))(?:-(?!\])(?:\[\.(.)\.\]|(\\?.)))?/suy;
  const tests: ((character: string) => boolean)[] = [];
  members.lastIndex = start + Number(isNegated);
  do {
    const match = members.exec(source);
    if (match === null) return undefined;
    checkPieces(tests.length);
    const [, name, lowSymbol, low, highSymbol, high] = match;
    const least = unescaped(lowSymbol ?? low ?? "").codePointAt(0)!;
    const most = unescaped(highSymbol ?? high ?? "").codePointAt(0) ?? least;
    const named = name && new RegExp(CLASSES.get(name) ?? "[]", "u");
    tests.push(
      named
        ? (character) => named.test(character)
        : (character) => character.codePointAt(0)! >= least && character.codePointAt(0)! <= most,
    );
  } while (source[members.lastIndex] !== "]");
  const test: Atom = (character) => tests.some((test) => test(character)) !== isNegated;
  return { test, members: tests.length, end: members.lastIndex + 1 };
}
