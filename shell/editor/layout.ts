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

/** `emphasis` is what to send before and after each prompt. No row holds any other control character. */
export function layOut({ prompt, text, cursor }: View, columns: number, emphasis = ["", ""]): Layout {
  const rows: Row[] = [{ text: "", isWrapped: false }];
  let column = 0;
  let previous = "";
  const here = (): Position => ({ row: rows.length - 1, column });
  const addRow = (isWrapped: boolean): void => {
    rows.push({ text: "", isWrapped });
    column = 0;
  };
  const makeRoom = (width: number): void => {
    if (column + width <= columns) return;
    rows.at(-1)!.text += " ".repeat(Math.max(columns - column, 0));
    addRow(true);
  };
  const put = (shown: string): void => {
    for (const character of shown) {
      const width = widthAfter(previous, character);
      makeRoom(width);
      rows.at(-1)!.text += previous = character;
      column += width;
    }
  };
  const putPrompt = (shown: string): void => {
    rows.at(-1)!.text += emphasis[0];
    put(shown);
    rows.at(-1)!.text += emphasis[1];
  };
  const putText = (part: string): void => {
    for (const [piece] of part.matchAll(/[\n\t]|[^\n\t]+/g)) {
      if (piece === "\t") put(" ".repeat(TAB_STOP - column % TAB_STOP));
      else if (piece !== "\n") put(printable(piece));
      else {
        // The cursor needs a cell at the end of each line.
        makeRoom(1);
        addRow(false);
        putPrompt(CONTINUATION_PROMPT);
      }
    }
  };
  putPrompt(printable(prompt));
  putText(text.slice(0, cursor));
  makeRoom(cursor < text.length ? widthAfter(previous, String.fromCodePoint(text.codePointAt(cursor)!)) : 1);
  const position = here();
  putText(text.slice(cursor));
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
