import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { AB, CD, EOF, intel, isSame, largeFile, lines, SAB, sRecord } from "../board/firmware/samples.ts";
import { cli, ROOT, tempFolder } from "../support.ts";

const FILES = {
  "ab.hex": lines(CD, AB, EOF),
  "far.srec": lines(SAB, sRecord(3, 0xfffffffe, "CD")),
  "holed.srec": lines(SAB, sRecord(2, 0x800000, "CD")),
  "out": "old",
};
/** Too large to be held in memory. */
const LARGE = largeFile(4_600_000);

/** Runs a line of the host's shell, which can set up descriptors that a `Deno.Command` can't. */
async function hostShell(folder, line) {
  const { code, stdout, stderr } = await new Deno.Command("sh", {
    args: [
      "-c",
      `deno=$1 main=$2; rtsh() { "$deno" run -A "$main" "$@"; }; ${line}`,
      "sh",
      Deno.execPath(),
      `${ROOT}mod.ts`,
    ],
    cwd: folder.path,
    stdin: "null",
  }).output();
  return { status: code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

const namesIn = (folder) => [...Deno.readDirSync(folder.path)].map(({ name }) => name).sort();

function assertUntouched(folder) {
  assertEquals(namesIn(folder), Object.keys(FILES));
  assertEquals(Deno.readTextFileSync(`${folder.path}/out`), "old");
}

Deno.test("the hex tools work on streams with no permission at all", async () => {
  const packed = await cli(["packhex"], { stdin: lines(AB, CD, EOF), flags: [] });
  assertEquals([packed.status, packed.stdout], [0, lines(intel(0, 0, "ABCD"), EOF)]);
  assert(isSame((await cli(["unhex"], { stdin: LARGE.text, flags: [] })).bytes, LARGE.bytes));
});

Deno.test("a missing permission is named plainly", async () => {
  using folder = tempFolder(FILES);
  const { status, stderr } = await cli(["unhex", "-o", "out", "ab.hex"], { cwd: folder.path, flags: ["--allow-read"] });
  assertEquals([status, stderr], [1, "unhex: out: Deno was not given access to it; run with --allow-write\n"]);
});

Deno.test("rtsh unhex has help, and status 2 for wrong use", async () => {
  assertStringIncludes((await cli(["unhex", "--help"])).stdout, "usage: unhex [-vl]");
  assertEquals((await cli(["unhex", "-a", "10h"])).status, 2);
});

Deno.test("-o replaces the file behind a link, with its mode", async () => {
  using folder = tempFolder({ ...FILES, large: LARGE.text });
  const { stdout } = await hostShell(folder, "chmod 751 out; ln -s out link; rtsh unhex -o link large && ls -lL link");
  assertEquals([stdout.slice(0, 10), Deno.readLinkSync(`${folder.path}/link`)], ["-rwxr-x--x", "out"]);
  assert(isSame(Deno.readFileSync(`${folder.path}/out`), LARGE.bytes));
});

Deno.test("-o is refused when it is an input, standard input included", async () => {
  using folder = tempFolder(FILES);
  const { stderr } = await hostShell(folder, "rtsh unhex -o out ./out; rtsh unhex -o out < out");
  assertEquals(stderr.match(/the output file is also an input/g).length, 2);
});

Deno.test("-o writes through to a named pipe, /dev/null and /dev/stdout", async () => {
  using folder = tempFolder(FILES);
  const line = `mkfifo p; cat p & rtsh unhex -o p ab.hex; wait; test -p p && rtsh unhex -o /dev/null ab.hex &&
    rtsh unhex -o /dev/stdout ab.hex >> out; cat out`;
  assertEquals(await hostShell(folder, line), { status: 0, stdout: "ABCDoldABCD", stderr: "" });
});

Deno.test("two records 4 GiB apart make a sparse file", async () => {
  using folder = tempFolder(FILES);
  await hostShell(folder, "rtsh unhex -o out far.srec; rtsh unhex far.srec >> out");
  const { size, blocks } = Deno.statSync(`${folder.path}/out`);
  assertEquals([size, blocks < 1000], [2 ** 33, true]);
});

Deno.test("redirected output is sparse, and the next writer follows it", async () => {
  using folder = tempFolder(FILES);
  await hostShell(folder, "{ printf 1; rtsh unhex holed.srec; printf 2; } > out");
  assert(Deno.readTextFileSync(`${folder.path}/out`) === `1AB${"\0".repeat(0x7ffffe)}CD2`);
  assert(Deno.statSync(`${folder.path}/out`).blocks < 1000);
});

Deno.test("a hole overwrites what a file held", async () => {
  using folder = tempFolder({ ...FILES, out: "x".repeat(10_000) });
  await hostShell(folder, "rtsh unhex holed.srec 1<> out");
  assert(Deno.readTextFileSync(`${folder.path}/out`) === `AB${"\0".repeat(0x7ffffe)}CD`);
});

Deno.test("a closed pipe ends the run quietly", async () => {
  using folder = tempFolder(FILES);
  const { stdout, stderr } = await hostShell(folder, "{ rtsh unhex far.srec; echo $? >&2; } | head -c 2");
  assertEquals([stdout, stderr], ["AB", "141\n"]);
});

Deno.test("a failed write is an error, and leaves the old file whole", async () => {
  using folder = tempFolder(FILES);
  const { status, stderr } = await hostShell(folder, "ulimit -f 200000; rtsh unhex -o out far.srec");
  assertEquals([status, stderr], [1, "unhex: out: File too large\n"]);
  assertUntouched(folder);
});

const INTERRUPTIONS = [
  ["SIGINT", 130, ["unhex", "-o", "out"]],
  ["SIGTERM", 143, ["unhex", "-o", "out"]],
  ["SIGTERM", 143, ["-c", "unhex -o /host/out"]],
];
for (const [signal, status, args] of INTERRUPTIONS) {
  Deno.test(`${signal} to rtsh ${args.join(" ")} leaves the old file whole, and no other`, async () => {
    using folder = tempFolder(FILES);
    await using child = new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", `${ROOT}mod.ts`, ...args],
      cwd: folder.path,
      stdin: "piped",
    }).spawn();
    const input = child.stdin.getWriter();
    await input.write(new TextEncoder().encode(LARGE.text));
    assertStringIncludes(namesIn(folder)[0], ".unhex");
    child.kill(signal);
    assertEquals((await child.status).code, status);
    await input.abort();
    assertUntouched(folder);
  });
}
