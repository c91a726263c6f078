// Where text falls on a screen: the rows of an entry, and the end of a line of output.
import { printable } from "../../kernel/text.ts";
import { widthAfter, widthOf } from "../../kernel/text_width.ts";
import type { View } from "./editor.ts";

const CONTINUATION_PROMPT = "> ";
const TAB_STOP = 8;

export interface Position {
  readonly row: number;
  readonly column: number;
}

export interface Row {
  text: string;
  /** Whether the row above runs over into it. */
  readonly isWrapped: boolean;
}

export interface Layout {
  readonly rows: readonly Row[];
  readonly cursor: Position;
  readonly end: Position;
}

/** One line of an entry, with the screen's width and the prompt that it was laid out for. */
interface Line extends Layout {
  readonly text: string;
  readonly prompt: string;
  readonly columns: number;
}

/** Lays out one entry as it changes. Lines that stay the same are kept, so a key costs little in a long entry. */
export class Typesetter {
  readonly #lines: Line[] = [];

  /** `emphasis` is what to send before and after each prompt. No row holds any other control character. */
  constructor(private readonly emphasis: readonly string[] = ["", ""]) {}

  layOut(view: View, columns: number): Layout {
    const rows: Row[] = [];
    let [cursor, end] = [{ row: 0, column: 0 }, { row: 0, column: 0 }];
    let offset = view.cursor;
    for (const [index, text] of view.text.split("\n").entries()) {
      const prompt = index === 0 ? printable(view.prompt) : CONTINUATION_PROMPT;
      const hasCursor = offset >= 0 && offset <= text.length;
      let line = this.#lines[index];
      if (hasCursor || line?.text !== text || line.prompt !== prompt || line.columns !== columns) {
        const layout = layOutLine({ prompt, text, cursor: hasCursor ? offset : 0 }, columns, this.emphasis);
        line = this.#lines[index] = { ...layout, text, prompt, columns };
      }
      if (hasCursor) cursor = { row: rows.length + line.cursor.row, column: line.cursor.column };
      end = { row: rows.length + line.end.row, column: line.end.column };
      for (const row of line.rows) rows.push(row);
      offset -= text.length + 1;
    }
    return { rows, cursor, end };
  }
}

function layOutLine({ prompt, text, cursor }: View, columns: number, emphasis: readonly string[]): Layout {
  const rows: Row[] = [{ text: emphasis[0], isWrapped: false }];
  let column = 0;
  let previous = "";
  const here = (): Position => ({ row: rows.length - 1, column });
  const makeRoom = (width: number): void => {
    if (column + width <= columns) return;
    rows.at(-1)!.text += " ".repeat(Math.max(columns - column, 0));
    rows.push({ text: "", isWrapped: true });
    column = 0;
  };
  const put = (shown: string): void => {
    for (const character of shown) {
      const width = widthAfter(previous, character);
      makeRoom(width);
      rows.at(-1)!.text += previous = character;
      column += width;
    }
  };
  const putText = (part: string): void => {
    for (const [piece] of part.matchAll(/\t|[^\t]+/g)) {
      put(piece === "\t" ? " ".repeat(TAB_STOP - column % TAB_STOP) : printable(piece));
    }
  };
  put(prompt);
  rows.at(-1)!.text += emphasis[1];
  putText(text.slice(0, cursor));
  makeRoom(cursor < text.length ? widthAfter(previous, String.fromCodePoint(text.codePointAt(cursor)!)) : 1);
  const position = here();
  putText(text.slice(cursor));
  // The cursor needs a cell at the end of each line.
  makeRoom(1);
  return { rows, cursor: position, end: here() };
}

/** The column that a line of output leaves the cursor in, or nothing if the cursor's row is still blank. */
export function columnAfter(output: string, columns: number): number | undefined {
  let column: number | undefined;
  // deno-lint-ignore no-control-regex
  for (const [piece] of output.matchAll(/\x1b(?:\[[0-?]*[ -/]*[@-~]|\].*?(?:\x07|\x1b\\)|[ -/]*[0-~])|./gsu)) {
    const at = column ?? 0;
    if (/^.(\[[\d;]*H|\[2J|c|\[\?1049l)$/.test(piece)) column = undefined;
    else if (piece === "\r") column &&= 0;
    else if (piece === "\b") column &&= at - 1;
    else if (piece === "\t") column = Math.min(at + TAB_STOP - at % TAB_STOP, columns - 1);
    else if (!/^\p{Cc}/u.test(piece)) column = (at + widthOf(piece) > columns ? 0 : at) + widthOf(piece);
  }
  return column;
}
