// Reads entries from the console: it joins the keys, the editor and a display, and keeps the entry below other output.
import type { Console, Overlay } from "../../kernel/fs/console.ts";
import { encodeText } from "../../kernel/text.ts";
import { inColumns } from "../../kernel/text_width.ts";
import { AnsiDisplay } from "./ansi_display.ts";
import { complete, type Vocabulary } from "./completion.ts";
import { type Display, PlainDisplay } from "./display.ts";
import { LONGEST_ENTRY } from "./draft.ts";
import { Editor, type View } from "./editor.ts";
import type { History } from "./history.ts";
import { type Key, KeyDecoder } from "./keys.ts";

/** The most choices that Tab lists. */
const LONGEST_LIST = 200;

/** What the reader needs of the shell. */
export interface Language extends Vocabulary {
  isComplete(text: string): boolean;
}

/** How the typing of an entry ended. */
export type EntryEnd = { readonly type: "entry"; readonly text: string } | { readonly type: "cancel" | "leave" };

export class EntryReader implements Overlay {
  prompt = "";
  readonly #editor: Editor;
  #decoder = new KeyDecoder();
  /** Keys that have yet to be acted on, the next one last. */
  #keys: Key[] = [];
  #display: Display;
  /** Whether keys have been acted on that have yet to be drawn. */
  #isStale = false;

  constructor(
    private readonly console: Console,
    private readonly language: Language,
    private readonly history: History,
  ) {
    this.#editor = new Editor(history.entries);
    this.#display = this.#newDisplay();
  }

  /** Shows the prompt for a new entry. */
  begin(prompt: string): void {
    this.prompt = prompt;
    this.#editor.begin();
    this.#display = this.#newDisplay();
    this.#draw();
    this.console.overlay = this;
  }

  /** Acts on the keys that are left over and then on these bytes, until they run out or the entry ends. */
  async feed(bytes: Uint8Array): Promise<EntryEnd | undefined> {
    this.#keys = [...this.#decoder.decode(bytes).reverse(), ...this.#keys];
    for (let key; (key = this.#keys.pop()) !== undefined;) {
      this.#isStale = key.column === undefined || this.#display.locate(key.column);
      const request = key.column === undefined ? this.#editor.press(key) : undefined;
      if (request === "complete") await this.#complete();
      else if (request === "clear") this.#display.clearScreen();
      else if (request !== undefined) {
        const ending = request === "enter" ? this.#enter() : { type: request };
        if (ending === undefined) continue;
        this.#end(request === "cancel" ? "^C" : "");
        return this.#keep(ending);
      }
    }
    // Drawing waits for the last of the input, or a long paste would be drawn once for each of its lines.
    if (this.#isStale && this.console.typedAhead === 0) this.#draw();
    return undefined;
  }

  hide(): void {
    this.#display.hide();
  }

  restore(): void {
    if (this.#display.mayRestore) this.#draw();
  }

  resized(): void {
    if (this.#display.resize()) this.restore();
  }

  reconnected(): void {
    this.#decoder = new KeyDecoder();
    this.begin(this.prompt);
  }

  get #view(): View {
    return this.#editor.view(this.prompt);
  }

  #draw(): void {
    this.#display.draw(this.#view);
    this.#isStale = false;
  }

  #newDisplay(): Display {
    return this.console.screen.isAnsi ? new AnsiDisplay(this.console) : new PlainDisplay(this.console);
  }

  /** Leaves the entry on the screen with `mark` after it, and the cursor on the next line. */
  #end(mark = ""): void {
    this.console.overlay = undefined;
    this.#display.finish(this.#view);
    this.console.write(encodeText(`${mark}\n`));
  }

  #enter(): EntryEnd | undefined {
    const { text, hasOverflowed } = this.#editor.draft;
    if (hasOverflowed || this.language.isComplete(`${text}\n`)) return { type: "entry", text };
    this.#editor.continueEntry();
    return undefined;
  }

  #keep(ending: EntryEnd): EntryEnd {
    if (ending.type !== "entry") return ending;
    if (this.#editor.draft.hasOverflowed) {
      this.console.announce(`rtsh: not run: an entry can't be longer than ${LONGEST_ENTRY} characters`);
      return { type: "cancel" };
    }
    this.history.add(ending.text);
    return ending;
  }

  async #complete(): Promise<void> {
    const { draft } = this.#editor;
    const { insert, choices } = await complete(draft.text.slice(0, draft.cursor), this.language);
    // A space that is there already is stepped over.
    const hasSpace = /[^\\] $|^ $/.test(insert) && draft.text[draft.cursor] === " ";
    draft.replace(draft.cursor + (hasSpace ? 1 : 0), insert);
    if (choices.length === 0) return;
    this.#end();
    this.console.announce(inColumns(choices.slice(0, LONGEST_LIST), this.console.screen.columns).join("\n"));
    if (choices.length > LONGEST_LIST) this.console.announce(`and ${choices.length - LONGEST_LIST} more`);
    this.console.overlay = this;
  }
}
