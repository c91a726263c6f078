import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { boot } from "rtsh";
import { prints } from "../scripts.ts";

const { raw } = String;

for (
  const [args, line, parts] of [
    [raw`'a\{2,3\}'`, "aaaaa a", "aaa aa"],
    [raw`'a+(b|c)?{1}'`, "ab a+(b|c)?{1}", "a+(b|c)?{1}"],
    [raw`'*a^$b'`, "*a^$b", "*a^$b"],
    [raw`'\(^*\)'`, "**", "*"],
    [raw`-E 'a|ab|abc'`, "abcab", "abc ab"],
    [raw`-E 'x{|\)'`, "x{)", "x{ )"],
    [raw`'[]\-]*'`, raw`a]\-b`, raw`]\-`],
    [raw`-i '[^[:lower:] ]'`, "aB1", "1"],
    [raw`'\<[[:xdigit:]]\+\>'`, "fed fog c0de", "fed c0de"],
    [raw`-i '\([a-z]*\)-\1'`, "xab-AB", "ab-AB"],
    [raw`-E '(a*)*b\1'`, "aabaa", "aabaa"],
    [raw`-w -e up -e up_2`, "setup up_2 up", "up_2 up"],
    [raw`-F -e . -e '[a]'`, "a[a].", "[a] ."],
  ]
) prints(`grep -o ${args}`, `set -f; printf '%s\\n' '${line}' | grep -o ${args}`, `${parts.replaceAll(" ", "\n")}\n`);

for (
  const [pattern, why] of [
    ["[a", "a [ is not closed"],
    [raw`\(a`, "a ( is not closed"],
    ["[[:word:]]", "it names a class that doesn't exist"],
    [raw`a\1`, raw`\1 refers to no group before it`],
    [raw`a\{2,1\}`, "a count in braces must be such as {3}, {3,} or {3,5}"],
    [raw`\(a\{9999\}\)\{9999\}`, "it has over 2000000 parts, with its repeats"],
  ]
) prints(`grep refuses ${pattern}`, `grep '${pattern}' /dev/null`, `grep: bad pattern: ${why}\n`, 2);

const MANY = "head -c 100000 /dev/zero | tr '\\0' a";
prints("nested repeats take no longer than any pattern", `${MANY} | grep -cE '(a*)*(a|aa)+b'`, "0\n", 1);
prints(
  "runaway back-references are stopped",
  raw`{ ${MANY}; echo cb; } | grep '^\(a*\)*\1b'`,
  "grep: bad pattern: it takes too long on a line of the input\n",
  2,
);
prints("grep takes a long list of words", "seq 1 3 30000 > words; seq 30000 | grep -cxFf words", "10000\n");
prints("an empty list of patterns matches nothing", "seq 2 | grep -vf /dev/null", "1\n2\n");
prints("grep prints context", "seq 9 | grep -n -B 1 -A 1 '[138]'", "1:1\n2-2\n3:3\n4-4\n--\n7-7\n8:8\n9-9\n");
prints("grep -r searches folders", "mkdir -p d/e; seq 2 > d/e/a; ln -s .. d/up; grep -r 2 d", "d/e/a:2\n");
prints("grep -q and -m stop reading", "seq inf | grep -q 99 && seq inf | grep -m 2 00", "100\n200\n");
prints("an error outweighs a match, except with -q", "seq 1 > a; grep -s 1 no a; echo $?; grep -qs 1 no a", "a:1\n2\n");

Deno.test("grep -E selects the lines that JavaScript's expressions do", async () => {
  const { pattern } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("a", "b", ".", "[ab]", "[^a]"),
      tie("pattern").map((inner) => `(${inner})`),
    ),
    piece: fc.tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?", "{2}", "{1,2}", "$", "\\b")).map((parts) =>
      parts.join("")
    ),
    pattern: fc.array(fc.array(tie("piece"), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((pieces) => pieces.join("")).join("|")),
  }));
  const lines = fc.array(fc.string({ unit: fc.constantFrom(..."ab "), maxLength: 5 }), { minLength: 10 });
  await using machine = await boot();
  const agrees = fc.asyncProperty(pattern, lines, async (pattern, lines) => {
    const text = (lines) => lines.map((line) => `${line}\n`).join("");
    const { stdout } = await machine.exec(`grep -xE '${pattern}'`, { stdin: text(lines) });
    assertEquals(stdout, text(lines.filter((line) => new RegExp(`^(${pattern})$`).test(line))));
  });
  await fc.assert(agrees, { seed: 1, numRuns: 200 });
});
