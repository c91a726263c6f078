import { assertEquals } from "@std/assert";
import { sh } from "../../support.ts";
import { prints } from "../scripts.ts";

const ROW = "| tr '\\n' ' '";

prints(
  "head leaves the rest of a file for the next reader",
  "seq 3 > a; { head -n 1; echo -; cat; } < a",
  "1\n-\n2\n3\n",
);
prints("head with a minus leaves out the end", "seq 30000 | head -n -29998; printf 'a\\nb' | head -n -1", "1\n2\na\n");
prints(
  "tail counts across chunks",
  "seq 50000 > a; tail -n 30000 a | head -n 1; tail -c 100000 a | wc -c; tail +50000 a",
  "20001\n100000\n50000\n",
);
prints("tail -n 0 prints nothing of an unfinished line", "printf 'a\\nb' | tail -n 0", "");
prints("tail -f prints what is added", "echo 1 > a; tail -f a & sleep 1; echo 2 >> a; sleep 2; kill $!", "1\n2\n");
prints(
  "wc counts words across chunks, and UTF-8 characters",
  "seq 30000 | wc; printf é | wc -mc",
  "30000 30000 168894\n1 2\n",
);
prints(
  "sort -n is exact for any number",
  `printf '%s\\n' 9007199254740993 09007199254740992 -1 -1.5 -10 x .5 | sort -n ${ROW}`,
  "-10 -1.5 -1 x .5 09007199254740992 9007199254740993 ",
);
prints(
  "a sort key's own letters replace the general ones",
  `printf '%s\\n' a:2 b:10 c:2 | sort -r -t : -k 2,2n ${ROW}`,
  "c:2 a:2 b:10 ",
);
prints(
  "a set that is too long is refused",
  `tr ${"a".repeat(10_001)} b`,
  "tr: a set is longer than the limit of 10000 characters\n",
  1,
);
prints(
  "too many options are refused",
  `wc -${"l".repeat(1_000_001)} 2>&1 | head -n 1`,
  "wc: options are over the limit of 1000000\n",
);
prints("sort -m merges", `seq 1 2 5 > a; seq 2 2 4 | sort -m a - ${ROW}`, "1 2 3 4 5 ");
prints(
  "sort -c counts lines across its reads",
  "{ seq 30000; echo 7; } | sort -cn",
  "sort: -:30001: disorder: 7\n",
  1,
);

Deno.test("sort orders many lines with long common starts, and -s keeps ties as they came", async () => {
  const keys = Array.from(
    { length: 3000 },
    (_, n) => "ab".repeat(n * 7 % 40) + ["", "\0", "a", "\x7f"][n % 4] + "z".repeat(n % 3),
  );
  const lines = keys.map((key, n) => `${key}:${n}\n`);
  const keyOf = (line) => line.split(":")[0];
  const reversed = lines.toSorted((a, b) => Number(keyOf(a) < keyOf(b)) - Number(keyOf(a) > keyOf(b)));
  assertEquals((await sh("sort", { stdin: lines.join("") })).stdout, lines.toSorted().join(""));
  assertEquals((await sh("sort -rs -t : -k 1,1", { stdin: lines.join("") })).stdout, reversed.join(""));
});

prints("sort -u keeps the first of equal keys", `printf '%s\\n' b B a | sort -fu ${ROW}`, "a b ");
prints(
  "sort orders by bytes and keeps them",
  String.raw`printf '\377\n\200\nz\n' | sort | tr '\200\377\n' 89.`,
  "z.8.9.",
);
prints("sort -c names the line out of order", "seq 10 | sort -c", "sort: -:10: disorder: 10\n", 1);
prints(
  "sort -o keeps its output if an input is missing",
  "seq 1 > a; sort -o a no; echo $?; cat a",
  "sort: no: No such file or directory\n2\n1\n",
);
prints(
  "an endless line is refused",
  "cat /dev/zero | sort",
  "sort: standard input: a line is longer than the limit of 32 MiB\n",
  2,
);
prints(
  "too many lines to sort are refused",
  `seq inf | sort ${"-k 1 ".repeat(40)}`,
  "sort: the input is past the limit of 100000 lines or 128 MiB\n",
  2,
);
prints("uniq skips fields and case", "printf '1 a\\n2 A\\n3 b' | uniq -ci -f 1", "      2 1 a\n      1 3 b\n");
prints(
  "uniq won't write over its input",
  "seq 1 > a; uniq a a; cat a",
  "uniq: a: the input file is also the output\n1\n",
);
prints(
  "cut prints each position once, in order",
  "echo abcdef | cut -c 5-,1-2,2; echo a→b | cut -d → -f 2",
  "abef\nb\n",
);
prints(
  "cut refuses position 0",
  "cut -c 0 2>&1 | head -n 1",
  'cut: "0" is not a list, such as 1,4-6,9-; positions count from 1\n',
);
prints(
  "tr fills, complements and squeezes",
  "echo abcde | tr a-e 'x[-*]y'; echo 'a, b' | tr -cs a-z '\\n'",
  "x---y\na\nb\n",
);
prints("tr refuses a backward range", "tr z-a x", 'tr: a range in "z-a" runs backwards\n', 1);
prints(
  "seq steps exactly",
  "seq -s ' ' 0 0.1 0.3; seq -s ' ' 9007199254740992 9007199254740993",
  "0.0 0.1 0.2 0.3\n9007199254740992 9007199254740993\n",
);
prints("seq -w pads after the sign", "seq -ws , -10 10 10", "-10,000,010\n");
