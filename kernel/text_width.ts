// How many columns of a terminal a text takes, and names laid out by that.

const COLUMN_GAP = 2;
const JOINER = "\u200d";

/** The blocks whose East Asian Width is Wide or Fullwidth, for which JavaScript has no property. */
const WIDE_BLOCKS: readonly (readonly [first: number, last: number])[] = [
  [0x1100, 0x115f],
  [0x2329, 0x232a],
  [0x2e80, 0x303e],
  [0x3041, 0x4dbf],
  [0x4e00, 0xa4cf],
  [0xa960, 0xa97f],
  [0xac00, 0xd7a3],
  [0xf900, 0xfaff],
  [0xfe10, 0xfe19],
  [0xfe30, 0xfe6f],
  [0xff01, 0xff60],
  [0xffe0, 0xffe6],
  [0x16fe0, 0x1b2ff],
  [0x1f200, 0x1f2ff],
  [0x20000, 0x3fffd],
];

/** The columns that one code point adds after `previous`. It must not be a control character. */
export function widthAfter(previous: string, character: string): number {
  const code = character.codePointAt(0)!;
  if (code < 0x7f) return 1;
  // Marks, format characters, skin tones, and the vowels and finals that join a Hangul syllable. These patterns are
  // slow to make, so they stand here, where ASCII never comes.
  if (/(?!\u00ad)[\p{Mn}\p{Me}\p{Cf}\p{Emoji_Modifier}\u1160-\u11ff]/u.test(character)) return 0;
  if (previous === JOINER && /\p{Extended_Pictographic}/u.test(character)) return 0;
  const isEmoji = /(?!\p{Regional_Indicator})\p{Emoji_Presentation}/u.test(character);
  return isEmoji || WIDE_BLOCKS.some(([first, last]) => code >= first && code <= last) ? 2 : 1;
}

export function widthOf(text: string): number {
  let width = 0;
  let previous = "";
  for (const character of text) {
    width += widthAfter(previous, character);
    previous = character;
  }
  return width;
}

/** Fills each column from the top. */
export function inColumns(cells: readonly string[], screenWidth: number): string[] {
  const width = cells.reduce((most, cell) => Math.max(most, widthOf(cell)), 0) + COLUMN_GAP;
  const height = Math.ceil(cells.length / Math.max(1, Math.floor((screenWidth + COLUMN_GAP) / width)));
  const lines = Array<string>(height).fill("");
  for (const [index, cell] of cells.entries()) {
    lines[index % height] += index + height < cells.length ? cell + " ".repeat(width - widthOf(cell)) : cell;
  }
  return lines;
}
