// Output that the host keeps as text: bounded, dropping its oldest part.

export const MOST_KEPT_CHARACTERS = 16 * 1024 * 1024;

export class CapturedText {
  /** How many characters have been dropped from the front. */
  dropped = 0;
  #text = "";
  readonly #decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  get text(): string {
    return this.#text;
  }

  /** A character may be split between two calls. */
  append(bytes: Uint8Array): void {
    this.#text += this.#decoder.decode(bytes, { stream: true });
    if (this.#text.length <= MOST_KEPT_CHARACTERS) return;
    // A quarter goes at once, so that the cost of cutting is spread thin.
    const excess = this.#text.length - MOST_KEPT_CHARACTERS * 3 / 4;
    this.dropped += excess;
    this.#text = this.#text.slice(excess);
  }

  /** The whole text, with a last character that was cut short shown as U+FFFD. */
  finish(): string {
    return this.#text += this.#decoder.decode();
  }
}
