import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { boot } from "rtsh";
import { AB, CD, EOF, intel, isSame, largeFile, lines, SAB, sRecord, textOf } from "../board/firmware/samples.ts";
import { sh, tempFolder } from "../support.ts";

const FILES = {
  "/ab.hex": lines(CD, AB, EOF),
  "/bad.hex": lines(AB, ":02"),
  "/far.srec": lines(SAB, sRecord(3, 0xfffffffe, "CD")),
  "/holed.srec": lines(SAB, sRecord(2, 0x20000, "CD")),
};
/** Too large to be held in memory. */
const LARGE = largeFile(4_600_000, 0x1000);

const run = (script, stdin) => sh(script, { files: FILES, stdin });

Deno.test("unhex writes the same bytes to a pipe, a file and the end of a file", async () => {
  const image = `AB${"\0".repeat(0x1fffe)}CD`;
  const { stdout } = await run(`
    unhex holed.srec | cat
    unhex -o /tmp/a holed.srec
    { unhex holed.srec; echo -n 1; } > /tmp/b
    echo -n 2 > /tmp/c; unhex -o - - < holed.srec >> /tmp/c
    cat /tmp/a /tmp/b /tmp/c`);
  assert(stdout === `${image}${image}${image}12${image}`);
});

Deno.test("unhex's options cluster, and may follow the files", async () => {
  assertEquals(await run("unhex ab.hex -vlo /tmp/out; cat /tmp/out"), {
    status: 0,
    stdout: "CDAB",
    stderr: "ab.hex: sum 0x010a, data 0x00000000-0x00000003\n",
  });
});

Deno.test("unhex -v gives each input's ranges and entry", async () => {
  const { stderr } = await run("unhex -v - ab.hex", lines(sRecord(1, 8, [0xff]), sRecord(1, 0x10, [2]), sRecord(9, 8)));
  assertEquals(stderr.split("\n"), [
    "standard input: sum 0x0101, data 0x00000008-0x00000008 0x00000010-0x00000010, entry 0x00000008",
    "ab.hex: sum 0x010a, data 0x00000000-0x00000003",
    "",
  ]);
});

Deno.test("unhex reads numbers as C does, and -F counts kilobits", async () => {
  await using machine = await boot({ files: { "/in": lines(sRecord(1, 17, "A")) } });
  for (const base of ["16", "0x10", "020"]) {
    await machine.exec(`unhex -a ${base} -F 2 -o /tmp/out in`);
    assertEquals(textOf(machine.readFile("/tmp/out")), `\xffA${"\xff".repeat(254)}`);
  }
});

Deno.test("wrong use of the hex tools gives status 2", async () => {
  for (
    const line of ["unhex -a 10h", "unhex -F junk", "unhex -a 08", "unhex -a 0x100000000", "unhex -o", "packhex -z"]
  ) {
    const { status, stderr } = await run(`${line} < ab.hex`);
    assertEquals(status, 2, line);
    assertStringIncludes(stderr, "usage:");
  }
});

Deno.test("the hex tools name the cause of each failure, with status 1", async () => {
  const failures = {
    "unhex bad.hex": "unhex: bad.hex: line 2: the record is too short",
    "packhex < bad.hex": "packhex: standard input: line 2: the record is too short",
    "unhex none": "unhex: none: No such file or directory",
    "unhex -o /none/out ab.hex": "unhex: /none/out: No such file or directory",
    "unhex -o /tmp ab.hex": "unhex: /tmp: Is a directory",
    "unhex -l -a 4 ab.hex": "can't have a base",
    "unhex -a 1 ab.hex": "ab.hex: line 2: the data at 0x00000000 lies below the base",
    "unhex -o /dev/console ab.hex": "binary is not written to a terminal",
    "unhex ab.hex > /dev/console": "binary is not written to a terminal",
    "packhex < ab.hex >> ab.hex": "the input file is also the output",
  };
  for (const [line, message] of Object.entries(failures)) {
    const { status, stdout, stderr } = await run(line);
    assertEquals([status, stdout], [1, ""], line);
    assertStringIncludes(stderr, message);
  }
});

Deno.test("unhex suggests -a auto only for over 1 MiB of leading hole", async () => {
  assertEquals((await run("unhex -o /dev/null", sRecord(2, 0x100000, "A"))).stderr, "");
  const { status, stderr } = await run("unhex -o /dev/null", sRecord(2, 0x100001, "A"));
  assertEquals(status, 0);
  assertMatch(stderr, /^unhex: warning: .*-a auto.*0x00100001\n$/);
});

Deno.test("unhex -o writes to a descriptor that is named, and replaces nothing", async () => {
  const script = "echo old > /tmp/o; unhex -o /dev/fd/3 3>> /tmp/o; cat /tmp/o";
  assertEquals((await run(script, sRecord(1, 0, "AB"))).stdout, "old\nAB");
});

Deno.test("holes take no room on the board's disk", async () => {
  await using machine = await boot({ files: FILES });
  assertEquals((await machine.exec("unhex -o a far.srec && unhex far.srec > b && unhex far.srec >> b")).status, 0);
  assertEquals(await machine.run((sys) => [sys.stat("a").st_size, sys.stat("b").st_size]), [2 ** 32, 2 ** 33]);
});

Deno.test("a closed pipe ends unhex quietly", async () => {
  assertEquals(await run("unhex far.srec | head -c 2"), { status: 0, stdout: "AB", stderr: "" });
});

Deno.test("unhex writes to a named pipe", async () => {
  assertEquals((await run("mkfifo p; cat p & unhex -o p ab.hex; wait; test -p p && echo")).stdout, "ABCD\n");
});

Deno.test("a large image comes out right in any order of records, to a file or a stream", async () => {
  const records = LARGE.text.trimEnd().split("\n");
  const scattered = records.map((_, index) => records[index * 7919 % records.length]);
  await using machine = await boot({
    files: { "/up": LARGE.text, "/down": records.toReversed().join("\n"), "/any": scattered.join("\n") },
  });
  for (const line of ["-o out up", "-o out down", "-o out any", "down > out", "-F 1 -o out up up"]) {
    assertEquals(await machine.exec(`unhex -a auto ${line}; ls -a /tmp / | grep unhex`), {
      status: 1,
      stdout: "",
      stderr: "",
    });
    assert(isSame(machine.readFile("/out"), LARGE.bytes), line);
  }
  const { stderr } = await machine.exec("unhex -o out up -", { stdin: sRecord(1, 0x1005, [~LARGE.bytes[5]]) });
  assertStringIncludes(stderr, "first at address 0x00001005");
  assertEquals(machine.readFile("/out")[0x1005], ~LARGE.bytes[5] & 0xff);
});

Deno.test("a full disk leaves the old file whole", async () => {
  const { stdout, stderr } = await run(
    "cd /tmp; echo old > out; trap 'echo $?; cat out; ls -A' EXIT; unhex -F 5000000 -o out /ab.hex",
  );
  assertEquals([stdout, stderr], ["2\nold\nout\n", "unhex: out: No space left on device\n"]);
});

for (const place of ["/tmp", "/host"]) {
  /** `out` holds "old" at first. `left` gives the folder's names, and what `out` holds. */
  const outputTest = (name, body) =>
    Deno.test(`in ${place}, ${name}`, async () => {
      using folder = tempFolder();
      await using machine = await boot({ files: { ...FILES, "/large": LARGE.text }, mounts: { "/host": folder.path } });
      await machine.exec(`cd ${place}; echo -n old > out`);
      const left = async () => (await machine.exec(`ls -A ${place}; cat ${place}/out`)).stdout;
      await body({ machine, left, folder });
    });

  outputTest("an error leaves the -o file as it was", async ({ machine, left }) => {
    assertEquals((await machine.exec("unhex -o out /large /bad.hex")).status, 1);
    assertEquals(await left(), "out\nold");
  });

  outputTest("-o keeps the file's mode and a link to it", async ({ machine, left }) => {
    await machine.exec("chmod 751 out; ln -s out link; unhex -o link /ab.hex");
    assertEquals(await left(), "link\nout\nABCD");
    const kept = await machine.run((sys) => [sys.readlink(`${place}/link`), sys.stat(`${place}/out`).st_mode & 0o777]);
    assertEquals(kept, ["out", 0o751]);
  });

  outputTest("-o is refused when it is an input under any name", async ({ machine }) => {
    await machine.exec("cp /ab.hex in; ln in hard; ln -s in soft");
    for (const line of ["-o in in", "-o hard /ab.hex in", "-o soft ./in", "-o in < in", "in >> in"]) {
      assertStringIncludes((await machine.exec(`unhex ${line}`)).stderr, "the output file is also an input");
    }
    assertEquals((await machine.exec("cat in")).stdout, FILES["/ab.hex"]);
  });

  for (const signal of ["TERM", "KILL"]) {
    outputTest(`a job ended by SIG${signal} leaves no temporary file`, async ({ machine, left }) => {
      await machine.exec("mkfifo /slow; unhex -o out /large /slow & sleep 1");
      assertStringIncludes(await left(), ".unhex");
      await machine.exec(`kill -${signal} $!; wait`);
      assertEquals(await left(), "out\nold");
    });
  }

  outputTest("Ctrl-C leaves no temporary file", async ({ machine, left }) => {
    machine.console.send(`unhex -v -o ${place}/out /large -\r`);
    await machine.console.expect("sum 0x");
    machine.console.send("\x03");
    await machine.console.expect("] # ");
    assertEquals(await left(), "out\nold");
  });
}

Deno.test("a machine that ends in the middle of unhex leaves no temporary file on the host", async () => {
  for (const ending of ["shutdown", "true"]) {
    using folder = tempFolder({ large: LARGE.text });
    {
      await using machine = await boot({ mounts: { "/host": folder.path } });
      await machine.exec(`mkfifo slow; unhex -o /host/out /host/large slow & sleep 1; ${ending}`);
    }
    assertEquals([...Deno.readDirSync(folder.path)].map(({ name }) => name), ["large"], ending);
  }
});

Deno.test("packhex works in a pipeline", async () => {
  assertEquals((await run("packhex | cat", lines(AB, CD, EOF))).stdout, lines(intel(0, 0, "ABCD"), EOF));
});

Deno.test("load puts data at its addresses, and leaves holes alone", async () => {
  await using machine = await boot({
    files: { "/a": lines(sRecord(3, 0x20000002, "C"), sRecord(3, 0x1fffffff, "AB")) },
  });
  machine.board.memory.write(0x20000001, Uint8Array.of(0x2e));
  assertEquals(
    (await machine.exec("load a")).stdout,
    "a: sum 0x00c6, data 0x1fffffff-0x20000000 0x20000002-0x20000002\n",
  );
  assertEquals(textOf(machine.board.memory.read(0x1fffffff, 4)), "AB.C");
});

Deno.test("load changes nothing unless all of the file can be loaded", async () => {
  const writes = [];
  const device = {
    name: "pump",
    base: 0x50000000,
    size: 4,
    read32: () => 0,
    write32: (_, value) => writes.push(value),
  };
  await using machine = await boot({ devices: [device] });
  const refusals = [
    ["S1050000414278", "line 2: wrong checksum"],
    [sRecord(3, 0xbfffffff, "AB"), "line 2: bus fault at 0xc0000000: nothing is mapped there"],
    [sRecord(3, 0x50000000, "ABCD"), "line 2: 0x50000000 is not memory but a device register (pump)"],
  ];
  for (const [record, message] of refusals) {
    const { status, stderr } = await machine.exec("load -", { stdin: lines(SAB, record) });
    assertEquals(status, 1);
    assertStringIncludes(stderr, message);
  }
  assertEquals([machine.board.memory.read32(0), writes], [0, []]);
});

Deno.test("load refuses a file that would fill too much memory", async () => {
  const records = Array.from({ length: 40_000 }, (_, index) => sRecord(3, index * 8192 + 4095, "AB"));
  assertStringIncludes((await run("load -", records.join("\n"))).stderr, "more than 256 MiB");
});
