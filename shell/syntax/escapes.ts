// Backslash escapes, as $'…', printf and echo read them.
import { decodeText, encodeText } from "../../kernel/text.ts";

const LETTERS: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
};

/** The dialects differ in how octal is written, in what "\c" means, and in whether a quote can be escaped. */
const DIALECTS = {
  format: /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|([abefnrtv\\"]))/g,
  echo: /\\(?:(0[0-7]{0,3}|[1-7][0-7]{0,2})|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|([abefnrtv\\])|c.*)/gs,
  quote: /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|([abefnrtv\\"']|c.))/gs,
} as const;

/** `isCut` says that echo's "\c" has ended the text, and with it all output. */
export function unescape(escaped: string, dialect: keyof typeof DIALECTS): { text: string; isCut: boolean } {
  if (!escaped.includes("\\")) return { text: escaped, isCut: false };
  const parts: string[] = [];
  let [from, isCut] = [0, false];
  // Unlike replace, this doesn't hold every match at once.
  for (const match of escaped.matchAll(DIALECTS[dialect])) {
    const meaning = meaningOf(match);
    parts.push(escaped.slice(from, match.index) + (meaning ?? ""));
    from = match.index + match[0].length;
    isCut = meaning === undefined;
  }
  const text = parts.join("") + escaped.slice(from);
  // Bytes that were written one by one may make a character together.
  return { text: text.isWellFormed() ? text : decodeText(encodeText(text)), isCut };
}

/** Gives nothing for echo's "\c". */
function meaningOf([, octal, hex, code, letter]: readonly (string | undefined)[]): string | undefined {
  if (octal ?? hex) return decodeText(Uint8Array.of(octal ? parseInt(octal, 8) : parseInt(hex!, 16)));
  if (code) return String.fromCharCode(parseInt(code, 16)).toWellFormed();
  if (letter?.length === 2) return letter === "c?" ? "\x7f" : String.fromCharCode(letter.charCodeAt(1) & 0x1f);
  return letter && (LETTERS[letter] ?? letter);
}
