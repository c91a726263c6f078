// What a terminal shows while an entry is typed.
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { alt, Bench, ctrl, DOWN, LEFT, paste, RIGHT, UP } from "./bench.ts";

Deno.test("a long line wraps as one line of the terminal's", async () => {
  const bench = new Bench({ columns: 10 });
  assertEquals(await bench.type(..."abcdefghijkl"), ["# abcdefgh", "ijkl|"]);
  assert(bench.terminal.buffer.active.getLine(1).isWrapped);
  assertEquals(await bench.type(ctrl("a"), "_"), ["# _|abcdefg", "hijkl"]);
  assertEquals(await bench.type(ctrl("k")), ["# _|"]);
});

Deno.test("the cursor goes to the next row after the last column, and comes back", async () => {
  const bench = new Bench({ columns: 10 });
  assertEquals(await bench.type(..."abcdefgh"), ["# abcdefgh", "|"]);
  assertEquals(await bench.type(LEFT), ["# abcdefg|h"]);
  assertEquals(await bench.type(RIGHT, "\x7f"), ["# abcdefg|"]);
});

Deno.test("a wide character that doesn't fit moves to the next row, with the cursor", async () => {
  const bench = new Bench({ columns: 10 });
  assertEquals(await bench.type("a日本語字"), ["# a日本語", "字|"]);
  assertEquals(await bench.type(LEFT), ["# a日本語", "|字"]);
  assertEquals(await bench.type(LEFT), ["# a日本|語", "字"]);
});

Deno.test("a combining mark takes no column, even after the last", async () => {
  const bench = new Bench({ columns: 6 });
  assertEquals(await bench.type(..."abce\u0301x", LEFT, LEFT), ["# abc|e\u0301", "x"]);
});

Deno.test("control characters are spelled out", async () => {
  assertEquals(await new Bench().type(paste("\x1b[2J\tx")), ["# \\x1b[2J       x|"]);
});

Deno.test("a paste that ends in a newline is shown, and not run", async () => {
  const bench = new Bench();
  assertEquals(await bench.type(paste("a\rb\r")), ["# a", "> b", "> |"]);
  assertEquals(bench.entries, []);
});

Deno.test("further lines have their own prompt, and Up recalls them all", async () => {
  assertEquals(await new Bench().type("'a\n", "b'\n", UP, UP), ["# 'a", "> b'", "# 'a|", "> b'"]);
});

Deno.test("an entry taller than the screen shows the rows around the cursor, and all of them once entered", async () => {
  const bench = new Bench({ rows: 3 });
  assertEquals(await bench.type(paste("1\n2\n3\n4\n5")), ["> 3", "> 4", "> 5|"]);
  assertEquals(await bench.type(UP, UP, UP), ["> 2|", "> 3", "> 4"]);
  assertEquals(await bench.type("\n"), ["# 1", "> 2", "> 3", "> 4", "> 5", "# |"]);
});

Deno.test("a search shows its query and its match, and says when it fails", async () => {
  const bench = new Bench({ columns: 60, history: ["echo one"] });
  assertEquals(await bench.type(ctrl("r"), "on"), ["(reverse-i-search)'on': echo |one"]);
  assertEquals(await bench.type("x"), ["(failed reverse-i-search)'onx': echo |one"]);
  assertEquals(await bench.type("\n"), ["# echo one", "# |"]);
});

Deno.test("Tab lists its choices and shows the entry again", async () => {
  assertEquals(await new Bench().type("e", "\t"), ["# e", "echo  env", "# e|"]);
});

Deno.test("Ctrl-L clears the screen and keeps the entry", async () => {
  assertEquals(await new Bench().type("a\n", "b", ctrl("l")), ["# b|"]);
});

Deno.test("Ctrl-C marks the end of the entry", async () => {
  assertEquals(await new Bench().type("ab", LEFT, "\x03"), ["# ab^C", "# |"]);
});

Deno.test("the terminal marks pastes while an entry is typed", async () => {
  const bench = new Bench();
  await bench.type("a");
  assert(bench.terminal.modes.bracketedPasteMode);
});

Deno.test("only the prompt is bold, and only with colour", async () => {
  for (const hasColour of [true, false]) {
    const bench = new Bench({ hasColour });
    await bench.type("a");
    const row = bench.terminal.buffer.active.getLine(0);
    assertEquals([0, 2].map((column) => row.getCell(column).isBold() !== 0), [hasColour, false]);
  }
});

Deno.test("output appears above the entry, which keeps its cursor", async () => {
  const bench = new Bench({ columns: 10 });
  await bench.type("abcdefghijk", LEFT);
  assertEquals(await bench.print("one\n", "two\n"), ["one", "two", "# abcdefgh", "ij|k"]);
});

Deno.test("output with no final newline goes on where it stopped", async () => {
  const bench = new Bench({ columns: 10, rows: 3 });
  await bench.type("x");
  assertEquals(await bench.print("日", "\x1b[1mb\x1b[m"), ["日b", "# x|"]);
  assertEquals(await bench.print("cdefghi", "jk", "\rJ", "\n"), ["日bcdefghi", "Jk", "# x|"]);
});

Deno.test("output that is cut inside a character or an escape sequence stays whole", async () => {
  const bench = new Bench();
  await bench.type("x");
  const bytes = new TextEncoder().encode("é\x1b[31m日\x1b[m\n");
  assertEquals(await bench.print(...[...bytes].map((byte) => Uint8Array.of(byte))), ["é日", "# x|"]);
});

Deno.test("a resize redraws the entry and spares the output above", async () => {
  const bench = new Bench({ columns: 20 });
  await bench.print("out\n");
  await bench.type("abcdefghijklmnopqrstuvwxyz");
  assertEquals(await bench.resize(8), ["out", "# abcdef", "ghijklmn", "opqrstuv", "wxyz|"]);
  assertEquals(await bench.resize(40), ["out", "# abcdefghijklmnopqrstuvwxyz|"]);
});

Deno.test("without escape sequences, typing makes a plain transcript", async () => {
  const bench = new Bench({ isAnsi: false });
  await bench.type(..."ec\t'a\nb'\n", "x");
  await bench.print("one ", "two\n");
  assertEquals(bench.transcript, "# echo 'a\n> b'\n# x\none two\n# x");
});

Deno.test("without escape sequences, changes are shown with backspaces", async () => {
  const bench = new Bench({ isAnsi: false, history: ["ls"] });
  assertEquals(await bench.type("a日cd", LEFT, LEFT, "\x7f", "b"), ["# ab|cd"]);
  assertEquals(await bench.type(UP), ["# ls|"]);
  assert(!bench.transcript.includes("\x1b") && !bench.transcript.includes("\r"));
});

Deno.test("whatever the keys, drawing after each leaves the screen as drawing once would", async () => {
  const texts = ["a", "bcd ", "日", "e\u0301", paste("\n"), paste("\t"), "\x7f"];
  const key = fc.constantFrom(...texts, LEFT, RIGHT, UP, DOWN, alt("b"), ...[..."aekuwyt_"].map(ctrl));
  const property = fc.asyncProperty(fc.array(key, { maxLength: 30, size: "max" }), fc.nat(9), async (keys, extra) => {
    const options = { columns: 5 + extra, rows: 200, history: ["an old\nentry"] };
    assertEquals(await new Bench(options).type(...keys), await new Bench(options).type(keys.join("")));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});
