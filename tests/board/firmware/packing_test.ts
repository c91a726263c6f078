import { assertEquals, assertRejects } from "@std/assert";
import { HexError, packhex } from "rtsh";
import { AB, CD, EOF, intel, linear, lines, S9, SAB, SCD, segment, sRecord } from "./samples.ts";

const ABCD = intel(0, 0, "ABCD");
const x = (count) => "x".repeat(count);

const CASES = [
  ["joins records with nothing after them", [AB, CD], [ABCD]],
  ["recounts an S5", [SAB, SCD, "S5030002FA", S9], [sRecord(1, 0, "ABCD"), sRecord(5, 1), S9]],
  ["recounts an S6", [SAB, SCD, sRecord(6, 2)], [sRecord(1, 0, "ABCD"), sRecord(6, 1)]],
  [
    "keeps the counts of joined files apart",
    [SAB, SCD, sRecord(5, 2), S9, SAB, SCD, sRecord(5, 2)],
    [sRecord(1, 0, "ABCD"), sRecord(5, 1), S9, sRecord(1, 0, "ABCD"), sRecord(5, 1)],
  ],
  ["does not sort", [CD, AB, EOF], [CD, AB, EOF]],
  ["does not fill holes", [AB, intel(0, 3, "D"), EOF], [AB, intel(0, 3, "D"), EOF]],
  ["keeps comments in place", ["  ; top", AB, "; middle", CD, EOF, "end"], ["  ; top", AB, "; middle", CD, EOF, "end"]],
  ["gives a record's comment its own line", [AB, `${CD}// note`, EOF], [ABCD, "// note", EOF]],
  ["keeps other records in place", [AB, linear(0), CD, EOF], [AB, linear(0), CD, EOF]],
  ["keeps what follows the ending", [AB, EOF, CD, EOF.toLowerCase()], [AB, EOF, CD, EOF]],
  ["keeps an empty record only as the ending", [AB, intel(0, 0), "", CD, intel(0, 0)], [ABCD, intel(0, 0)]],
  ["writes upper case", [SAB.toLowerCase(), S9.toLowerCase()], [SAB, S9]],
  [
    "splits Intel records to fill 255 bytes",
    [intel(0, 0, x(200)), intel(0, 200, x(200))],
    [intel(0, 0, x(255)), intel(0, 255, x(145))],
  ],
  ...[[1, 252], [2, 251], [3, 250]].map(([type, most]) => [
    `fills S${type} records to ${most} bytes`,
    [sRecord(type, 0, x(200)), sRecord(type, 200, x(200))],
    [sRecord(type, 0, x(most)), sRecord(type, most, x(400 - most))],
  ]),
  [
    "goes on in S2 where S1's addresses end",
    [sRecord(1, 0xffff, "AB"), sRecord(2, 0x10001, "C")],
    [sRecord(1, 0xffff, "A"), sRecord(2, 0x10000, "BC")],
  ],
  [
    "gives data past offset FFFF a base, and restores the old one",
    [linear(7), intel(0, 0xffff, "XY"), AB],
    [linear(7), intel(0, 0xffff, "X"), linear(8), intel(0, 0, "Y"), linear(7), AB],
  ],
  [
    "keeps to segments in a file that uses them",
    [segment(1), intel(0, 0xffff, "XY")],
    [segment(1), intel(0, 0xffff, "X"), segment(0x1001), intel(0, 0, "Y")],
  ],
  [
    "never has both kinds of base set at once",
    [segment(0xf000), intel(0, 0xffff, "XY"), segment(1)],
    [
      segment(0xf000),
      intel(0, 0xffff, "X"),
      segment(0),
      linear(0x10),
      intel(0, 0, "Y"),
      linear(0),
      segment(0xf000),
      segment(1),
    ],
  ],
];
for (const [name, input, output] of CASES) {
  Deno.test(`packhex ${name}`, async () => {
    assertEquals((await packhex(lines(...input))).text, lines(...output));
    assertEquals((await packhex(lines(...output))).text, lines(...output));
  });
}

Deno.test("packhex uses the input's first line ending throughout", async () => {
  for (const ending of ["\n", "\r\n", "\r"]) {
    assertEquals((await packhex(`; a${ending}${AB}\n${CD}\r\n${EOF}`)).text, ["; a", ABCD, EOF, ""].join(ending));
  }
});

Deno.test("packhex turns an S5 that no longer fits into an S6", async () => {
  const { text } = await packhex(lines(SAB).repeat(0x10001) + sRecord(5, 1));
  assertEquals(text.slice(-13), lines(sRecord(6, 0x10001)));
});

Deno.test("packhex refuses input with no Intel or S-record", async () => {
  for (const text of ["", "; note\n", "B4142F\n:\n", "K0005F\n:\n"]) await assertRejects(() => packhex(text), HexError);
});
