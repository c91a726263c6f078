// Reads TI tagged lines: fields with no separators, each a one-character tag and its digits, up to an F.
import { describe, isCommentMarked, wrongChecksum } from "./damage.ts";
import { byteAt, spell } from "./digits.ts";
import { CR, LF } from "./lines.ts";
import type { Reading } from "./reading.ts";

/** How many digits follow each tag. */
const DIGITS_AFTER: ReadonlyMap<string, number> = new Map(
  Object.entries({ "*": 2, B: 4, K: 4, 0: 4, 7: 4, 8: 4, 9: 4 }),
);
const HEADER_NAME_LENGTH = 8;
const CHECKSUM_TAG = 0x37;

interface Field {
  readonly tag: string;
  readonly value: number;
  /** Where its tag is, and where the next one is. */
  readonly at: number;
  readonly next: number;
}

/** A whole field and more of the same. */
const TAGGED_START = /^(\*[\da-f]{2}([\da-f*]{3}|f?$)|[078][\da-f]{4}([\da-f*k]|$)|[9b][\da-f]{4}(?!\s)|k0[\da-f]{3})/i;
/** Nothing but digits, or a checksum at the end, or two fields in the first word. */
const TAGGED_REMAINS = /^(\S?[\da-f*]{4,}f|[9bk*][\da-f]*)$|[78][\da-f]{4}f$|^\S*([b9][\da-f]{4}){2}/i;

/** Whether a line that can't be read was meant as TI, rather than as a comment. */
export function looksTagged(line: string): boolean {
  if (TAGGED_START.test(line)) return true;
  return !(isCommentMarked(line) && !/^.[\da-f]/i.test(line)) && TAGGED_REMAINS.test(line);
}

export class TiReader {
  /** Why the last line that was tried is not sound. */
  fault = "";
  #address = 0;
  #uncheckedLines = 0;
  /** An unchecked line whose last field has the value that its checksum would. */
  #suspectLine: number | undefined;

  constructor(private readonly reading: Reading) {}

  /** Takes the line at `at` and gives its end, or gives −1 if it is not sound. */
  read(text: DataView, at: number): number {
    const fields = this.#fieldsAt(text, at);
    if (typeof fields === "string") {
      this.fault = fields;
      return -1;
    }
    const { reading } = this;
    reading.found("TI");
    for (const { tag, value } of fields) {
      if (tag === "9") this.#address = value;
      if (tag !== "B" && tag !== "*") continue;
      const count = tag === "B" ? 2 : 1;
      if (tag === "B") reading.view.setUint16(reading.length, value);
      else reading.view.setUint8(reading.length, value);
      reading.data(this.#address, count, 0);
      this.#address += count;
    }
    const last = fields.at(-1)!;
    if (last.tag !== "7" && last.tag !== "8") {
      this.#uncheckedLines++;
      if (checksumsFor(text, fields, last).includes(last.value)) this.#suspectLine = reading.line;
    }
    return last.next + 1;
  }

  /** A checksum can't guard its own tag. Among other unchecked lines, though, the match is only chance. */
  end(): void {
    if (this.#suspectLine === undefined || this.#uncheckedLines > 1) return;
    this.reading.fail("the last field is the line's checksum, but its tag is not 7", this.#suspectLine);
  }

  /** Gives the fields before the F, or else the fault. */
  #fieldsAt(text: DataView, start: number): Field[] | string {
    const fields: Field[] = [];
    for (let at = start;;) {
      const character = characterAt(text, at);
      const tag = character >= "a" && character <= "z" ? character.toUpperCase() : character;
      if (tag === "F" && fields.length > 0) {
        if (/[a-z\d*]/i.test(characterAt(text, at + 1))) return "the line goes on after its F";
        return checksumFaultIn(text, fields) ?? fields;
      }
      const field = fieldAt(text, at, tag);
      if (typeof field === "string") return field;
      fields.push(field);
      at = field.next;
    }
  }
}

/** Gives "" at the end of the line. */
function characterAt(text: DataView, at: number): string {
  const code = text.getUint8(at);
  return code === LF || code === CR ? "" : String.fromCharCode(code);
}

function fieldAt(text: DataView, at: number, tag: string): Field | string {
  const digits = DIGITS_AFTER.get(tag);
  if (digits === undefined) return tag === "" ? "the line is too short: it has no F" : `unknown tag ${describe(tag)}`;
  let value = 0;
  for (let from = at + 1; from <= at + digits; from += 2) {
    const byte = from + 1 < text.byteLength ? byteAt(text, from) : -1;
    if (byte < 0) return `the ${tag} field is too short: it needs ${digits} hex digits`;
    value = value << 8 | byte;
  }
  const textStart = at + 1 + digits;
  const next = tag === "K" ? at + value : tag === "0" ? textStart + HEADER_NAME_LENGTH : textStart;
  if (next < textStart) return "the K field's length is less than 5";
  for (let from = textStart; from < next; from++) {
    if (characterAt(text, from) === "") return `the ${tag} field's text is too short`;
  }
  return { tag, value, at, next };
}

function checksumFaultIn(text: DataView, fields: readonly Field[]): string | undefined {
  const checksums = fields.filter(({ tag }) => tag === "7");
  if (checksums.length > 1) return "the line has more than one checksum";
  for (const field of checksums) {
    const sums = checksumsFor(text, fields, field);
    if (!sums.includes(field.value)) return wrongChecksum(spell(field.value, 4), spell(sums[0], 4));
  }
  const last = fields.at(-1)!;
  return hidesChecksum(text, fields[0].at, last) ? `the ${last.tag} field's text runs over the checksum` : undefined;
}

/** A tag that has become a header's takes what follows for its text. That then ends in a checksum that is nearly right. */
function hidesChecksum(text: DataView, start: number, { tag, at, next }: Field): boolean {
  const tagAt = next - 5;
  if ((tag !== "0" && tag !== "K") || tagAt <= at + 4 || text.getUint8(tagAt) !== CHECKSUM_TAG) return false;
  const hidden = fieldAt(text, tagAt, "7");
  if (typeof hidden === "string") return false;
  let sum = hidden.value;
  for (let from = start; from <= tagAt; from++) sum += characterAt(text, from).toUpperCase().charCodeAt(0);
  return (sum + 0x80 & 0xffff) < 0x100;
}

/** What a checksum in the place of `last` may be: for the line as it stands, or as it was before a change of case. */
function checksumsFor(text: DataView, fields: readonly Field[], last: Field): number[] {
  let sum = CHECKSUM_TAG;
  let lowerDigits = 0;
  let lowerText = 0;
  let upperText = 0;
  for (const { tag, at, next } of fields) {
    if (at === last.at) break;
    for (let from = at; from < next; from++) {
      const code = text.getUint8(from);
      const isText = (tag === "K" || tag === "0") && from > at + 4;
      const isLower = code >= 0x61 && code <= 0x7a;
      sum += code;
      if (!isText) lowerDigits += Number(isLower);
      else if (isLower) lowerText++;
      else upperText += Number(code >= 0x41 && code <= 0x5a);
    }
  }
  const raised = lowerDigits > 0 ? [lowerDigits, lowerDigits + lowerText] : lowerText === 0 ? [-upperText] : [];
  return [0, ...raised].map((letters) => letters * 0x20 - sum & 0xffff);
}
