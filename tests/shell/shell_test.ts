// What rtsh's shell does that dash doesn't, or does another way: messages, board time, signals, and lasting state.
import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { boot, type BootOptions, SIGUSR1, type System, TimeLimitError } from "rtsh";
import { Completeness } from "../../shell/syntax/completeness.ts";
import { cli, sh } from "../support.ts";

function prints(name: string, script: string, expected: string, options: BootOptions = {}) {
  Deno.test(name, async () => assertEquals(await sh(script, options), { status: 0, stdout: expected, stderr: "" }));
}

function complains(name: string, script: string, status: number, stderr: string, options: BootOptions = {}) {
  Deno.test(name, async () => assertEquals(await sh(script, options), { status, stdout: "", stderr }));
}

complains(
  "a syntax error names the line, the column and what is missing",
  ":\nif true; then\n  :\n  done",
  2,
  'sh:4:3: syntax error: unexpected "done"; the "if" of line 2 needs "fi"\n',
);
complains("an open quote is reported where it opens", ": 'a\nb", 2, "sh:1:3: syntax error: this ' is never closed\n");
complains("an error in a script names that script", ". /lib", 2, "/lib:2: x: unset\n", {
  files: { "/lib": ":\n: ${x?unset}" },
});
complains("a mistyped command gets a suggestion", "ecoh a", 127, "sh:1: ecoh: command not found; did you mean echo?\n");
complains("an error goes where its command's errors go", "{ : ${x?}; } 2>/dev/null", 2, "");
complains(
  "a builtin's wrong option gets the usage line",
  "cd -Z",
  2,
  'sh:1: cd: unknown option "-Z"\nusage: cd [-LP] [FOLDER]\n',
);
complains("time prints board time as RTEMS does", "time sleep 3661.25", 0, "time: 1:01:01.250\n");

Deno.test("--help explains a builtin, unless its arguments are data", async () => {
  assertMatch((await sh("read --help")).stdout, /^read: .*\nusage: read /);
  assertEquals((await sh("echo --help; test --help && true --help && echo data")).stdout, "--help\ndata\n");
});

Deno.test("text that needs another line is incomplete, and wrong text is not", () => {
  const open = [
    "if :; then",
    "a |",
    "a &&",
    "'",
    '"',
    "`",
    "$(",
    "${a",
    "$((1",
    "a \\",
    "cat <<E",
    "f()",
    "case a in",
    "{ :",
  ];
  assertEquals(open.filter((text) => new Completeness().check(`${text}\n`)), []);
  const closed = ["", "a", "fi", "a >", "a \\\\", "# '", "cat <<E\nE", "a &"];
  assertEquals(closed.filter((text) => !new Completeness().check(`${text}\n`)), []);
});

prints("pipefail gives the last failure", "set -o pipefail; (exit 2) | (exit 3) | true; echo $?", "3\n");
prints(
  "a stage whose reader has gone ends with 141",
  "set -o pipefail; while :; do echo; done | true; echo $?",
  "141\n",
);
prints("echo reads escapes only with -e", "echo 'a\\tb'; echo -e 'a\\tb\\cnever'; echo -n -- c", "a\\tb\na\tb-- c");
prints("$'…' reads escapes", "echo $'a\\x41\\101\\'\\303\\251'", "aAA'é\n");
prints("a case item can fall through", "case a in a) echo 1;& b) echo 2;; c) echo 3;; esac", "1\n2\n");
prints(
  "arithmetic has ++, --, ** and the comma",
  "i=1; echo $((i++)) $((++i)) $((i--, i)) $((2**3**2)) $((3**50))",
  "1 3 2 512 6048575297968530377\n",
);
prints(
  "lengths, patterns and IFS go by characters",
  "v=é😀x; echo ${#v} ${v#??} ${v%??}; IFS=😀; echo $v",
  "3 x é\né x\n",
);
prints("LINENO is the command's line", ":\n\necho $LINENO", "3\n");
prints("/dev/stdout is the descriptor", "{ echo a >/dev/stderr; } 2>/dev/stdout", "a\n");

prints(
  "export and setenv write the one environment",
  "export A=1; getenv A; A=2; getenv A; setenv A 3; echo $A; unsetenv A; echo ${A-gone}",
  "1\n2\n3\ngone\n",
);
prints(
  "a subshell's exports end with it",
  "export A=1; (A=2; export B=3; getenv A; getenv B; unset A; getenv A 2>&-); getenv A; echo $B",
  "2\n3\n1\n\n",
);
prints(
  "setenv in a subshell or job lasts",
  "(export A=0; (setenv A 1); echo $A); setenv B 2 & wait; echo $A $B",
  "1\n1 2\n",
);
prints(
  "an assignment before a command is for it alone",
  "A=1 getenv A; export B=2; B=3 getenv B; getenv B; getenv A 2>&- || echo none",
  "1\n3\n2\nnone\n",
);
prints(
  "a local of an exported variable is exported until it goes",
  "export A=1; f() { local A=2; getenv A; }; f; getenv A",
  "2\n1\n",
);
prints("a job keeps the value that a local hid", "v=1; { sleep 1; echo $v; } & f() { local v; }; f; v=2; wait", "1\n");
prints("a job sees a later setenv", "{ sleep 1; getenv A; echo $A; } & setenv A 1; wait", "1\n1\n");

prints("a trapped signal cuts sleep short", "trap 'echo ring' ALRM; alarm 2; sleep 500; echo $?", "ring\n142\n");
prints(
  "a trapped signal cuts read short",
  "mkfifo /p; exec 3<>/p; trap 'echo ring' ALRM; alarm 1; read x <&3; echo $?",
  "ring\n142\n",
);
prints(
  "a trapped signal doesn't end a command's read",
  "mkfifo /p; exec 3<>/p; trap 'echo ring' ALRM; { sleep 2; echo data >&3; } & alarm 1; head -n 1 <&3",
  "data\nring\n",
);
prints(
  "a blocked signal's trap waits",
  "trap 'echo got' USR1; sigprocmask block USR1; kill -USR1 $$; echo held; sigprocmask unblock USR1",
  "held\ngot\n",
);
prints(
  "an alarm ends an endless loop in a subshell",
  "trap 'stop=1' ALRM; alarm 1; until [ $stop ]; do x=$(:); done; echo out",
  "out\n",
  {
    configuration: { CONFIGURE_MICROSECONDS_PER_TICK: 1_000_000 },
  },
);
prints(
  "jobs lists each job once it has ended",
  "sleep 5 & (exit 3) & sleep 1; jobs; kill %1; jobs; jobs",
  "[1] - Running    sleep 5\n[2] + Done(3)    (exit 3)\n[1] + Terminated sleep 5\n",
);
prints(
  "kill ends all of a job",
  "{ sleep 1; echo no; } | cat & sleep 0.5; kill %%; wait %1; echo $?; sleep 2",
  "143\n",
);
prints(
  "a job can be stopped and continued",
  "{ sleep 1; echo job; } & kill -STOP $!; sleep 2; echo shell; kill -CONT $!; wait",
  "shell\njob\n",
);
prints(
  "jobs keep their ids apart when the application has few tasks",
  "(exit 1) & a=$!; sleep 1; (exit 2) & b=$!; wait $a; echo $?; wait $b; echo $?",
  "1\n2\n",
  {
    configuration: { CONFIGURE_MAXIMUM_TASKS: 1 },
  },
);
prints("a user's command replaces a builtin", "echo a", "mine\n", {
  commands: [{ name: "echo", summary: "", run: ({ stdout }) => stdout.write("mine\n") }],
});

Deno.test("10,000 commands in a row cost a tick, and commands between sleeps nothing", async () => {
  await using machine = await boot();
  await machine.exec("i=0; while [ $i -lt 12600 ]; do i=$((i+1)); done");
  assertEquals(machine.uptime, 20);
  await machine.exec("for n in 1 2 3; do i=0; while [ $i -lt 4000 ]; do i=$((i+1)); done; sleep 1; done");
  assertEquals(machine.uptime, 3020);
});

Deno.test("beside an application, clearing a trap puts its handler back", async () => {
  await using machine = await boot({
    async POSIX_Init(sys: System) {
      sys.signal(SIGUSR1, () => sys.puts("application"));
      for (;;) await sys.pause();
    },
  });
  const { stdout } = await machine.exec("trap 'echo shell' USR1; kill -USR1 $$; trap - USR1; kill -USR1 $$; sleep 1");
  assertEquals([stdout, machine.console.output], ["shell\n", "application\n"]);
});

Deno.test("exit ends only its text, and the state lasts", async () => {
  await using machine = await boot();
  assertEquals(
    (await machine.exec("v=1; f() { echo $v $PWD; }; cd /tmp; trap 'echo bye' EXIT; exit 3")).stdout,
    "bye\n",
  );
  await machine.exec("set -n");
  assertEquals((await machine.exec("f")).stdout, "1 /tmp\n");
});

Deno.test("a trap runs while the shell is idle", async () => {
  await using machine = await boot();
  await machine.exec("trap 'echo ring > /rang' ALRM; alarm 1");
  await machine.advance(1500);
  assertEquals(machine.readFile("/rang").length, 5);
});

Deno.test("text that runs out of time is unwound", async () => {
  await using machine = await boot();
  const endless = "f() { local v=in; while :; do :; done | sleep 9; }; v=out; f >/dev/null";
  await assertRejects(() => machine.exec(endless, { within: 30 }), TimeLimitError);
  assertEquals((await machine.exec("echo $v")).stdout, "out\n");
});

for (const script of ["fail", "fail | cat", "echo $(fail)", "fail & sleep 1", "careless", "careless | cat"]) {
  Deno.test(`a command's own error reaches the host, and the shell goes on: ${script}`, async () => {
    await using machine = await boot({
      commands: [
        { name: "fail", summary: "", run: () => Promise.reject(new Error("await this")) },
        { name: "careless", summary: "", run: ({ sys }) => void (sys.sleep(1), sys.getpid()) },
      ],
    });
    await assertRejects(() => machine.exec(`f() { ${script}; }; f a >/dev/null`), Error, "await");
    assertEquals((await machine.exec("echo $#")).stdout, "0\n");
  });
}

const SCRIPT = "if true; then\n  cat <<E\né\nE\nfi\necho a \\\n b\n";
const utf16 = (text: string) => new Uint8Array(Uint16Array.from(text, (unit) => unit.charCodeAt(0)).buffer);
const SAVED = {
  CRLF: SCRIPT.replaceAll("\n", "\r\n"),
  "CR alone": SCRIPT.replaceAll("\n", "\r"),
  "a byte-order mark": `\ufeff${SCRIPT}`,
  "UTF-16": utf16(`\ufeff${SCRIPT.replaceAll("\n", "\r\n")}`),
  "big-endian UTF-16 and no mark": utf16(SCRIPT).map((_, at, bytes) => bytes[at ^ 1]),
};
for (const [how, data] of Object.entries(SAVED)) {
  Deno.test(`a script saved with ${how} runs like a clean one`, async () => {
    assertEquals((await sh("chmod +x /s; /s; . /s", { files: { "/s": data } })).stdout, "é\na b\né\na b\n");
    assertEquals((await cli([], { stdin: data })).stdout, "é\na b\n");
  });
}

Deno.test("a piped script leaves the lines after a command for it to read", async () => {
  const { stdout, stderr } = await cli([], { stdin: "read x\ndata\nif :\nthen echo $x\nfi\n)\n" });
  assertEquals(stdout, "data\n");
  assertStringIncludes(stderr, ":5:1: syntax error");
});
