import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { HexError, packhex, unhex } from "rtsh";
import { AB, bytesOf, CD, cut, EOF, intel, linear, lines, S9, SAB, SCD, segment, sRecord } from "./samples.ts";
import { tagged, textOf } from "./samples.ts";

async function assertReads(input, expected, ...warnings) {
  const result = await unhex(input);
  assertEquals(textOf(result.bytes), expected);
  assertEquals(result.warnings.length, warnings.length, result.warnings.join("\n"));
  warnings.forEach((pattern, index) => assertMatch(result.warnings[index], pattern));
}

async function assertRefuses(input, line, cause, read = unhex) {
  const error = await assertRejects(() => read(input), HexError, undefined, `accepted ${JSON.stringify(input)}`);
  assertEquals(error.line, line, error.message);
  assertMatch(error.message, cause);
}

const SOUND = [
  ["records out of order", [CD, AB, EOF], "ABCD"],
  ["a comment with a colon in it", ["; v1: test", AB, EOF], "AB"],
  ["a comment after a record", [`${AB}// note`, `${CD} note`, EOF], "ABCD"],
  ["an ending alone", [EOF], ""],
  ["records after the ending", [AB, EOF, CD, EOF], "AB", /line 3: records after/],
  ["a differing overlap", [AB, ":0100010058A6", AB, EOF], "AB", /address 0x00000001/],
  ["the later byte of an overlap", [AB, ":0100010058A6", EOF], "AX", /address 0x00000001/],
  ["an overlap that agrees", [AB, AB, EOF], "AB"],
  ["a missing ending", [AB], "AB", /end-of-file record is missing/],
  ["an empty record as the ending", [AB, intel(0, 0)], "AB"],
  ["an empty record that is not last", [AB, intel(0, 0), CD], "ABCD", /missing/],
  ["255 data bytes", [intel(0, 0, "x".repeat(255)), EOF], "x".repeat(255)],
  ["records with no line break between", [AB + CD + EOF], "ABCD"],
  ["S-records with no ending", [SAB, SCD], "ABCD"],
  ["S-records after an ending", [SAB, S9 + SCD], "ABCD"],
  ["S1, S2 and S3 mixed", [sRecord(3, 2, "C"), sRecord(1, 0, "A"), sRecord(2, 1, "B"), sRecord(8, 0)], "ABC"],
  ["a wrong S5", [SAB, sRecord(5, 2), S9], "AB", /line 2: the S5 count is 2/],
  ["a wrong S6", [SAB, sRecord(6, 0), S9], "AB", /S6 count is 0/],
  ["the counts of joined files", [SAB, sRecord(5, 1), S9, SCD, sRecord(5, 1), S9], "ABCD"],
  ["an S0 that may be data", [sRecord(0, 2, "CD"), SAB], "AB", /S0 header has an address/],
  ["TI words", ["90002B4142B4344F", ":"], "\0\0ABCD"],
  ["a TI address that carries over", ["B4142F", "*43F", "*4490005*45F", ":"], "ABCD\0E"],
  ["TI headers and checksums", [tagged("K0008F:7B4142"), tagged("00004name    "), "B434480000F", ":"], "ABCD"],
  ["TI in lower case", [tagged("K0007Hi90000B4A4B").replace(/[A-GK]/g, (c) => c.toLowerCase()), ":"], "JK"],
  ["TI with no ending", ["B4142F"], "AB", /missing/],
  ["TI after its ending", ["B4142F", ":", "B4344F"], "AB", /line 3: records after/],
];
for (const [name, records, ...expected] of SOUND) {
  Deno.test(`unhex reads ${name}`, () => assertReads(lines(...records), ...expected));
}

const DAMAGED = [
  [":02000000AA427B", /wrong checksum: the record says 7B, but its contents give 12/],
  [":0400000041427B", /too short/],
  [`${AB}00`, /too long/],
  [`${AB}x`, /too long/],
  [":", /too short/],
  [":02", /too short/],
  [":02000000G1427B", /"G" is not a hex digit/],
  [":02 0000 00 4142 7B", /" " is not a hex digit/],
  [": 0200000041427B", /" " is not a hex digit/],
  [`:${AB}`, /":" is not a hex digit/],
  [`*${AB}`, /unexpected "\*" before/],
  ["0200000041427B", /does not start with/],
  [";0200000041427B", /does not start with/],
  [`x${AB}`, /unexpected "x" before/],
  [`${AB}*${CD}`, /between two records/],
  [intel(6, 0), /unknown record type 06/],
  [intel(4, 0, [1]), /must have 2 data bytes/],
  ["S1050000414278", /checksum/],
  ["S10600004142", /too short/],
  ["S105ZZZZ414277", /"Z" is not a hex digit/],
  [`???????${sRecord(1, 0, "ABCDEFGHIJKLMNOP").slice(7)}`, /does not start with/],
  ["S1", /too short/],
  ["S10200FD", /too short to hold its address/],
  ["SX050000414277", /unknown record type/],
  ["X1050000414277", /does not start with/],
  [sRecord(4, 0, "AB"), /unknown record type/],
  [sRecord(9, 0, "AB"), /can't hold data/],
  [sRecord(5, 0, "AB"), /can't hold data/],
  [sRecord(3, 0xffffffff, "AB"), /past address 0xffffffff/],
];
for (const [line, cause] of DAMAGED) {
  Deno.test(`both tools refuse ${line}`, async () => {
    for (const read of [unhex, packhex]) await assertRefuses(lines(line, EOF), 1, cause, read);
  });
}

Deno.test("damaged TI lines are refused", async () => {
  await assertRefuses(lines("90000B41F"), 1, /B field is too short/);
  await assertRefuses(lines("90000B41F", ":"), 1, /B field is too short/);
  await assertRefuses(lines("90000B41F", "B4142F", ":"), 1, /too short/);
  await assertRefuses(lines("B4142F", "B4344", ":"), 2, /no F/);
  await assertRefuses(lines("B4142F", "B4344Z0000F", ":"), 2, /unknown tag "Z"/);
  await assertRefuses(lines("90000B41427FFFFF", ":"), 1, /checksum/);
  await assertRefuses(lines(tagged("B4142").replace("7", "B"), ":"), 1, /tag is not 7/);
  await assertRefuses(
    lines(tagged(`${"B0000".repeat(25)}B4142*43`).replace("B41", "041"), ":"),
    1,
    /over the checksum/,
  );
});

Deno.test("a file keeps to one format", async () => {
  await assertRefuses(lines(AB, SCD), 2, /began in Intel format/);
  await assertRefuses(lines(SAB, CD), 2, /began in S-record format/);
});

Deno.test("input with no records is refused", async () => {
  for (const text of ["", "\n\n", "Hello\n"]) await assertRefuses(text, undefined, /no hex records/);
});

Deno.test("the latest Intel base counts, and data runs on past offset FFFF", async () => {
  const placed = async (...records) => {
    const { base, bytes } = await unhex(lines(...records, EOF), { base: "auto" });
    return [base, textOf(bytes)];
  };
  assertEquals(await placed(linear(0x8000), segment(0x1234), CD), [0x12342, "CD"]);
  assertEquals(await placed(segment(0x1234), linear(0x8000), CD), [0x80000002, "CD"]);
  assertEquals(await placed(segment(1), intel(0, 0xffff, "AB")), [0x1000f, "AB"]);
});

Deno.test("each way to give an entry address is read", async () => {
  const entryOf = async (...records) => (await unhex(lines(...records))).entry;
  assertEquals(await entryOf(intel(3, 0, [0x10, 0, 0, 4]), EOF), 0x10004);
  assertEquals(await entryOf(intel(5, 0, [0x80, 0, 0, 4]), EOF), 0x80000004);
  assertEquals(await entryOf(intel(1, 0x100)), 0x100);
  assertEquals(await entryOf(sRecord(7, 0x80000004)), 0x80000004);
  assertEquals(await entryOf(AB, EOF), undefined);
});

const utf16 = (text, isBigEndian) => text.replace(/[^]/g, (unit) => isBigEndian ? `\0${unit}` : `${unit}\0`);
const WAYS_TO_SAVE = {
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "CR": (text) => text.replaceAll("\n", "\r"),
  "no last line ending": (text) => text.trimEnd(),
  "lower case": (text) => text.toLowerCase(),
  "a byte-order mark": (text) => `\xef\xbb\xbf${text}`,
  "UTF-16": (text) => `\xff\xfe${utf16(text)}`,
  "big-endian UTF-16": (text) => `\xfe\xff${utf16(text, true)}`,
  "UTF-16 with no mark": (text) => utf16(text),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
  "padding": (text) => `\0\0\0${text.replaceAll("\n", "\n\0\x7f")}\x1a\x1a\xff\xff`,
  "spaces": (text) => text.replace(/.+/g, " \t$& \xc2\xa0"),
};
const FILES = [lines(AB, CD, EOF), lines(SAB, SCD, S9), lines(tagged("90000B4142"), tagged("B4344"), ":")];
for (const [way, save] of Object.entries(WAYS_TO_SAVE)) {
  Deno.test(`a file saved with ${way} reads like a clean one`, async () => {
    for (const file of FILES) {
      for (const size of [1, 3, 1000]) await assertReads(cut(bytesOf(save(file)), [size]), "ABCD");
    }
  });
}

Deno.test("prose is a comment, even where it starts like a record", async () => {
  const comments = [
    ...[
      "# note",
      "// note",
      "* note",
      ":: note",
      "/* note */",
      "Build 5",
      "Keil uVision",
      "Added 2024",
      "Version: 1.2",
    ],
    ...["S19 file", "S32K144", "Start", "2024-01-01 12:00:00", "20240101", "8051 firmware", "Prüfung 日本語", "FACE"],
    ...[`; ${CD}`, `;${CD}`, `#${SCD}`, `# sha1 ${"3f2a9".repeat(8)}`, `Commit ${"3f2a9".repeat(8)}`, "*****", "-----"],
  ];
  for (const file of FILES) {
    for (const comment of comments) await assertReads(`${comment}\n${file.replaceAll("\n", `\n${comment}\n`)}`, "ABCD");
  }
});

Deno.test("records in a second encoding are not taken for comments", async () => {
  await assertRefuses(bytesOf(`${lines(SAB)}\xff\xfe${utf16(lines(SCD))}`), 2, /encoding changes|hex digit|type/);
  await assertRefuses(bytesOf(`\xff\xfe${utf16(lines(SAB))}${lines(SCD, S9)}`), 2, /encoding changes/);
});

Deno.test("lines are counted alike under every line ending", async () => {
  for (const ending of ["\n", "\r\n", "\r"]) {
    await assertRefuses(cut(bytesOf([AB, "", "; note", ":02"].join(ending)), [1]), 4, /too short/);
  }
});

Deno.test("a line that never ends is refused", async () => {
  async function* endless() {
    for (;;) yield new Uint8Array(65536);
  }
  await assertRefuses(endless(), 1, /longer than 4 MiB/);
});
