// Characters as the C locale has them: a byte each, and only ASCII has classes and case.

const CLASSES: ReadonlyMap<string, RegExp> = new Map(Object.entries({
  alnum: /[0-9A-Za-z]/,
  alpha: /[A-Za-z]/,
  blank: /[ \t]/,
  cntrl: /[^ -~\x80-\xff]/,
  digit: /[0-9]/,
  graph: /[!-~]/,
  lower: /[a-z]/,
  print: /[ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  space: /[ \t-\r]/,
  upper: /[A-Z]/,
  xdigit: /[0-9A-Fa-f]/,
}));

export function byteRange(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** The bytes of a class such as "alpha", in order. */
export function classMembers(name: string): number[] | undefined {
  const pattern = CLASSES.get(name);
  return pattern && byteRange(0, 0x7f).filter((byte) => pattern.test(String.fromCharCode(byte)));
}

export function foldCase(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

const isBlank = (character: string): boolean => character === " " || character === "\t";

export function afterBlanks(line: string, at: number): number {
  while (isBlank(line[at])) at++;
  return at;
}

/** Where the first `count` fields end, each being some blanks and then a word. */
export function afterFields(line: string, count: number): number {
  let at = 0;
  for (; count > 0 && at < line.length; count--) {
    for (at = afterBlanks(line, at); at < line.length && !isBlank(line[at]);) at++;
  }
  return at;
}
