// What each key does to an entry.
import { assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { LONGEST_ENTRY } from "../../../shell/editor/draft.ts";
import { alt, Bench, ctrl, DOWN, LEFT, paste, RIGHT, UP } from "./bench.ts";

const history = ["echo one", "ls /tmp 'a b'", "echo two", "echo two!"];

const CASES: [behaviour: string, keys: string, entry: string][] = [
  ["arrows move by characters", `ac${LEFT}b${RIGHT}d`, "abcd"],
  ["Ctrl-B and Ctrl-F move by characters", `ac${ctrl("b")}b${ctrl("f")}d`, "abcd"],
  ["the cursor stops at both ends", `${LEFT}a${RIGHT}${RIGHT}b`, "ab"],
  ["Ctrl-A and Ctrl-E go to the ends", `b${ctrl("a")}a${ctrl("e")}c`, "abc"],
  ["Home and End work in each terminal's spelling", "c\x1b[Hb\x1bOFd\x1b[1~a\x1b[4~e", "abcde"],
  ["Alt-B and Alt-F move by words", `ab cd/ef${alt("b")}${alt("b")}<${alt("f")}>`, "ab <cd>/ef"],
  ["Ctrl and Alt make arrows move by words", "ab cd\x1b[1;5D<\x1b[1;3C>", "ab <cd>"],
  ["Backspace removes a letter with its accent", "ae\u0301\x7f", "a"],
  ["Backspace removes a whole emoji", "a👩‍👩‍👧\b", "a"],
  ["Delete and Ctrl-D remove what is under the cursor", `abc${ctrl("a")}\x1b[3~${ctrl("d")}`, "c"],
  ["Ctrl-K kills to the end", `abc${LEFT}${LEFT}${ctrl("k")}`, "a"],
  ["Ctrl-U kills to the start", `abc${LEFT}${ctrl("u")}`, "c"],
  ["Ctrl-W kills an argument", `ls /a/b ${ctrl("w")}`, "ls "],
  ["Alt-Backspace kills a word", `ls /a/b${alt("\x7f")}`, "ls /a/"],
  ["Alt-D kills the next word", `ab cd${ctrl("a")}${alt("d")}`, " cd"],
  ["kills in a row are yanked as one", `a b c${ctrl("w")}${ctrl("w")}x${ctrl("y")}`, "a xb c"],
  ["Alt-Y swaps the yank for an older kill", `a${ctrl("u")}b${ctrl("u")}${ctrl("y")}${alt("y")}`, "a"],
  ["Ctrl-T swaps the last two characters", `sl${ctrl("t")}`, "ls"],
  ["Ctrl-T drags a character forward", `bac${LEFT}${LEFT}${ctrl("t")}-`, "ab-c"],
  ["Alt-U, Alt-L and Alt-C change case", `ab CD ef${ctrl("a")}${alt("u")}${alt("l")}${alt("c")}`, "AB cd Ef"],
  ["Ctrl-_ undoes changes, the last first", `ab cd${ctrl("w")}ef${ctrl("_")}${ctrl("_")}`, "ab cd"],
  ["Ctrl-V takes a control character as it is", `a${ctrl("v")}\tb`, "a\tb"],
  ["unknown keys do nothing", `a\x1b[15~\x1bOP\x1b[[A${ctrl("z")}\0${alt("q")}b`, "ab"],
  ["Esc before Enter does nothing", "a\x1b", "a"],
  ["Up goes back through the history", UP + UP + UP, "ls /tmp 'a b'"],
  ["Up stops at the oldest entry", UP.repeat(9), "echo one"],
  ["Down comes back to what was being typed", `new${UP}${ctrl("p")}${DOWN}${ctrl("n")}${DOWN}`, "new"],
  ["a change to a recalled entry stays while one looks around", `${UP}?${UP}${DOWN}`, "echo two!?"],
  ["Alt-. inserts last arguments, older each time", `cat ${alt(".").repeat(3)}`, "cat 'a b'"],
  ["Ctrl-R finds the newest match", `${ctrl("r")}echo`, "echo two!"],
  [
    "Ctrl-R again finds an older one, and Ctrl-S a newer",
    `${ctrl("r")}echo${ctrl("r").repeat(2)}${ctrl("s")}`,
    "echo two",
  ],
  ["Backspace widens a search", `${ctrl("r")}on\x7f`, "echo two!"],
  ["an editing key ends a search at the match", `${ctrl("r")}tmp${ctrl("k")}etc`, "ls /etc"],
  ["Ctrl-G gives a search up", `mine${ctrl("r")}echo${ctrl("g")}`, "mine"],
  ["an open quote goes on in the next line", "echo 'a\nb'", "echo 'a\nb'"],
  ["Enter keeps the last line of an open entry whole", `echo 'ab${LEFT}\nc'`, "echo 'ab\nc'"],
  ["Up and Down move between an entry's lines", `'ab\ncd'${LEFT}${UP}<${DOWN}>`, "'a<b\ncd'>"],
  ["a paste is text, whatever it holds", paste("a\tb\nc\x1b[Ad"), "a\tb\nc\x1b[Ad"],
  ["Tab completes", "ec\tx", "echo x"],
  ["Tab steps over a space that is there", `ec y${LEFT}${LEFT}\tx`, "echo xy"],
];

for (const [behaviour, keys, entry] of CASES) {
  Deno.test(`${behaviour}, however the input is cut`, async () => {
    const bytes = new TextEncoder().encode(`${keys}\n`);
    for (const pieces of [[bytes], [...bytes].map((byte) => Uint8Array.of(byte))]) {
      const bench = new Bench({ history });
      await bench.type(...pieces);
      assertEquals(bench.entries, [entry]);
    }
  });
}

Deno.test("Ctrl-C cancels an entry, even in a search or in a paste that never ends", async () => {
  const bench = new Bench({ history });
  await bench.type(`a\x03${ctrl("r")}echo\x03\x1b[200~b\x03c\n`);
  assertEquals(bench.entries, ["<cancel>", "<cancel>", "<cancel>", "c"]);
});

Deno.test("Ctrl-D leaves only an empty entry", async () => {
  const bench = new Bench();
  await bench.type("a\x04\x7f\x04");
  assertEquals(bench.entries, ["<leave>"]);
});

Deno.test("history leaves out blank entries, repeats and those that start with a space", async () => {
  const bench = new Bench();
  await bench.type(`a\nb\nb\n\n secret\n${UP}${UP}\n`);
  assertEquals(bench.entries.at(-1), "a");
});

Deno.test("an entry that is too long is refused rather than run in part", async () => {
  const bench = new Bench({ isAnsi: false });
  await bench.type(`rm ${paste("x".repeat(LONGEST_ENTRY))}\nnext\n`);
  assertEquals(bench.entries, ["<cancel>", "next"]);
  assertStringIncludes(bench.transcript, `can't be longer than ${LONGEST_ENTRY} characters`);
});

Deno.test("after any noise on any screen, Ctrl-C gives a working prompt", async () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 6 }),
    fc.constantFrom(
      ..."\t\n\x1b\x7f'\"`\\$(){#<日\u0301😀e ",
      UP,
      LEFT,
      "\x1b[200~",
      "\x1b[2;3R",
      ...[..."rtyk_"].map(ctrl),
    ),
  );
  const screen = fc.record({
    columns: fc.integer({ min: 2, max: 30 }),
    rows: fc.integer({ min: 1, max: 5 }),
    isAnsi: fc.boolean(),
  });
  const property = fc.asyncProperty(fc.array(piece, { maxLength: 60, size: "max" }), screen, async (noise, screen) => {
    const bench = new Bench({ ...screen, history });
    // A Ctrl-V in the noise may take the first.
    await bench.type(...noise, "\x03\x03ok\n");
    assertEquals(bench.entries.at(-1), "ok");
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});
