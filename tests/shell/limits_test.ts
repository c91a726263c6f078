// Past a limit the script ends with one plain message. Below the limits, nothing overflows or takes exponential time.
import { assertEquals, assertMatch } from "@std/assert";
import { boot } from "rtsh";
import { sh } from "../support.ts";

const doublingAliases = Array.from({ length: 40 }, (_, n) => `a${n}='a${n + 1};a${n + 1}'`).join(" ");

const REFUSED: Record<string, [script: string, message: string]> = {
  "a function that calls itself": ["f() { f; }; f", "recursion"],
  "recursion through deeply nested commands": [`f() { ${"{ :; ".repeat(40)}f${"; }".repeat(40)}; }; f`, "recursion"],
  "recursion through eval": [`e='eval "$e"'; eval "$e"`, "recursion"],
  "recursion through substitutions": ["f() { echo $(f); }; f 2>/dev/null", "recursion"],
  "a script that reads itself": ["echo . /s >/s; . /s", "recursion"],
  "a fork bomb": ["f() { f & f & wait; }; f", "jobs and subshells"],
  "a string that doubles": ["s=x; while :; do s=$s$s; done", "a value"],
  "an endless substitution": ["x=$(cat /dev/zero)", "a value"],
  "many large variables": [
    "v=x; while [ $((i += 1)) -lt 24 ]; do v=$v$v; done; while :; do eval v$((i += 1))=\\$v; done",
    "the variables",
  ],
  "open brackets": ["(".repeat(100_000), "nesting"],
  "open substitutions": ['"$('.repeat(100_000), "nesting"],
  "open braces": ["${a:-".repeat(100_000), "nesting"],
  "brackets in arithmetic": [`: $((${"(".repeat(1000)}1${")".repeat(1000)}))`, "nesting"],
  "brackets in test": [`test ${"\\( ".repeat(1000)}`, "nesting"],
  "a command of too many words": [":;".repeat(500_001), "a command"],
  "a word of too many expansions": [`cat <<E\n${"$a".repeat(1_000_001)}\nE`, "a command"],
  "a pattern that doubles": ['s="?"; while :; do s=$s$s$s$s; case a in $s) esac; done', "a pattern"],
  "recursion with large arguments": [`f() { f "$1"; }; f ${"a".repeat(100_000)}`, "nested calls"],
  "recursion through long loops": [`v=${"a".repeat(100_000)}; f() { for x in "$v"; do f; done; }; f`, "nested calls"],
  "aliases that double": [`alias ${doublingAliases}\na0`, "aliases"],
};

for (const [name, [script, message]] of Object.entries(REFUSED)) {
  Deno.test(`refused: ${name}`, async () => {
    await using machine = await boot();
    const { status, stdout, stderr } = await machine.exec(`${script}\necho not reached`);
    assertMatch(stderr, new RegExp(`^\\S+ ${message} .*limit of \\d+.*\n$`));
    assertEquals([status, stdout], [2, ""]);
    assertEquals(await machine.exec("jobs; wait; echo fine | cat"), { status: 0, stdout: "fine\n", stderr: "" });
  });
}

const ALLOWED: Record<string, string> = {
  "deep recursion": "f() { [ $1 = 0 ] && echo ok || f $(($1 - 1)); }; f 4900",
  "a long chain": `${": && ".repeat(20_000)}echo ok`,
  "a long sum": `[ $((${"1+".repeat(50_000)}0)) = 50000 ] && echo ok`,
  "a pattern with many stars": `case ${"a".repeat(5000)} in ${"*a".repeat(200)}b) ;; *) echo ok; esac`,
  "a trim with many stars": `v=${"a".repeat(50_000)}; [ \${v%%${"a*".repeat(50)}b} = $v ] && echo ok`,
  "megabytes that are not text":
    `v=$(head -c 9000000 /dev/zero | tr '\\0' '\\377'); [ $(printf %s "$v" | wc -c) = 9000000 ] && echo ok`,
  "a thousand jobs": "for i in $(seq 1000); do sleep 1 & done; wait; echo ok",
};

for (const [name, script] of Object.entries(ALLOWED)) {
  Deno.test(`allowed: ${name}`, async () => assertEquals(await sh(script), { status: 0, stdout: "ok\n", stderr: "" }));
}
