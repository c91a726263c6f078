// Shows an entry on a terminal. Rows wrap by themselves, so a long line can be copied whole.
import { type Console, LONGEST_OPEN_LINE } from "../../kernel/fs/console.ts";
import { decodeText, encodeText } from "../../kernel/text.ts";
import type { Display } from "./display.ts";
import type { View } from "./editor.ts";
import { columnAfter, type Position, Typesetter } from "./layout.ts";

const CSI = "\x1b[";
export const PASTE_MARKS = { on: `${CSI}?2004h`, off: `${CSI}?2004l` } as const;
export const CLEAR_SCREEN = `${CSI}H${CSI}2J`;
const BOLD = [`${CSI}1m`, `${CSI}22m`];
/** The end of output that stops inside a character or an escape sequence. */
// deno-lint-ignore no-control-regex
const CUT_SHORT = /(?:\x1b(?:\[[0-?]*)?|[\udcc2-\udcf4][\udc80-\udcbf]{0,2})$/u;

/** What is on the screen. Rows count from the first that is shown. */
interface Frame {
  readonly view: View;
  readonly columns: number;
  /** How many of the entry's rows are left out above. */
  readonly top: number;
  readonly paint: string;
  readonly cursor: Position;
  readonly end: Position;
}

export class AnsiDisplay implements Display {
  readonly #typesetter: Typesetter;
  #frame: Frame | undefined;
  /** Where the unfinished line of output above the entry stops. */
  #outputColumn: number | undefined;
  #marksPastes = false;
  #unanswered = 0;

  constructor(private readonly console: Console) {
    this.#typesetter = new Typesetter(console.screen.hasColour ? BOLD : undefined);
  }

  get mayRestore(): boolean {
    return !CUT_SHORT.test(this.#openLine);
  }

  draw(view: View, height = this.console.screen.rows): void {
    const old = this.#frame;
    const frame = this.#compose(view, height);
    if (!this.#marksPastes) this.#send(PASTE_MARKS.on);
    this.#marksPastes = true;
    const fits = old !== undefined && old.columns === frame.columns;
    if (fits && frame.paint === old.paint) this.#send(move(old.cursor, frame.cursor));
    else if (fits && frame.paint.startsWith(old.paint)) {
      this.#send(move(old.cursor, old.end) + frame.paint.slice(old.paint.length) + move(frame.end, frame.cursor));
    } else {
      if (old === undefined) this.#stepBelowOutput();
      else this.#erase(old);
      this.#send(frame.paint + move(frame.end, frame.cursor));
    }
    this.#frame = frame;
  }

  hide(): void {
    if (this.#frame === undefined) return;
    this.#erase(this.#frame);
    const column = this.#outputColumn ?? Infinity;
    if (column < this.console.screen.columns) this.#send(move({ row: 1, column: 0 }, { row: 0, column }));
    // After a full row, the output goes on where the entry was, and the rows before no longer count.
    else this.console.openLine.length = 0;
    this.#frame = undefined;
  }

  finish(view: View): void {
    this.draw({ ...view, cursor: view.text.length }, Infinity);
    this.#send(PASTE_MARKS.off);
    this.#frame = undefined;
    this.#marksPastes = false;
  }

  clearScreen(): void {
    this.#send(CLEAR_SCREEN);
    this.#frame = undefined;
    this.console.openLine.length = 0;
  }

  /** Some terminals wrap the entry anew and some don't. Where that matters, their cursor's column tells which. */
  resize(): boolean {
    this.#outputColumn = undefined;
    if (this.#frame === undefined || this.#rewrapped(this.#frame).row === this.#frame.cursor.row) return true;
    this.#unanswered++;
    this.#send(`${CSI}6n`);
    return false;
  }

  locate(column: number): boolean {
    this.#unanswered = Math.max(this.#unanswered - 1, 0);
    const frame = this.#frame;
    if (this.#unanswered > 0 || frame === undefined) return this.#unanswered === 0;
    const rewrapped = this.#rewrapped(frame);
    const isStill = column !== rewrapped.column && column === Math.min(frame.cursor.column, this.#columns - 1);
    this.#erase(frame, isStill ? frame.cursor.row : rewrapped.row);
    this.#frame = undefined;
    this.console.openLine.length = 0;
    return true;
  }

  get #columns(): number {
    return this.console.screen.columns;
  }

  get #openLine(): string {
    return decodeText(Uint8Array.from(this.console.openLine));
  }

  /** An entry that is taller than the screen shows the rows around its cursor. */
  #compose(view: View, height: number): Frame {
    const { rows, cursor, end } = this.#typesetter.layOut(view, this.#columns);
    const least = Math.max(cursor.row - height + 1, 0);
    const top = Math.max(Math.min(this.#frame?.top ?? 0, cursor.row, rows.length - height), least);
    const shown = rows.slice(top, top + height);
    // A terminal wraps only when the next character comes, so an empty row is reached with a space.
    const paint = shown.map(({ text, isWrapped }, row) => row === 0 || isWrapped ? text || " \b" : `\n${text}`).join(
      "",
    );
    const isCut = top + shown.length < rows.length;
    return {
      view,
      columns: this.#columns,
      top,
      paint: isCut ? `${paint}\r` : paint,
      cursor: { row: cursor.row - top, column: cursor.column },
      end: { row: shown.length - 1, column: isCut ? 0 : end.column },
    };
  }

  /** Where a frame's cursor is if the terminal has wrapped it to the present width. */
  #rewrapped({ view, top }: Frame): Position {
    const { row, column } = this.#typesetter.layOut(view, this.#columns).cursor;
    return { row: Math.max(row - top, 0), column };
  }

  /** In doubt about a resize, it is better to leave a row of the entry than to erase a row of output. */
  #erase(frame: Frame, cursorRow?: number): void {
    const isResized = frame.columns !== this.#columns;
    cursorRow ??= isResized ? Math.min(frame.cursor.row, this.#rewrapped(frame).row) : frame.cursor.row;
    // Erasing down from the screen's corner would make some terminals save a screenful, so it starts a column in.
    this.#send(`\r${step(-cursorRow, "A", "B")}${CSI}C${CSI}J\r${CSI}K`);
  }

  #stepBelowOutput(): void {
    if (this.console.openLine.length >= LONGEST_OPEN_LINE) this.console.endLine();
    this.#outputColumn = columnAfter(this.#openLine, this.#columns);
    if (this.#outputColumn !== undefined) this.#send("\n");
  }

  #send(text: string): void {
    this.console.transmit(encodeText(text));
  }
}

function step(distance: number, back: string, forth: string): string {
  return distance === 0 ? "" : `${CSI}${Math.abs(distance)}${distance < 0 ? back : forth}`;
}

function move(from: Position, to: Position): string {
  return step(to.row - from.row, "A", "B") + step(to.column - from.column, "D", "C");
}
