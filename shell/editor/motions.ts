// Where a key leads from a place in a text. A character is what a reader takes for one: a letter with its accents.

export type Motion = (text: string, at: number) => number;

const WORD_PART = /[\p{L}\p{N}\p{M}\p{Cs}_]/u;
const NOT_BLANK = /\S/;

function characterAt(text: string, at: number): { index: number; segment: string } | undefined {
  // A segmenter is slow to make and copies the text, and nothing joins ASCII to ASCII.
  if (text[at] && /^\p{ASCII}+$/u.test(text.slice(Math.max(at - 1, 0), at + 2))) {
    return { index: at, segment: text[at] };
  }
  return new Intl.Segmenter().segment(text).containing(at);
}

export const characterBefore: Motion = (text, at) => characterAt(text, at - 1)?.index ?? 0;

export const characterAfter: Motion = (text, at) => {
  const character = characterAt(text, at);
  return character ? character.index + character.segment.length : at;
};

function backOver(part: RegExp): Motion {
  return (text, at) => {
    while (at > 0 && !part.test(text[at - 1])) at--;
    while (at > 0 && part.test(text[at - 1])) at--;
    return at;
  };
}

export const wordBefore: Motion = backOver(WORD_PART);
/** Only blanks end an argument, so it takes in a whole path. */
export const argumentBefore: Motion = backOver(NOT_BLANK);

export const wordAfter: Motion = (text, at) => {
  while (at < text.length && !WORD_PART.test(text[at])) at++;
  while (at < text.length && WORD_PART.test(text[at])) at++;
  return at;
};

export const lineStart: Motion = (text, at) => at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1;

export const lineEnd: Motion = (text, at) => {
  const end = text.indexOf("\n", at);
  return end < 0 ? text.length : end;
};

/** The place as far into the line that starts at `start` as `at` is into its own. */
function sameColumn(text: string, at: number, start: number): number {
  const place = Math.min(start + at - lineStart(text, at), lineEnd(text, start));
  return characterAt(text, place)?.index ?? place;
}

/** These two stay where they are if there is no such line. */
export const lineAbove: Motion = (text, at) => {
  const start = lineStart(text, at);
  return start === 0 ? at : sameColumn(text, at, lineStart(text, start - 1));
};

export const lineBelow: Motion = (text, at) => {
  const end = lineEnd(text, at);
  return end === text.length ? at : sameColumn(text, at, end + 1);
};

/** The whole characters that both texts start with. */
export function commonStart(a: string, b: string): string {
  if (b.startsWith(a)) return a;
  let length = 0;
  while (a[length] === b[length]) length++;
  return a.slice(0, characterAt(a, length)!.index);
}
