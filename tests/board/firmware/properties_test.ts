// Seeded and quick. For a long search: HEX_FUZZ_RUNS=100000 HEX_FUZZ_SEED=2 deno test -A --no-check THIS_FILE
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { HexError, packhex, unhex } from "rtsh";
import {
  anyCuts,
  anyFile,
  bytesOf,
  cut,
  EOF,
  imageOf,
  intel,
  isSame,
  linear,
  S9,
  segment,
  sRecord,
} from "./samples.ts";

const SETTINGS = {
  seed: Number(Deno.env.get("HEX_FUZZ_SEED") ?? 1),
  numRuns: Number(Deno.env.get("HEX_FUZZ_RUNS") ?? 300),
};
const ANY_FILE = anyFile("Intel", "S-record", "TI");
const PACKABLE_FILE = anyFile("Intel", "S-record");

function property(name, ...parts) {
  Deno.test(name, () => fc.assert(fc.asyncProperty(...parts), SETTINGS));
}

async function assertHolds(input, blocks) {
  const { base, bytes } = await unhex(input, { base: "auto" });
  const expected = imageOf(blocks);
  assert(base === expected.base && isSame(bytes, expected.bytes));
}

/** Only a HexError is a way to refuse. */
function orRefusal(promise) {
  return promise.catch((error) => {
    if (!(error instanceof HexError)) throw error;
    return { refusal: error.message };
  });
}

/** Damage may scatter data over 4 GiB, so its bytes are compared in input order, along with their extent. */
async function outcomeOf(open) {
  const inOrder = await orRefusal(unhex(open(), { linear: true }));
  if (inOrder.refusal) return inOrder;
  const { base, bytes, entry } = await unhex(open(), { base: "auto" });
  return { data: inOrder.bytes.toHex(), base, size: bytes.length, entry };
}

property("any image survives encoding, wherever it is cut", ANY_FILE, anyCuts, async ({ text, blocks }, sizes) => {
  await assertHolds(cut(bytesOf(text), sizes), blocks);
});

property(
  "any image survives packing, and packing twice changes nothing",
  PACKABLE_FILE,
  anyCuts,
  async (file, sizes) => {
    const { text } = await packhex(cut(bytesOf(file.text), sizes));
    await assertHolds(text, file.blocks);
    assertEquals(await packhex(text), { text, warnings: [] });
  },
);

property("no packed record runs past its address field", PACKABLE_FILE, async (file) => {
  for (const record of (await packhex(file.text)).text.split(/\s+/)) {
    const [, intelCount, offset] = /^:(..)(....)00/.exec(record) ?? [];
    if (offset) assert(parseInt(offset, 16) + parseInt(intelCount, 16) <= 0x10000, record);
    const width = { S1: 2, S2: 3, S3: 4 }[record.slice(0, 2)];
    const end = parseInt(record.slice(4, 4 + 2 * width), 16) + parseInt(record.slice(2, 4), 16) - width - 1;
    if (width) assert(end <= 0x100 ** width, record);
  }
});

property("an overlap is reported exactly when bytes differ", ANY_FILE, async ({ text, blocks }) => {
  const held = new Map();
  let first;
  for (const { address, data } of blocks) {
    for (const [at, byte] of data.entries()) {
      if ((held.get(address + at) ?? byte) !== byte) first ??= address + at;
      held.set(address + at, byte);
    }
  }
  const { warnings } = await unhex(text, { base: "auto" });
  assertEquals(warnings.map((warning) => Number(/0x\w+/.exec(warning))), first === undefined ? [] : [first]);
});

property(
  "changing one digit of a checked record gives an error",
  ANY_FILE,
  fc.nat(),
  fc.constantFrom(..."0123456789ABCDEF"),
  async ({ format, text, blocks }, choice, digit) => {
    // No checksum covers an S-record's type.
    const places = [...text.matchAll(/(?<!S)[\dA-F]/g)].filter(([old]) => old !== digit);
    const { index } = places[choice % places.length];
    const changed = text.slice(0, index) + digit + text.slice(index + 1);
    const { refusal } = await orRefusal(unhex(changed, { linear: true }));
    // TI's tag 8 is a checksum that is not checked.
    if (format === "TI" && digit === "8" && !refusal) await assertHolds(changed, blocks);
    else assert(refusal, changed);
  },
);

property(
  "one byte that is changed, lost or added never gives other data silently",
  ANY_FILE,
  fc.nat(),
  fc.constantFrom([0, 1], [1, 0], [1, 1]),
  fc.oneof(fc.nat(255).map((code) => String.fromCharCode(code)), fc.constantFrom(...":;#*S0F \n")),
  async ({ text, blocks }, choice, [lost, added], character) => {
    const at = choice % text.length;
    // A comment mark before a record is how people disable it.
    const isDisabled = /[;#]/.test(character) && /^$|\s/.test(text[at - 1] ?? "") &&
      (lost === 0 || text[at] === "\n");
    fc.pre(text[at - 1] !== "S" && !isDisabled);
    const changed = bytesOf(text.slice(0, at) + character.repeat(added) + text.slice(at + lost));
    const { refusal, warnings } = await orRefusal(unhex(changed, { linear: true }));
    if (!refusal && warnings.length === 0) await assertHolds(changed, blocks);
  },
);

const SCRAPS = [
  ...[
    ":",
    "S",
    "S1",
    "F",
    "K0005",
    "9",
    "B",
    "*",
    "7",
    ";",
    " ",
    "\n",
    "\r",
    "\0",
    "\x1a",
    "\xff\xfe",
    "\xef\xbb\xbf",
    "note",
  ],
  ...[EOF, intel(0, 0), intel(0, 0xffff, "XY"), segment(0xffff), segment(1), linear(0xffff), linear(1)].map((it) =>
    `\n${it}\n`
  ),
  ...[S9, sRecord(0, 0), sRecord(1, 0), sRecord(5, 1), sRecord(2, 0xffffff, "XY")].map((it) => `\n${it}\n`),
];
const anyEdit = fc.record({
  choice: fc.nat(),
  isAtLineEnd: fc.boolean(),
  lost: fc.oneof(fc.constant(0), fc.nat(40)),
  added: fc.oneof(
    { arbitrary: fc.constantFrom(...SCRAPS), weight: 5 },
    fc.uint8Array().map((it) => String.fromCharCode(...it)),
  ),
});

property(
  "mangled input is refused or read, the same wherever it is cut and after packing",
  ANY_FILE,
  fc.array(anyEdit, { minLength: 1, maxLength: 4 }),
  anyCuts,
  async ({ text }, edits, sizes) => {
    for (const { choice, isAtLineEnd, lost, added } of edits) {
      let at = choice % (text.length + 1);
      if (isAtLineEnd) at += text.slice(at).search(/[\r\n]|$/);
      text = text.slice(0, at) + added + text.slice(isAtLineEnd ? at : at + lost);
    }
    const bytes = bytesOf(text);
    const outcome = await outcomeOf(() => bytes);
    assertEquals(await outcomeOf(() => cut(bytes, sizes)), outcome);
    const packed = await orRefusal(packhex(bytes));
    assertEquals(await orRefusal(packhex(cut(bytes, sizes))), packed);
    if (packed.refusal) return;
    assertEquals(await outcomeOf(() => packed.text), outcome);
    assertEquals((await packhex(packed.text)).text, packed.text);
  },
);
