// What Tab adds or lists.
import { assertEquals } from "@std/assert";
import type { Manual } from "../../../shell/command.ts";
import { complete } from "../../../shell/editor/completion.ts";

const FOLDERS = new Map([
  [".", [".hidden", "a b.txt", "it's", "logs/", "notes1", "notes2", "x$y"]],
  ["logs/", ["boot.log"]],
  ["/home/", ["mail"]],
]);
const VARIABLES = new Map([["HOME", "/home"], ["MODE", "safe"], ["MODEL", "b"]]);
const signal = { help: "which", value: "SIG", completes: "signal" } as const;
const MANUALS: Omit<Manual, "summary" | "topic">[] = [
  { name: "cat", options: { n: { help: "number" }, u: { help: "unbuffered" } } },
  { name: "cd", completes: "folder" },
  { name: "getenv", completes: "variable" },
  { name: "gpio", completes: ["read", "write"] },
  { name: "kill", options: { s: signal }, completes: "none", normalize: (args) => args },
  { name: "time", completes: "command", optionsComeFirst: true },
];
const vocabulary = {
  commandNames: () => MANUALS.map(({ name }) => name),
  variableNames: () => [...VARIABLES.keys()],
  variable: (name) => VARIABLES.get(name),
  manualOf: (name) => Promise.resolve(MANUALS.find((manual) => manual.name === name)),
  namesIn: (folder, start) => FOLDERS.get(folder)?.filter((name) => name.startsWith(start)) ?? [],
};

/** What is typed, and what it becomes or what is listed. */
const CASES: Record<string, [string, string | string[]][]> = {
  "commands, wherever one may start": [
    ["ge", "getenv "],
    ["c", ["cat", "cd"]],
    ...["a | ", "a;", "a && ", "if ! ", "X=1 ", 'a "$(', "a `", "( ", "2>f ", "a # b\n", "time "]
      .map((start): [string, string] => [`${start}ki`, `${start}kill `]),
    ["logs/b", "logs/boot.log "],
  ],
  "paths": [
    ["cat l", "cat logs/"],
    ["cat logs/", "cat logs/boot.log "],
    ["cat n", "cat notes"],
    ["cat notes", ["notes1", "notes2"]],
    ["cat .", "cat .hidden "],
    ["cat ..", "cat ../"],
    ["cat missing/", "cat missing/"],
    ["cd ", "cd logs/"],
    ["kill >l", "kill >logs/"],
    ["unknown if=l", "unknown if=logs/"],
    ["cat $(ge) l", "cat $(ge) logs/"],
    ["cat ~/m", "cat ~/mail "],
    ['cat "$HOME"/m', 'cat "$HOME"/mail '],
  ],
  "paths with the quoting that was begun": [
    ["cat a", "cat a\\ b.txt "],
    ["cat a\\", "cat a\\ b.txt "],
    ["cat a\\ ", "cat a\\ b.txt "],
    ["cat 'a ", "cat 'a b.txt' "],
    ["cat '😀\\' l", "cat '😀\\' logs/"],
    ["cat 'i", "cat 'it'\\''s' "],
    ['cat "x', 'cat "x\\$y" '],
  ],
  "flags": [
    ["cat -", ["-n  number", "-u  unbuffered"]],
    ["cat --h", "cat --help "],
    ["cat -- -", "cat -- -"],
    ["time cat -n", "time cat -n "],
  ],
  "variables": [
    ["a $H", "a $HOME"],
    ['a "x${H', 'a "x${HOME}'],
    ["a $MODE", ["MODE", "MODEL"]],
    ["a '$H", "a '$H"],
    ["getenv H", "getenv HOME "],
  ],
  "signals": [
    ["kill -AL", "kill -ALRM "],
    ["kill -s sigte", "kill -s sigterm "],
    ["kill -USR", ["USR1", "USR2"]],
    ["kill -s INT ", "kill -s INT "],
  ],
  "a command's own words": [["gpio w", "gpio write "]],
  "nothing, but is a tab, in indentation and here-documents": [["if a\n", "if a\n\t"], ["cat <<E\nl", "cat <<E\nl\t"]],
};

for (const [what, cases] of Object.entries(CASES)) {
  Deno.test(`Tab completes ${what}`, async () => {
    for (const [typed, expected] of cases) {
      const { insert, choices } = await complete(typed, vocabulary);
      assertEquals(choices.length > 0 ? choices : typed + insert, expected);
    }
  });
}
