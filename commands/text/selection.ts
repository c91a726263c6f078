// What grep prints: the selected lines, the lines of context around them, and the name and number before each.
import { CommandError } from "../../shell/command.ts";
import { type Options, parseWhole } from "../../shell/options.ts";
import { MIB, MOST_HELD } from "../stream.ts";

const MOST_LINES_BEFORE = 10_000;

export class Selection {
  /** The lines that are ready to be written. */
  readonly output: string[] = [];
  readonly #before: number;
  readonly #after: number;
  readonly #hasContext: boolean;
  readonly #isNumbered: boolean;
  #name: string | undefined;
  #number = 0;
  /** The last lines passed over, and their size. */
  #recent: string[] = [];
  #recentBytes = 0;
  #owed = 0;
  /** The number of the line that would follow the last one printed without a gap. */
  #adjacent: number | undefined;

  constructor(options: Options) {
    const hasContext = this.#hasContext = !options.has("o") && [..."ABC"].some((letter) => options.has(letter));
    const count = (letter: string, most?: number): number =>
      hasContext ? parseWhole(`-${letter}`, options.value(letter) ?? options.value("C") ?? "0", 0, most) : 0;
    this.#before = count("B", MOST_LINES_BEFORE);
    this.#after = count("A");
    this.#isNumbered = options.has("n");
  }

  get owesContext(): boolean {
    return this.#owed > 0;
  }

  /** `name` goes before each line, if given. */
  startFile(name: string | undefined): void {
    this.#name = name;
    this.#number = this.#owed = this.#recentBytes = 0;
    this.#recent = [];
    if (this.#adjacent !== undefined) this.#adjacent = 0;
  }

  /** The next line is selected, and these parts of it are to be printed. */
  take(parts: readonly string[]): void {
    const first = ++this.#number - this.#recent.length;
    if (this.#hasContext && (this.#adjacent ?? first) !== first) this.output.push("--");
    this.#recent.splice(0).forEach((line, index) => this.#print(line, first + index, "-"));
    for (const part of parts) this.#print(part, this.#number, ":");
    this.#recentBytes = 0;
    this.#owed = this.#after;
  }

  /** The next line is not selected. */
  pass(line: string): void {
    this.#number++;
    if (this.#owed > 0) {
      this.#owed--;
      this.#print(line, this.#number, "-");
    } else if (this.#before > 0) {
      this.#recentBytes += line.length;
      if (this.#recent.push(line) > this.#before) this.#recentBytes -= this.#recent.shift()!.length;
      if (this.#recentBytes > MOST_HELD) {
        throw new CommandError(`the context is past the limit of ${MOST_HELD / MIB} MiB`);
      }
    }
  }

  #print(text: string, number: number, mark: string): void {
    const name = this.#name === undefined ? "" : this.#name + mark;
    this.output.push(this.#isNumbered ? name + number + mark + text : name + text);
    this.#adjacent = number + 1;
  }
}
