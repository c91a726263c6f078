// How an entry is shown, and the way of it for a far end that knows no escape sequences.
import type { Console } from "../../kernel/fs/console.ts";
import { encodeText } from "../../kernel/text.ts";
import { widthOf } from "../../kernel/text_width.ts";
import type { View } from "./editor.ts";
import { Typesetter } from "./layout.ts";
import { commonStart } from "./motions.ts";

/** Shows one entry, from its first key to its last. */
export interface Display {
  /** Whether drawing now would leave the output above unharmed. */
  readonly mayRestore: boolean;
  draw(view: View): void;
  /** Makes way for other output, until the next `draw`. */
  hide(): void;
  /** Leaves the entry on the screen for good, with the cursor at its end. */
  finish(view: View): void;
  clearScreen(): void;
  /** Gives false if drawing had better wait for `locate`. */
  resize(): boolean;
  /** Takes the terminal's answer about its cursor. Gives false if more answers are to come. */
  locate(column: number): boolean;
}

/** Makes a plain transcript. Only a change to what has been shown needs more than text: it is made with backspaces. */
export class PlainDisplay implements Display {
  /** What is shown, and the part of it that lies before the cursor. */
  #shown: { readonly all: string; readonly before: string } | undefined;
  readonly #typesetter = new Typesetter();

  constructor(private readonly console: Console) {}

  /** There is no way back up to a line of output, so it is left to end. */
  get mayRestore(): boolean {
    return this.console.openLine.length === 0;
  }

  draw(view: View): void {
    const all = this.#flatten(view);
    const lastLine = all.lastIndexOf("\n") + 1;
    const head = view.cursor === view.text.length
      ? all
      : this.#flatten({ ...view, text: view.text.slice(0, view.cursor) });
    const before = all.slice(0, Math.max(head.length, lastLine));
    const settled = this.#shown?.all.slice(0, this.#shown.all.lastIndexOf("\n") + 1) ?? "";
    if (all.slice(0, settled.length) !== settled) this.hide();
    if (this.#shown === undefined) this.console.endLine();
    const old = this.#shown ?? { all: "", before: "" };
    const kept = commonStart(old.before, all);
    const [line] = all.slice(kept.length).split("\n", 1);
    const excess = Math.max(widthOf(old.all.slice(kept.length)) - widthOf(line), 0);
    this.#send(
      back(old.before.slice(kept.length)) + line + " ".repeat(excess) + "\b".repeat(excess) +
        all.slice(kept.length + line.length) + back(all.slice(before.length)),
    );
    this.#shown = { all, before };
  }

  hide(): void {
    if (this.#shown !== undefined) this.#send("\n");
    this.#shown = undefined;
  }

  finish(view: View): void {
    this.draw({ ...view, cursor: view.text.length });
    this.#shown = undefined;
  }

  clearScreen(): void {
    this.hide();
  }

  resize(): boolean {
    return false;
  }

  locate(): boolean {
    return true;
  }

  #flatten(view: View): string {
    return this.#typesetter.layOut(view, Infinity).rows.map(({ text }) => text).join("\n");
  }

  #send(text: string): void {
    this.console.transmit(encodeText(text));
  }
}

function back(over: string): string {
  return "\b".repeat(widthOf(over));
}
