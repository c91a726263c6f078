// Output that the host keeps as text: bounded, dropping its oldest part.

export const MOST_KEPT_CHARACTERS = 16 * 1024 * 1024;

/** A quarter goes at once, so that the cost of cutting is spread thin. */
export function keptOf(text: string): string {
  return text.length <= MOST_KEPT_CHARACTERS ? text : text.slice(-MOST_KEPT_CHARACTERS * 3 / 4);
}

export class CapturedText {
  #text = "";
  readonly #decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  get text(): string {
    return this.#text;
  }

  /** Gives the text that it has added. A character may be split between two calls. */
  append(bytes: Uint8Array): string {
    const added = this.#decoder.decode(bytes, { stream: true });
    this.#text = keptOf(this.#text + added);
    return added;
  }

  /** The whole text, with a last character that was cut short shown as U+FFFD. */
  finish(): string {
    return this.#text += this.#decoder.decode();
  }
}
