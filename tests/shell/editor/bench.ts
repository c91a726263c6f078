// An entry reader on a bare console, with a terminal emulator at the far end of the UART.
import xterm from "@xterm/headless";
import { settingsFrom } from "../../../kernel/core/configuration.ts";
import { Kernel } from "../../../kernel/kernel.ts";
import { decodeText, toBytes } from "../../../kernel/text.ts";
import { History } from "../../../shell/editor/history.ts";
import { EntryReader } from "../../../shell/editor/reader.ts";

export const [UP, DOWN, RIGHT, LEFT] = ["\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"];
export const ctrl = (letter: string) => String.fromCharCode(letter.toUpperCase().charCodeAt(0) - 0x40);
export const alt = (key: string) => `\x1b${key}`;
export const paste = (text: string) => `\x1b[200~${text}\x1b[201~`;

const LANGUAGE = {
  isComplete: (text: string) => text.split("'").length % 2 === 1,
  commandNames: () => ["echo", "env", "kill"],
  variableNames: () => [],
  variable: () => undefined,
  manualOf: () => Promise.resolve(undefined),
  namesIn: () => [],
};

export class Bench {
  readonly entries: string[] = [];
  readonly terminal;
  readonly console;
  transcript = "";
  readonly #kernel = new Kernel({ settings: settingsFrom() });
  readonly #reader;
  #sent: number[] = [];
  #answers = "";

  constructor({ columns = 20, rows = 10, isAnsi = true, hasColour = false, history = [] as string[] } = {}) {
    this.terminal = new xterm.Terminal({ cols: columns, rows, convertEol: true, allowProposedApi: true });
    this.terminal.onData((answer: string) => this.#answers += answer);
    this.#kernel.core.hardware.uart.onTransmit = (byte) => this.#sent.push(byte);
    this.console = this.#kernel.files.console;
    this.console.setRaw(true);
    this.console.resize({ columns, rows, isAnsi, hasColour });
    this.#reader = new EntryReader(this.console, LANGUAGE, new History({ load: () => history, append() {} }));
    this.#reader.begin("# ");
  }

  /** Each piece arrives by itself. */
  async type(...pieces: (string | Uint8Array)[]) {
    const { hardware, interrupts } = this.#kernel.core;
    const buffer = new Uint8Array(4096);
    for (const piece of pieces) {
      hardware.uart.receive(toBytes(piece));
      while (interrupts.serveNext());
      while (this.console.typedAhead > 0) await this.#feed(buffer.subarray(0, this.console.read(buffer, false)));
    }
    return await this.#settle();
  }

  /** Output from elsewhere, each piece at an instant of its own. */
  async print(...pieces: (string | Uint8Array)[]) {
    for (const piece of pieces) {
      this.console.write(toBytes(piece));
      while (this.#kernel.core.interrupts.serveNext());
    }
    return await this.#settle();
  }

  async resize(columns: number) {
    this.terminal.resize(columns, this.terminal.rows);
    this.console.resize({ ...this.console.screen, columns });
    return await this.#settle();
  }

  /** Every row, with "|" put in where the cursor is. */
  get screen() {
    const buffer = this.terminal.buffer.active;
    const rows = Array.from({ length: buffer.length }, (_, row) => {
      const text = (from?: number, to?: number) => buffer.getLine(row)!.translateToString(false, from, to);
      const hasCursor = row === buffer.baseY + buffer.cursorY;
      return (hasCursor ? `${text(0, buffer.cursorX)}|${text(buffer.cursorX)}` : text()).trimEnd();
    });
    return rows.slice(0, rows.findLastIndex((row) => row !== "") + 1);
  }

  async #feed(bytes: Uint8Array) {
    for (let ending; (ending = await this.#reader.feed(bytes)); bytes = new Uint8Array()) {
      this.entries.push(ending.type === "entry" ? ending.text : `<${ending.type}>`);
      this.#reader.begin("# ");
    }
  }

  async #settle(): Promise<string[]> {
    const bytes = Uint8Array.from(this.#sent.splice(0));
    this.transcript += decodeText(bytes);
    await new Promise<void>((resolve) => this.terminal.write(bytes, resolve));
    const answers = this.#answers;
    this.#answers = "";
    return answers === "" ? this.screen : await this.type(answers);
  }
}
