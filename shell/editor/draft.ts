// The text being typed and its cursor, with the changes that can be undone.

/** The most UTF-16 units in one entry. */
export const LONGEST_ENTRY = 262_144;
const UNDO_DEPTH = 100;

export class Draft {
  cursor: number;
  /** Something didn't fit, so the text is not what was meant and must not be run. */
  hasOverflowed = false;
  readonly #earlier: { text: string; cursor: number }[] = [];

  constructor(public text: string = "") {
    this.cursor = text.length;
  }

  /** Puts `text` in place of what lies between the cursor and `to`, and gives what was there. */
  replace(to: number, text: string): string {
    const [start, end] = to < this.cursor ? [to, this.cursor] : [this.cursor, to];
    if (this.text.length - (end - start) + text.length > LONGEST_ENTRY) {
      this.hasOverflowed = true;
      return "";
    }
    const removed = this.text.slice(start, end);
    this.text = start === this.text.length ? this.text + text : this.text.slice(0, start) + text + this.text.slice(end);
    this.cursor = start + text.length;
    return removed;
  }

  insert(text: string): void {
    this.replace(this.cursor, text);
  }

  /** Makes the present state one that `undo` comes back to. */
  mark(): void {
    if (this.#earlier.at(-1)?.text === this.text) this.#earlier.pop();
    if (this.#earlier.push({ text: this.text, cursor: this.cursor }) > UNDO_DEPTH) this.#earlier.shift();
  }

  undo(): void {
    if (this.#earlier.at(-1)?.text === this.text) this.#earlier.pop();
    Object.assign(this, this.#earlier.pop());
  }
}
