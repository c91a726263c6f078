// The order that sort's options describe. Each key of a line is worked out once, as a string that compares plainly.
import { shown } from "../../kernel/text.ts";
import { type Options, UsageError } from "../../shell/options.ts";
import { byteString } from "../stream.ts";
import { afterBlanks, afterFields, foldCase } from "./characters.ts";

export interface SortKey {
  of(line: string): string;
  readonly isReversed: boolean;
}

/** Both count from 1. A byte of 0 is the field's last. */
interface Position {
  readonly field: number;
  readonly byte: number;
  readonly skipsBlanks: boolean;
}

const MODIFIERS = "bdfinr";
const KEY = new RegExp(String.raw`^(\d+)(?:\.(\d+))?([${MODIFIERS}]*)(?:,(\d+)(?:\.(\d+))?([${MODIFIERS}]*))?$`);

export function sortKeys(options: Options): SortKey[] {
  const given = options.value("t");
  if (given !== undefined && [...given].length !== 1) {
    throw new UsageError(`the separator must be one character, not ${shown(given)}`);
  }
  const separator = given && byteString(given);
  const general = [...MODIFIERS].filter((letter) => options.has(letter)).join("");
  return (options.has("k") ? options.values("k") : ["1"]).map((text) => parseKey(text, general, separator));
}

function parseKey(text: string, general: string, separator: string | undefined): SortKey {
  const [, field, byte = "1", flags, lastField, lastByte = "0", lastFlags = ""] = KEY.exec(text) ?? [];
  if (field === undefined || [field, byte, lastField].some((number) => Number(number) === 0)) {
    throw new UsageError(`${shown(text)} is not a key, such as 2, 2,2n or 1.3,1.5; positions count from 1`);
  }
  // A key with any modifier of its own takes none of the general ones.
  const [startFlags, endFlags] = flags || lastFlags ? [flags, lastFlags] : [general, general];
  const all = startFlags + endFlags;
  const start = { field: Number(field), byte: Number(byte), skipsBlanks: startFlags.includes("b") };
  const end = { field: Number(lastField), byte: Number(lastByte), skipsBlanks: endFlags.includes("b") };
  const ignored = all.includes("d") ? /[^ \t0-9A-Za-z]/g : all.includes("i") ? /[^ -~]/g : undefined;
  const convert = all.includes("n") ? numericKey : all.includes("f") ? foldCase : undefined;
  return {
    isReversed: all.includes("r"),
    of(line) {
      const part = line.slice(
        offsetOf(line, start, separator) - 1,
        lastField ? endOf(line, end, separator) : undefined,
      );
      const kept = ignored ? part.replace(ignored, "") : part;
      return convert ? convert(kept) : kept;
    },
  };
}

function fieldStart(line: string, field: number, separator: string | undefined): number {
  if (separator === undefined) return afterFields(line, field - 1);
  let at = 0;
  for (; field > 1 && at < line.length; field--) at = nextSeparator(line, at, separator) + separator.length;
  return at;
}

function nextSeparator(line: string, from: number, separator: string): number {
  const at = line.indexOf(separator, from);
  return at < 0 ? line.length : at;
}

/** The offset just after the position's byte. */
function offsetOf(line: string, { field, byte, skipsBlanks }: Position, separator: string | undefined): number {
  const start = fieldStart(line, field, separator);
  return (skipsBlanks ? afterBlanks(line, start) : start) + byte;
}

function endOf(line: string, end: Position, separator: string | undefined): number {
  if (end.byte > 0) return offsetOf(line, end, separator);
  if (separator === undefined) return afterFields(line, end.field);
  return nextSeparator(line, fieldStart(line, end.field, separator), separator);
}

/**
 * Exact for any number of digits: the sign, then the length of the whole part, then the digits. A negative number has
 * the last two turned round, and ends in a byte above every digit, so that -1.5 comes before -1.
 */
function numericKey(text: string): string {
  const [, minus, whole, fraction = ""] = /^[ \t]*(-?)0*(\d*)(?:\.(\d*[1-9]))?/.exec(text)!;
  const digits = whole + fraction;
  if (digits === "") return "1";
  // Unlike +, join makes one flat string, which takes a third of the room.
  if (!minus) return ["2", lengthCode(whole.length), digits].join("");
  return ["0", lengthCode(~whole.length), digits.replace(/\d/g, (digit) => String(9 - Number(digit))), "~"].join("");
}

function lengthCode(length: number): string {
  return String.fromCharCode(length >>> 24, length >>> 16 & 0xff, length >>> 8 & 0xff, length & 0xff);
}
