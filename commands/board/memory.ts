// Looking at and changing the board's memory: mdump, wdump, ldump, medit, mfill and mmove.
import { ADDRESS_SPACE } from "../../board/bus.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { parseCNumber } from "../../shell/options.ts";

/** The most bytes that one command takes on. */
const LONGEST_RANGE = 0x4000000;
const ROW = 16;
const ROWS_PER_WRITE = 256;

const address = (what: string, text: string): number => parseCNumber(what, text, ADDRESS_SPACE - 1);
const length = (text: string): number => parseCNumber("LENGTH", text, LONGEST_RANGE);
const byte = (text: string): number => parseCNumber("a byte", text, 0xff);

/** `width` is the bytes in a cell, which are shown as one little-endian number. */
function formatRow(at: number, bytes: Uint8Array, width: number): string {
  let cells = "";
  for (let offset = 0; offset < ROW; offset += width) {
    const digits = Array.from(bytes.subarray(offset, offset + width), (value) => value.toString(16).padStart(2, "0"));
    cells += digits.reverse().join("").toUpperCase().padStart(2 * width) + (offset + width === ROW / 2 ? "-" : " ");
  }
  const text = String.fromCharCode(...bytes).replace(/[^ -~]/g, ".");
  return `${`0x${at.toString(16)}`.padStart(10)} ${cells}${text}\n`;
}

function dumper(name: string, unit: string, width: number): CommandSpec {
  return {
    name,
    topic: "board",
    summary: `show memory as ${unit}`,
    operands: "[ADDRESS LENGTH]",
    completes: "none",
    details:
      "LENGTH is in bytes. The default is 320 bytes from address 0. Reading a device's registers may change them.",
    example: `medit 0x20000000 0x72 0x74 0x73 0x68; ${name} 0x20000000 32`,
    async run({ sys, stdout, operands: [first = "0", count = "320"] }) {
      const start = address("ADDRESS", first);
      const bytes = sys.board.memory.read(start, Math.ceil(length(count) / width) * width);
      for (let offset = 0; offset < bytes.length;) {
        let text = "";
        for (let rows = 0; rows < ROWS_PER_WRITE && offset < bytes.length; rows++, offset += ROW) {
          text += formatRow(start + offset, bytes.subarray(offset, offset + ROW), width);
        }
        await stdout.write(text);
      }
    },
  };
}

export const commands: readonly CommandSpec[] = [
  dumper("mdump", "bytes", 1),
  dumper("wdump", "16-bit words", 2),
  dumper("ldump", "32-bit words", 4),
  {
    name: "medit",
    topic: "board",
    summary: "write bytes to memory",
    operands: "ADDRESS BYTE…",
    completes: "none",
    details: "A device's register takes its four bytes at once, lowest first.",
    example: "medit 0x20000004 1 2 3 0xfe; mdump 0x20000000 16",
    run: ({ sys, operands: [start, ...values] }) =>
      sys.board.memory.write(address("ADDRESS", start), Uint8Array.from(values, byte)),
  },
  {
    name: "mfill",
    topic: "board",
    summary: "fill memory with one byte",
    operands: "ADDRESS LENGTH BYTE",
    completes: "none",
    example: "mfill 0x20000000 32 0x41; mdump 0x20000000 32",
    run: ({ sys, operands: [start, count, value] }) =>
      sys.board.memory.write(address("ADDRESS", start), new Uint8Array(length(count)).fill(byte(value))),
  },
  {
    name: "mmove",
    topic: "board",
    summary: "copy memory; the two ranges may overlap",
    operands: "DESTINATION SOURCE LENGTH",
    completes: "none",
    example: "medit 0x20000000 1 2 3 4; mmove 0x20000008 0x20000000 4; mdump 0x20000000 16",
    run: ({ sys: { board: { memory } }, operands: [to, from, count] }) =>
      memory.write(address("DESTINATION", to), memory.read(address("SOURCE", from), length(count))),
  },
];
