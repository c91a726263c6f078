// Turns a terminal's bytes into keys. The input may be cut anywhere, so no timing is involved: Esc is a prefix.

/** A named key, such as "left", "ctrl-a" or "alt-b". The name "text" carries what was typed or pasted. */
export interface Key {
  readonly name: string;
  readonly text?: string;
  /** With the name "position", which is the terminal's answer about its cursor. Counted from 0. */
  readonly column?: number;
}

const ESC = "\x1b";
const CTRL_C = "\x03";
const CTRL_V = "\x16";
const PASTE_END = `${ESC}[201~`;
/** An escape sequence that goes on for longer is noise. */
const LONGEST_SEQUENCE = 32;

const CONTROL_KEYS: ReadonlyMap<string, string> = new Map([
  ["\n", "enter"],
  ["\t", "tab"],
  ["\b", "backspace"],
  ["\x7f", "backspace"],
]);

/** By the last character of the sequence, or by its number if that character is "~". */
const SEQUENCE_KEYS: ReadonlyMap<string, string> = new Map(Object.entries({
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  H: "home",
  F: "end",
  1: "home",
  3: "delete",
  4: "end",
  7: "home",
  8: "end",
}));

export class KeyDecoder {
  readonly #utf8 = new TextDecoder();
  /** The start of a key whose end has yet to come. */
  #rest = "";
  #isPasting = false;

  decode(bytes: Uint8Array): Key[] {
    const keys: Key[] = [];
    this.#rest += this.#utf8.decode(bytes, { stream: true });
    while (this.#rest !== "") {
      const length = this.#isPasting ? this.#readPaste(this.#rest, keys) : this.#readKey(this.#rest, keys);
      if (length === 0) break;
      this.#rest = this.#rest.slice(length);
    }
    return keys;
  }

  /** Each reader adds the key that the input starts with, and gives its length, or 0 if it is not all there. */
  #readKey(input: string, keys: Key[]): number {
    if (input[0] === ESC) return this.#readEscape(input, keys);
    if (input[0] === CTRL_V) {
      if (input.length === 1) return 0;
      if (!/\p{Cc}/u.test(input[1])) return 1;
      keys.push({ name: "text", text: input[1] });
      return 2;
    }
    const text = /^\P{Cc}+/u.exec(input)?.[0];
    keys.push(text ? { name: "text", text } : { name: controlName(input[0]) });
    return text?.length ?? 1;
  }

  #readEscape(input: string, keys: Key[]): number {
    if (input.length === 1) return 0;
    // The Linux console's function keys have a second bracket.
    const sequence = /^(?:\[\[|\[|O)([0-?]*)[ -/]*([@-~]?)/.exec(input.slice(1, LONGEST_SEQUENCE));
    if (sequence === null) {
      const name = /[ -~]/.test(input[1]) ? input[1].toLowerCase() : CONTROL_KEYS.get(input[1]);
      if (name === undefined || name === "enter" || name === "tab") return 1;
      keys.push({ name: `alt-${name}` });
      return 2;
    }
    const [whole, parameters, last] = sequence;
    const length = 1 + whole.length;
    if (last === "") return length === input.length && length < LONGEST_SEQUENCE ? 0 : length;
    const [number, modifier = "1"] = parameters.split(";");
    const name = whole.startsWith("[[") ? undefined : SEQUENCE_KEYS.get(last === "~" ? number : last);
    if (whole === "[200~") this.#isPasting = true;
    else if (last === "R" && parameters.includes(";")) keys.push({ name: "position", column: Number(modifier) - 1 });
    // Above 2, the modifier includes Ctrl or Alt, and both mean "by words".
    else if (name !== undefined) keys.push({ name: Number(modifier) > 2 ? `ctrl-${name}` : name });
    return length;
  }

  /** Ctrl-C ends a paste too, or one whose end was lost would swallow every key. */
  #readPaste(input: string, keys: Key[]): number {
    if (input.startsWith(PASTE_END) || input[0] === CTRL_C) {
      this.#isPasting = false;
      return input[0] === CTRL_C ? this.#readKey(input, keys) : PASTE_END.length;
    }
    if (PASTE_END.startsWith(input)) return 0;
    const [text] = /^.\P{Cc}*/su.exec(input)!;
    keys.push({ name: "text", text });
    return text.length;
  }
}

function controlName(character: string): string {
  return CONTROL_KEYS.get(character) ?? `ctrl-${String.fromCharCode(character.charCodeAt(0) + 0x40).toLowerCase()}`;
}
