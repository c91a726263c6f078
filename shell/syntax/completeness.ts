// Whether an entry needs another line. The commands that are whole already are not parsed again after each line.
import { Parser } from "./parser.ts";
import { ParseError, Scanner, type Source } from "./scanner.ts";

export class Completeness {
  /** The last text that was incomplete, and a shorter one that can go on in just the same ways. */
  #last = { text: "", gist: "" };

  constructor(private readonly alias?: Source["alias"]) {}

  /** `text` ends in a newline. Text that is wrong is complete: running it reports the error. */
  check(text: string): boolean {
    const last = this.#last;
    const gist = text.slice(0, last.text.length) === last.text ? last.gist + text.slice(last.text.length) : text;
    const scanner = new Scanner({ file: "", text: gist, alias: this.alias, isOpen: true });
    const parser = new Parser(scanner);
    this.#last = { text: "", gist: "" };
    try {
      while (parser.line() !== undefined);
      return true;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      if (error.fault !== "incomplete") return true;
      this.#last = { text, gist: scanner.spareFrom === undefined ? gist : `${gist.slice(0, scanner.spareFrom)}\n` };
      return false;
    }
  }
}
