// Tells a damaged record from a comment, and says what is wrong with it. Skipping a record would lose bytes silently,
// so a line is damaged whenever one slip could have made it from a record.
import { spell } from "./digits.ts";
import { ADDRESS_BYTES } from "./s_record.ts";

/** Only the usual marks may touch a record that they disable. Any other could be a damaged line ending. */
const COMMENT_MARK = /^(?:[;#]|\/[/*]|(?:[*%'!]|--|::)(?!:|s\d)|rem\s)/i;
/** The digits of the shortest record that holds data. */
const FEWEST_DIGITS = 11;

/** Why a line that is not a sound Intel record or S-record can't be a comment either. Nothing, if it can. */
export function damageIn(line: string): string | undefined {
  if (startsLikeRecord(line)) return faultIn(line) ?? "a stray character lies within the record";
  const digits = /^.?([\da-f]{9,})(?!\S)/i.exec(line);
  if (digits && [":", "S"].some((mark) => isSound(mark + digits[0]) || isSound(mark + digits[1]))) {
    return 'the record does not start with ":" or "S"';
  }
  if (COMMENT_MARK.test(line)) return undefined;
  if (holdsRecord(line)) return `unexpected ${describe(line[0])} before the record`;
  if (isMostlyDigits(/^\S*/.exec(line)![0])) return 'this looks like a record, but does not start with ":" or "S"';
  return holdsRecordInOtherEncoding(line) ? "the text encoding changes within the file" : undefined;
}

/** Why text that touches the end of a sound record can't be a comment. */
export function damageInTail(tail: string): string | undefined {
  if (/^[a-z\d]/i.test(tail) && !startsLikeRecord(tail)) {
    return `the record is too long: ${describe(tail[0])} follows it`;
  }
  return holdsRecord(tail) ? `unexpected ${describe(tail[0])} between two records` : undefined;
}

export function isCommentMarked(line: string): boolean {
  return COMMENT_MARK.test(line);
}

/** Whether `text` is one sound record, and nothing more. */
export function isSound(text: string): boolean {
  return /^(:|s\d)[\da-f]+$/i.test(text) && faultIn(text) === undefined;
}

/** A character as a message shows it. */
export function describe(character: string): string {
  return /[ -~]/.test(character) ? `"${character}"` : `byte 0x${spell(character.charCodeAt(0), 2).toLowerCase()}`;
}

/** Prose such as "S19 file" or "S32K144" does not. */
function startsLikeRecord(line: string): boolean {
  if (!/^[:s]/i.test(line)) return false;
  if (/^(:[a-z\d]|s\d[\da-f]{4}|(:|s\s*\d|s$)[\da-f\s]*$)/i.test(line)) return true;
  // One long word, whatever noise has made of it, that is not a file's name.
  if (/^s\d[^\s._/-]{8,}(\s+[;#/]|$)/i.test(line)) return true;
  return isMostlyDigits(/^.\s*(\S*)/s.exec(line)![1], 8) || /^(:|s\d)(\s?[\da-f]){8}/i.test(line);
}

function isMostlyDigits(word: string, fewest = FEWEST_DIGITS): boolean {
  const others = word.replace(/[\da-f]+/gi, "").length;
  const digits = word.length - others;
  // A burst of noise spoils more of a long record than a slip does. A labelled hash or a date has separators.
  if (digits >= 2 * fewest && !/[=/:-]/.test(word)) return others <= digits / 2;
  return digits >= fewest && others <= 1 + word.length / 12;
}

function holdsRecord(text: string): boolean {
  return text.matchAll(/(?::|s\d)[\da-f]{8,520}/gi).some(([candidate]) => isSound(candidate));
}

/** As where UTF-16 and 8-bit files were joined, or UTF-16 has lost a byte. */
function holdsRecordInOtherEncoding(line: string): boolean {
  if (/^[\t -~]*$/.test(line)) return false;
  const text = new TextDecoder().decode(Uint8Array.from(line, (character) => character.charCodeAt(0)));
  return [0, 8].some((shift) => {
    const halves = (unit: string): string =>
      String.fromCharCode(unit.charCodeAt(0) >> shift & 0xff, unit.charCodeAt(0) >> 8 - shift & 0xff);
    return holdsRecord(text.replace(/[^]/g, halves).replaceAll("\0", ""));
  });
}

/** What is wrong with the record that starts a line. */
function faultIn(line: string): string | undefined {
  const isIntel = line[0] === ":";
  if (!isIntel && !/^.[0-35-9]/.test(line)) {
    return line.length < 2 ? "the record is too short" : `unknown record type: ${describe(line[1])} after the S`;
  }
  const start = isIntel ? 1 : 2;
  const digits = /^[\da-f]*/i.exec(line.slice(start))![0];
  const bytes = (digits.slice(0, 520).match(/../g) ?? []).map((pair) => parseInt(pair, 16));
  const needed = 2 * ((bytes[0] ?? 0) + (isIntel ? 5 : 1));
  if (digits.length < needed) {
    const rest = line.slice(start + digits.length);
    if (/^(\S|\s+[\da-f]{2})/i.test(rest) && !COMMENT_MARK.test(rest)) return `${describe(rest[0])} is not a hex digit`;
  }
  if (digits.length !== needed) {
    const lengths = bytes.length === 0 ? "" : `: its count calls for ${needed} digits, and it has ${digits.length}`;
    return `the record is too ${digits.length < needed ? "short" : "long"}${lengths}`;
  }
  if (!isIntel && bytes[0] <= ADDRESS_BYTES[Number(line[1])]) return "the record is too short to hold its address";
  const stated = bytes.pop()!;
  const computed = (isIntel ? 0 : 0xff) - bytes.reduce((sum, byte) => sum + byte) & 0xff;
  return stated === computed ? undefined : wrongChecksum(spell(stated, 2), spell(computed, 2));
}

export function wrongChecksum(stated: string, computed: string): string {
  return `wrong checksum: the record says ${stated}, but its contents give ${computed}`;
}
