// Telling, line after line, whether an entry is complete.
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { Completeness } from "../../shell/syntax/completeness.ts";

const PIECES = "{ a|}|if a; then|else b|fi|case x in|x) a;b|;;|;|&|esac|cat <<E|E|a; b|a &&|$(a|)|'|a \\|open|two"
  .split("|");
const ALIASES = new Map([["open", "{ a; b"], ["two", "a; b;"]]);
const alias = (name) => ALIASES.get(name);

Deno.test("what is remembered from earlier lines changes no answer", () => {
  const line = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 2 }).map((pieces) => pieces.join("; "));
  fc.assert(
    fc.property(fc.array(line, { minLength: 12, maxLength: 30 }), (lines) => {
      const completeness = new Completeness(alias);
      let text = "{ a\n";
      for (const line of lines) {
        const longer = `${text}${line}\n`;
        const isComplete = new Completeness(alias).check(longer);
        completeness.check(text);
        assertEquals(completeness.check(longer), isComplete, longer);
        if (!isComplete) text = longer;
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});

Deno.test("a long entry is not parsed again after each line", () => {
  for (const [opening, line] of [["f() {", "if a; then b; fi"], ["case x in", "x) a; b ;;"]]) {
    let commands = 0;
    const completeness = new Completeness(() => void commands++);
    for (let count = 1; count <= 300; count++) assert(!completeness.check(`${opening}\n${`${line}\n`.repeat(count)}`));
    assert(commands < 300 * 20, `${commands} names were looked up`);
  }
});
