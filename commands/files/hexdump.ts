// hexdump: bytes as numbers, sixteen to a row.
import { concatBytes } from "../../kernel/text.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { usingIo } from "../io.ts";
import { byteString } from "../stream.ts";
import { parseSize } from "./sizes.ts";

const ROW_BYTES = 16;
const ESCAPES = new Map([..."0abtnvfr"].map((letter, index) => [index === 0 ? 0 : index + 6, `\\${letter}`]));

interface Format {
  readonly offsetDigits: number;
  /** What follows the offset. */
  show(row: Uint8Array): string;
}

function digits(value: number, radix: number, width: number): string {
  return value.toString(radix).padStart(width, "0");
}

/** A row of little-endian values of `size` bytes, each in a column `width` wide. */
function columns(size: number, width: number, show: (value: number) => string): Format {
  return {
    offsetDigits: 7,
    show(row) {
      let text = "";
      for (let at = 0; at < row.length; at += size) {
        text += show(size === 1 ? row[at] : row[at] | (row[at + 1] ?? 0) << 8).padStart(width);
      }
      return text.padEnd(width * ROW_BYTES / size);
    },
  };
}

const isVisible = (byte: number): boolean => byte >= 0x20 && byte < 0x7f;
const HEX_BYTES = columns(1, 3, (byte) => digits(byte, 16, 2));
const PLAIN = columns(2, 5, (word) => digits(word, 16, 4));
const FORMATS: Readonly<Record<string, Format>> = {
  C: {
    offsetDigits: 8,
    show(row) {
      const hex = HEX_BYTES.show(row);
      return ` ${hex.slice(0, 24)} ${hex.slice(24)}  |${byteString(row).replace(/[^ -~]/g, ".")}|`;
    },
  },
  b: columns(1, 4, (byte) => digits(byte, 8, 3)),
  c: columns(1, 4, (byte) => isVisible(byte) ? String.fromCharCode(byte) : ESCAPES.get(byte) ?? digits(byte, 8, 3)),
  d: columns(2, 8, (word) => digits(word, 10, 5)),
  o: columns(2, 8, (word) => digits(word, 8, 6)),
  x: columns(2, 8, (word) => digits(word, 16, 4)),
};

class Dump {
  offset = 0;
  #unfinished: Uint8Array = new Uint8Array(0);
  #previous: Uint8Array | undefined;
  #isRepeating = false;

  constructor(private readonly formats: readonly Format[], private readonly folds: boolean) {}

  /** The lines for the rows that `bytes` completes. */
  add(bytes: Uint8Array): string[] {
    const all = concatBytes([this.#unfinished, bytes]);
    const lines: string[] = [];
    let at = 0;
    for (; at + ROW_BYTES <= all.length; at += ROW_BYTES) lines.push(...this.#row(all.subarray(at, at + ROW_BYTES)));
    this.#unfinished = all.subarray(at);
    return lines;
  }

  finish(): string[] {
    this.#previous = undefined;
    const lines = this.#unfinished.length > 0 ? this.#row(this.#unfinished) : [];
    return this.offset === 0 ? [] : [...lines, digits(this.offset, 16, this.formats.at(-1)!.offsetDigits)];
  }

  #row(row: Uint8Array): string[] {
    const { offset } = this;
    const wasRepeating = this.#isRepeating;
    this.#isRepeating = this.folds && this.#previous?.every((byte, at) => byte === row[at]) === true;
    this.#previous = row;
    this.offset += row.length;
    if (this.#isRepeating) return wasRepeating ? [] : ["*"];
    return this.formats.map(({ offsetDigits, show }) => digits(offset, 16, offsetDigits) + show(row));
  }
}

export const commands: readonly CommandSpec[] = [{
  name: "hexdump",
  topic: "files",
  summary: "show the bytes of files as numbers",
  options: {
    C: { help: "bytes in hex, with their text beside them" },
    b: { help: "bytes in octal" },
    c: { help: "bytes as characters" },
    d: { help: "16-bit words in decimal" },
    o: { help: "16-bit words in octal" },
    x: { help: "16-bit words in hex, widely spaced" },
    v: { help: "show repeated rows instead of a *" },
    n: { value: "COUNT", help: "stop after so many bytes", completes: "none" },
    s: { value: "OFFSET", help: "start so many bytes in", completes: "none" },
  },
  operands: "[FILE…]",
  details: "With no option it shows little-endian 16-bit words in hex.",
  example: "echo 'Hello, board' | hexdump -C",
  run: usingIo(async (io, { options, operands }) => {
    const formats = options.given.flatMap(([letter]) => FORMATS[letter] ?? []);
    let toSkip = parseSize("-s", options.value("s") ?? "0");
    let left = options.has("n") ? parseSize("-n", options.value("n")!) : Infinity;
    const dump = new Dump(formats.length > 0 ? formats : [PLAIN], !options.has("v"));
    await io.eachInput(operands, async (input) => {
      const skipped = await input.skip(toSkip);
      toSkip -= skipped;
      dump.offset += skipped;
      for (let chunk; left > 0 && (chunk = await input.read(left)); left -= chunk.length) {
        await io.stdout.writeLines(dump.add(chunk));
      }
    });
    await io.stdout.writeLines(dump.finish());
  }),
}];
