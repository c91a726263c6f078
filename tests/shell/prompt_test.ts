// The prompt, driven through the UART.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { boot } from "rtsh";

const PROMPT = "SHLL [/] # ";

/** The transcript after the banner, with "% " for the prompt. A number among the steps is a pause in milliseconds. */
async function session(steps, options = {}) {
  await using machine = await boot(options);
  const { console } = machine;
  await console.expect(PROMPT);
  for (const step of steps) {
    if (typeof step === "string") console.send(step);
    await machine.advance(typeof step === "number" ? step : 0);
  }
  return console.output.slice(console.output.indexOf(PROMPT)).replaceAll(PROMPT, "% ");
}

Deno.test("the banner says what to try, and that this is not RTEMS", async () => {
  await using machine = await boot();
  await machine.console.expect(PROMPT);
  assertMatch(machine.console.output, /^rtsh.*not RTEMS.*\nTry: help.*\nSHLL \[\/\] # $/);
});

Deno.test("the prompt shows the folder", async () => {
  assertEquals(await session(["cd /tmp\n"]), "% cd /tmp\nSHLL [/tmp] # ");
});

Deno.test("Enter is CR, LF or CR LF", async () => {
  assertEquals(await session(["echo a\r", "\necho b\necho c\r"]), "% echo a\na\n% echo b\nb\n% echo c\nc\n% ");
});

Deno.test("the prompt starts a line of its own", async () => {
  assertEquals(await session(["printf a\n"]), "% printf a\na\n% ");
});

Deno.test("an incomplete entry goes on", async () => {
  assertEquals(
    await session(["if true\nthen cat <<E\n\tx\nE\nfi\necho a\\\nb\n"]),
    "% if true\n> then cat <<E\n>       x\n> E\n> fi\n\tx\n% echo a\\\n> b\nab\n% ",
  );
});

Deno.test("a syntax error ends only its entry", async () => {
  assertMatch(await session(["fi\necho $?\n"]), /^% fi\n.*syntax error.*\n% echo \$\?\n2\n% $/s);
});

Deno.test("what is typed ahead goes in order to whoever reads next", async () => {
  assertEquals(
    await session(["sleep 1\nread a\none\n", "cat\ntwo\n\x04echo $a\n", 1000]),
    "% sleep 1\n% read a\none\n% cat\ntwo\ntwo\n% echo $a\none\n% ",
  );
});

Deno.test("a command's input is echoed and can be corrected", async () => {
  assertEquals(
    await session(["cat\n", "no\x15a b\x17日\x7f\x1bc\n\x04"]),
    "% cat\nno\b \b\b \ba b\b \b日\b \b\b \b^[c\na \x1bc\n% ",
  );
});

for (const command of ["sleep 500", "while :; do :; done", "cat", "read a", "sleep 500 | cat", "echo $(sleep 500)"]) {
  Deno.test(`Ctrl-C stops "${command}" and the rest of its entry with 130`, async () => {
    const expected = `% ${command}; echo no\n^C\n% echo $?\n130\n% `;
    assertEquals(await session([`${command}; echo no\n`, 20, "\x03", "echo $?\n", 20]), expected);
    assertEquals(await session([`${command}; echo no\n\x03echo $?\n`, 20]), expected);
  });
}

Deno.test("a Ctrl-C that is typed ahead spares commands that take no time", async () => {
  assertEquals(await session(["echo a\ncat\nb\n\x03"]), "% echo a\na\n% cat\nb\nb\n^C\n% ");
});

Deno.test("a command that is reading gets the lines before a Ctrl-C", async () => {
  assertEquals(await session(["cat\n", "b\nc\x03"]), "% cat\nb\nb\nc^C\n% ");
});

Deno.test("Ctrl-C keeps whole lines that were typed ahead, and drops an unfinished one", async () => {
  assertEquals(await session(["sleep 9\n", "echo a\nech", "\x03"]), "% sleep 9\n^C\n% echo a\na\n% ");
});

Deno.test("Ctrl-C at the prompt drops the entry", async () => {
  assertEquals(await session(["echo 'a\nb\x03"]), "% echo 'a\n> b^C\n% ");
});

Deno.test("Ctrl-C at the prompt sets $? to 130, and runs the trap", async () => {
  assertEquals(await session(["\x03echo $?\n"]), "% ^C\n% echo $?\n130\n% ");
  assertStringIncludes(await session(["trap 'echo got $?' INT\n", "\x03"]), "\ngot 130\n");
});

Deno.test("a signal is reported above the entry, which goes on", async () => {
  assertEquals(
    await session(["alarm 1\necho a", 1000, "b\n"]),
    "% alarm 1\n% echo a\n[signal] SIGALRM\n% echo ab\nab\n% ",
  );
});

Deno.test("a trap runs while one types", async () => {
  const transcript = await session(["trap 'echo ring; cd /tmp' ALRM; alarm 1\nx", 1000]);
  assertEquals(transcript.split("\n").slice(1), ["% x", "ring", "SHLL [/tmp] # x"]);
});

Deno.test("an application's output appears above the entry, with its lines whole", async () => {
  const main = async (sys) => {
    for (const text of ["one ", "two\nthree\n"]) {
      await sys.sleep(1);
      sys.printf(text);
    }
    await sys.pause();
  };
  assertEquals(await session(["x", 2000], { main }), "% x\none two\nthree\n% x");
});

Deno.test("an error that a user's command throws is shown, with only the user's part of the stack", async () => {
  const run = () => {
    throw new RangeError("too hot");
  };
  const transcript = await session(["probe\necho $?\n"], { commands: [{ name: "probe", summary: "", run }] });
  assertMatch(transcript, /^% probe\nrtsh: RangeError: too hot\n +at .*prompt_test\.ts.*\n% echo \$\?\n1\n% $/);
});

Deno.test("Tab completes from the shell's commands, files, variables and signals", async () => {
  const keys = "setenv MODE 1\ngete\tMO\t\ncat /tm\ta\t\ntrap : WIN\t\n";
  const transcript = await session([keys], { files: { "/tmp/a b": "text\n" } });
  assertEquals(transcript, "% setenv MODE 1\n% getenv MODE \n1\n% cat /tmp/a\\ b \ntext\n% trap : WINCH \n% ");
});

for (const [keys, code] of [["false\n\x04", 1], ["exit 3\n", 3], ["trap 'exit 4' ALRM; alarm 1\n", 4]]) {
  Deno.test(`${JSON.stringify(keys)} leaves with ${code}, after the EXIT trap`, async () => {
    await using machine = await boot();
    machine.console.send(`trap 'echo bye' EXIT\n${keys}`);
    await machine.advance(1000);
    assertEquals((await machine.wait()).code, code);
    assert(machine.console.output.endsWith("\nbye\n"));
  });
}

Deno.test("help lists builtins, commands and the user's commands by topic, within the screen", async () => {
  await using machine = await boot({ commands: [{ name: "probe", summary: "", run() {} }] });
  const { stdout } = await machine.exec("help");
  for (const line of [/^application +probe$/m, /^environment .* getenv /m, / trap\b/]) assertMatch(stdout, line);
  assert(stdout.split("\n").every((line) => line.length < 80));
});

Deno.test("help explains a command as --help does, and sums up a topic", async () => {
  await using machine = await boot();
  assertEquals(await machine.exec("help setenv"), await machine.exec("setenv --help"));
  assertMatch((await machine.exec("help environment")).stdout, /^getenv +print an environment variable$/m);
});

Deno.test("help suggests a name for a wrong one", async () => {
  await using machine = await boot();
  const { status, stderr } = await machine.exec("help setnev");
  assertEquals(status, 1);
  assertStringIncludes(stderr, "did you mean setenv?");
});
