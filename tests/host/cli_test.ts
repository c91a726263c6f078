// The command line, as whole processes.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { cli, ROOT, tempFolder } from "../support.ts";

async function withApp(source: string, ...args: string[]) {
  using folder = tempFolder({ "app.ts": source });
  return await cli(args.length > 0 ? args : ["app.ts"], { cwd: folder.path });
}

Deno.test("-c takes arguments and options, and passes bytes through untouched", async () => {
  const stdin = Uint8Array.of(0, 255, 13, 10);
  const { status, bytes } = await cli([
    "--env",
    "A=b",
    "-c",
    "printf $1$A; cat; sleep 31536000; exit 7",
    "a",
    "--no-host",
  ], { stdin });
  assertEquals([status, bytes], [7, Uint8Array.of(97, 98, ...stdin)]);
});

Deno.test("a script file gets every argument after it, and sees the folder at /host", async () => {
  using folder = tempFolder({ "s.sh": "\ufeffecho $0 $*\r\necho hi > /host/out\r\nalarm 1; sleep 5; echo no\r\n" });
  const { status, stdout, stderr } = await cli(["s.sh", "--help", "-x"], { cwd: folder.path });
  assertEquals([status, stdout, stderr], [142, "s.sh --help -x\n", "rtsh: ended by SIGALRM (Alarm clock)\n"]);
  assertEquals(Deno.readTextFileSync(`${folder.path}/out`), "hi\n");
});

Deno.test("piped input is a script, and no permission is needed", async () => {
  const { status, stdout, stderr } = await cli([], { stdin: "ls /\nsize_rtems | grep -c OVERALL\n", flags: [] });
  assertEquals([status, stdout, stderr], [0, "dev\netc\ntmp\n1\n", ""]);
});

Deno.test("--mount can be read-only, and --for ends a run with 0", async () => {
  using folder = tempFolder({ a: "text\n" });
  const { status, stdout, stderr } = await cli([
    "--mount",
    `${folder.path}:/m:ro`,
    "--for",
    "2.5s",
    "-c",
    "rm /m/a; while sleep 1; do cat /m/a; done",
  ]);
  assertEquals([status, stdout], [0, "text\ntext\n"]);
  assertStringIncludes(stderr, "Read-only");
});

Deno.test("an application anywhere imports rtsh, gets argv, and gives the status", async () => {
  const source = 'import { SIGALRM } from "rtsh"; export const main = (sys, argv) => (sys.puts(argv.join()), SIGALRM);';
  const { status, stdout } = await withApp(source, "app.ts", "x", "--seed", "1", "--", "--seed");
  assertEquals([status, stdout], [14, "app.ts,x,--seed\n"]);
});

Deno.test("an escaped error shows the user's line and none of ours", async () => {
  const { status, stderr } = await withApp("export async function Init(sys) {\n  await sys.kill(2, 1);\n}");
  assertEquals(status, 134);
  assertMatch(stderr, /kill\(\): there is no process 2.*\n\(in thread UI1 .*\n +at .*app\.ts:2:/);
  assert(!stderr.includes(ROOT), stderr);
});

Deno.test("a deadlock and a spinning thread give their reports and status 1", async () => {
  const [stuck, spinning] = await Promise.all([
    withApp("export const Init = (sys) => sys.rtems_event_receive(1, 0, 0);"),
    withApp("export function Init(sys) { while (sys.time()); }"),
  ]);
  assertEquals([stuck.status, spinning.status], [1, 1]);
  assertMatch(stuck.stderr, /^rtsh: deadlock.*\n {2}UI1 .* waits in rtems_event_receive\(\) for events\n$/);
  assertStringIncludes(spinning.stderr, "sys.work(ms)");
});

Deno.test("an application that doesn't load, or has no entry point, is told so", async () => {
  const results = await Promise.all(
    ["\nlet x = (;", "\nnull.x;", "export function init() {}"].map((source) => withApp(source)),
  );
  assertEquals(results.map(({ status }) => status), [2, 2, 2]);
  for (const { stderr } of results.slice(0, 2)) {
    assertMatch(stderr, /^rtsh: app.ts could not be loaded: [^]*app\.ts:2:/);
  }
  assertMatch(results[2].stderr, /no entry point.*exports init/);
  assert(results.every(({ stderr }) => !stderr.includes(ROOT)));
});

Deno.test("wrong use is status 2, with the cause", async () => {
  for (
    const [args, expected] of [
      [["--clok", "real"], "did you mean --clock?"],
      [["--for", "soon", "-c", ":"], "--for takes a time"],
      [["missing.sh"], "missing.sh: No such file or directory"],
      [["--app", "a.ts", "--app", "b.ts"], "only one application"],
      [["--no-host=1"], "--no-host takes no value"],
      [["--trace", "/no/such/t.svg", "-c", ":"], "t.svg: No such file"],
    ] as const
  ) {
    const { status, stderr } = await cli([...args]);
    assertEquals(status, 2);
    assertStringIncludes(stderr, expected);
  }
});

Deno.test("--help fits a screen", async () => {
  const lines = (await cli(["--help"])).stdout.trimEnd().split("\n");
  assert(lines.length <= 23 && lines.every((line) => line.length <= 80));
});

Deno.test("--seeds finds a race and says how to replay it, with a module's variables fresh each time", async () => {
  const found = await cli([`${ROOT}examples/race.ts`, "--seeds", "2000"]);
  const [, seed] = /Replay it with:\n {2}rtsh .*race\.ts'? --seed (\d+)\n$/.exec(found.stderr)!;
  const replayed = await cli([`${ROOT}examples/race.ts`, "--seed", seed]);
  assertEquals([found.status, found.stdout, replayed.status, replayed.stdout], [1, "count is 1\n", 1, "count is 1\n"]);
  assertEquals(
    (await withApp("let runs = 0; export const main = () => runs++;", "--seeds=105", "app.ts")).stderr.split("\n").at(
      -2,
    ),
    "rtsh: all 105 seeds passed",
  );
});

function start(args: string[], cwd?: string) {
  const options = { cwd, stdin: "null", stdout: "piped", stderr: "piped" } as const;
  return new Deno.Command(Deno.execPath(), { args: ["run", "-A", `${ROOT}mod.ts`, ...args], ...options }).spawn();
}

Deno.test("a closed output pipe ends the run quietly", async () => {
  const child = start(["-c", "while :; do echo y; done"]);
  await child.stdout.cancel();
  assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", 141]);
});

Deno.test("SIGTERM under full load still writes the trace", async () => {
  using folder = tempFolder();
  const child = start(["--trace", "t.json", "-c", "echo up; while :; do :; done"], folder.path);
  const output = child.stdout.getReader();
  await output.read();
  child.kill("SIGTERM");
  assertEquals((await child.status).code, 143);
  await Promise.all([output.cancel(), child.stderr.cancel()]);
  assert(
    JSON.parse(Deno.readTextFileSync(`${folder.path}/t.json`)).traceEvents.some(({ args }) => args?.name === "SHLL"),
  );
});

Deno.test("an application that prints with console.log ends at a closed pipe too", async () => {
  using folder = tempFolder({
    "a.ts": "export async function main(sys) { for (;;) console.log(await sys.sleep(1)); }",
  });
  const child = start(["a.ts"], folder.path);
  await child.stdout.cancel();
  assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", 141]);
});

Deno.test("a promise that nothing can settle is a warning and then a deadlock, with its trace", async () => {
  using folder = tempFolder({ "app.ts": "export const main = () => new Promise(() => {});" });
  const { status, stderr } = await cli(["app.ts", "--trace", "t.svg"], { cwd: folder.path });
  assertEquals(status, 1);
  assertMatch(stderr, /^rtsh: main .* has held the CPU.*\nrtsh: deadlock: main .* nothing can settle\n$/);
  assertStringIncludes(Deno.readTextFileSync(`${folder.path}/t.svg`), ">main<");
});

Deno.test("a rejection that nobody awaits fails even the shortest run, also under --seeds", async () => {
  const source = 'export function main() { Promise.reject(new Error("lost", { cause: new Error("why") })); }';
  for (const { status, stderr } of await Promise.all([withApp(source), withApp(source, "app.ts", "--seeds", "2")])) {
    assertEquals(status, 134);
    assertMatch(stderr, /^rtsh: lost\n\(in a promise that nobody awaited\)\n[^]*caused by: why/);
  }
});

Deno.test("a bare import and an odd thrown value get plain words", async () => {
  const [bare, odd] = await Promise.all([withApp('import "left-pad";'), withApp("throw Object.create(null);")]);
  assertMatch(bare.stderr, /can't import "left-pad": use "rtsh", a relative path.*\n +at .*app\.ts:1:/);
  assertEquals([odd.status, odd.stderr], [2, "rtsh: app.ts could not be loaded: {} was thrown\n"]);
});

Deno.test("Deno.exit still writes the trace, and a run that never starts leaves no file", async () => {
  using folder = tempFolder({ "app.ts": "export const main = () => Deno.exit(5);" });
  const runs = [["--trace", "a.svg", "app.ts"], ["--trace", "b.svg", "missing.sh"]];
  const results = await Promise.all(runs.map((args) => cli(args, { cwd: folder.path })));
  assertEquals(results.map(({ status }) => status), [5, 2]);
  assertEquals([...Deno.readDirSync(folder.path)].map(({ name }) => name).sort(), ["a.svg", "app.ts"]);
  assertStringIncludes(Deno.readTextFileSync(`${folder.path}/a.svg`), ">main<");
});

Deno.test("Ctrl-C in the middle of --seeds writes the trace, and blames no seed", async () => {
  using folder = tempFolder({ "app.ts": 'export const main = () => console.log("up");' });
  const child = start(["--trace", "t.json", "--seeds", "1000000", "app.ts"], folder.path);
  const output = child.stdout.getReader();
  await output.read();
  child.kill("SIGINT");
  const [{ code }, stderr] = await Promise.all([child.status, new Response(child.stderr).text()]);
  await output.cancel();
  assertEquals([code, stderr.includes("failed")], [130, false]);
  assertStringIncludes(Deno.readTextFileSync(`${folder.path}/t.json`), '"main"');
});

Deno.test("a script that waits for a console with nobody at it is a deadlock on the real clock too", async () => {
  const { status, stderr } = await cli(["--clock", "real", "-c", "cat /dev/console"]);
  assertEquals(status, 1);
  assertMatch(stderr, /^rtsh: deadlock[^]*console input/);
});
