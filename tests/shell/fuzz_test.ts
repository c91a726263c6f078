// A quick, seeded share of what fuzz.ts does at length.
import { assert } from "@std/assert";
import { checkInterpreter, checkParser, script } from "./fuzz.ts";

Deno.test("the parser accepts all text that is built by the grammar", () => {
  for (let seed = 1; seed <= 500; seed++) assert(checkParser(script(seed, 0)), script(seed, 0));
});

Deno.test("damaged text gives a tree or a syntax error with a position", () => {
  const results = new Set(Array.from({ length: 2000 }, (_, seed) => checkParser(script(seed, 1 + seed % 8))));
  assert(results.has(true) && results.has(false));
});

Deno.test("no text breaks the shell", async () => {
  for (let seed = 1; seed <= 300; seed++) await checkInterpreter(script(seed, seed % 2));
});
