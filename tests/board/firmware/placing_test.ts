import { assertEquals, assertRejects } from "@std/assert";
import { HexError, unhex } from "rtsh";
import { AB, CD, EOF, lines, SAB, sRecord, textOf } from "./samples.ts";

const placed = async (input, options) => textOf((await unhex(input, options)).bytes);

Deno.test("a byte goes to its address less the base", async () => {
  assertEquals(await placed(lines(CD, EOF)), "\0\0CD");
  assertEquals(await placed(lines(CD, EOF), { base: 1 }), "\0CD");
  assertEquals(await placed(lines(sRecord(1, 9, "B"), sRecord(1, 7, "A")), { base: "auto" }), "A\0B");
});

Deno.test("data below the base is an error at its line", async () => {
  await assertRejects(() => unhex(lines(CD, AB), { base: 1 }), HexError, "line 2: the data at 0x00000000 lies below");
});

Deno.test("only the holes within the filled size are FF", async () => {
  const input = lines(sRecord(1, 0x11, "\0"), sRecord(1, 0x16, "B"));
  assertEquals(await placed(input, { base: 0x10, fill: 4 }), "\xff\0\xff\xff\0\0B");
  assertEquals(await placed(input, { base: "auto", fill: 7 }), "\0\xff\xff\xff\xffB\xff");
  assertEquals(await placed(EOF, { base: "auto", fill: 2 }), "\xff\xff");
});

Deno.test("linear output ignores addresses and overlaps", async () => {
  const { bytes, warnings } = await unhex([lines(CD, AB, EOF), sRecord(1, 0, "X")], { linear: true, fill: 6 });
  assertEquals([textOf(bytes), warnings], ["CDABX\xff", []]);
});

Deno.test("several inputs lie over each other, each in its own format", async () => {
  const { bytes, warnings } = await unhex([lines(CD, EOF), SAB, lines("90003*58F", ":")]);
  assertEquals(textOf(bytes), "ABCX");
  assertEquals(warnings, ["input 3: data overlaps and differs, first at address 0x00000003; the later bytes win"]);
});

Deno.test("a zero that is overwritten is an overlap, and a hole is not", async () => {
  assertEquals((await unhex(lines(sRecord(1, 0, "\0"), SAB))).warnings.length, 1);
  assertEquals((await unhex(lines(sRecord(1, 5, "\0"), SAB))).warnings, []);
});

Deno.test("wrong arguments are refused", async () => {
  for (const options of [{ base: -1 }, { base: 0.5 }, { base: "0" }, { fill: NaN }, { linear: true, base: 1 }]) {
    await assertRejects(() => unhex(SAB, options), RangeError);
  }
  for (const input of [undefined, null, 5, {}, [[SAB]]]) {
    await assertRejects(() => unhex(input), TypeError, "hex input");
  }
});
