import { assertEquals, assertMatch } from "@std/assert";
import { boot } from "rtsh";
import { prints } from "../scripts.ts";

prints("cat -n counts lines across chunks", "seq 30000 | cat -n | tail -n 1", " 30000\t30000\n");
prints(
  "cat refuses to read its own output",
  "echo A > a; cat a >> a; cat a",
  "cat: a: the input file is also the output\nA\n",
);

Deno.test("filling the disk ends the script with one message, and the disk can then be emptied", async () => {
  await using machine = await boot();
  for (
    const filler of [
      "cat /dev/zero > big",
      "seq 99999 | cat >> big",
      "while :; do echo x >> big; done",
      "while :; do true > f$((n += 1)); done",
    ]
  ) {
    const { status, stdout, stderr } = await machine.exec(`${filler}; echo went on`);
    assertEquals([status, stdout], [2, ""], filler);
    assertMatch(stderr, /^.*: No space left on device\n$/);
  }
  assertEquals((await machine.exec("rm big; seq 1 > a; cat a")).stdout, "1\n");
});

prints("time passes for an endless copy", "cat /dev/zero > /dev/null & sleep 0.05; kill $!; wait $!", "", 143);
prints("a closed standard output is an error", "seq 3 >&-", "seq: standard output: Bad file number\n", 1);
prints(
  "tee goes on without a file that it can't open",
  "echo A | tee no/a b; cat b",
  "tee: no/a: No such file or directory\nA\nA\n",
);
prints(
  "a named pipe joins two commands",
  "mkfifo p; { sleep 1; seq 2 > p; } & cat < p; cat p & echo 3 > p; wait",
  "1\n2\n3\n",
);
prints(
  "cmp says where files differ",
  "seq 20000 > a; { seq 19999; echo 2X; } > b; cmp a b",
  "a b differ: char 108890, line 20000\n",
  1,
);
prints("cmp says which file is shorter", "echo A > a; printf A | cmp a -", "cmp: EOF on -\n", 1);
prints(
  "dd gathers short blocks",
  "printf 0123456789 | dd ibs=3 obs=4 skip=1",
  "34567892+1 records in\n1+1 records out\n",
);
prints("dd pads and converts", "printf abc | dd bs=4 conv=sync,ucase,swab status=none | tr '\\0' .", "BA.C");
prints(
  "dd leaves its output alone if its input is missing",
  "echo A > a; dd if=no of=a; cat a",
  "dd: no: No such file or directory\nA\n",
);
prints(
  "hexdump -C folds repeated rows",
  "{ head -c 48 /dev/zero; echo Hi; } | hexdump -C",
  "00000000  00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00  |................|\n*\n00000030  48 69 0a                                          |Hi.|\n00000033\n",
);
prints(
  "hexdump shows words, from an offset",
  "seq 20 > a; hexdump -s 2 -n 16 a",
  "0000002 0a32 0a33 0a34 0a35 0a36 0a37 0a38 0a39\n0000012\n",
);
prints(
  "md5 gives RFC 1321's sums",
  "printf abc > a; md5 a; md5 < /dev/null",
  "MD5 (a) = 900150983cd24fb0d6963f7d28e17f72\nd41d8cd98f00b204e9800998ecf8427e\n",
);
prints("/dev/stdin and its like are operands too", "seq 1 | tee /dev/stderr | cat /dev/stdin", "1\n1\n");
