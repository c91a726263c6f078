import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { boot, DeadlockError, ExitError, explore, ExploreError, SIGUSR1, TimeLimitError } from "rtsh";

const strict = { sanitizeOps: true, sanitizeResources: true };

Deno.test("run gives its body's result or error, and the machine lives on", strict, async () => {
  await using machine = await boot();
  await assertRejects(() => machine.run(() => Promise.reject(new TypeError("mine"))), TypeError, "mine");
  assertEquals(await machine.run((sys) => sys.pthread_exit("early")), "early");
  assertEquals(await machine.run((sys) => sys.pthread_getschedparam(sys.pthread_self())), {
    policy: 1,
    sched_priority: 2,
  });
});

Deno.test("exec keeps its shell, and exit ends only the text", strict, async () => {
  await using machine = await boot({ env: { MODE: "safe" } });
  assertEquals(await machine.exec("cd /tmp; x=1; trap 'echo bye' EXIT; echo oops >&2; exit 3"), {
    status: 3,
    stdout: "bye\n",
    stderr: "oops\n",
  });
  assertEquals((await machine.exec("read y; echo $x $y $PWD $MODE", { stdin: "2\n" })).stdout, "1 2 /tmp safe\n");
});

Deno.test("a trapped alarm cuts a sleep short, and an untrapped one ends the machine", async () => {
  await using machine = await boot();
  assertEquals([(await machine.exec("trap 'echo ring' ALRM; alarm 2; sleep 500; echo $?")).stdout, machine.uptime], [
    "ring\n142\n",
    2000,
  ]);
  assertEquals(await machine.exec("trap - ALRM; echo yes; alarm 1; sleep 5; echo no"), {
    status: 142,
    stdout: "yes\n",
    stderr: "",
  });
  assertEquals(await machine.wait(), { code: 142, signal: "SIGALRM" });
  for (const call of [() => machine.exec(":"), () => machine.run(() => {}), () => machine.advance(1)]) {
    await assertRejects(call, ExitError, "SIGALRM");
  }
});

Deno.test("after a time limit or a deadlock, exec still works", async () => {
  await using machine = await boot();
  await assertRejects(() => machine.exec("sleep 9; echo late", { within: 100 }), TimeLimitError, "nanosleep");
  await assertRejects(() => machine.exec("pause"), DeadlockError, "SHLL");
  assertEquals((await machine.exec("echo fine")).stdout, "fine\n");
});

Deno.test("an application starts up before the shell beside it, and gets the shell's signals", async () => {
  await using machine = await boot({ POSIX_Init: (sys) => (sys.signal(SIGUSR1, () => sys.puts("mine")), sys.pause()) });
  await machine.exec("kill -USR1 $$");
  assertEquals([await machine.wait(), machine.console.output], [{ code: 0 }, "mine\n"]);
});

Deno.test("the host can act between two calls that are pending together", async () => {
  await using machine = await boot();
  const level = machine.run(async (sys) => (await sys.sleep(2), sys.board.gpio.read(0)));
  await machine.advance(1000);
  assertEquals(machine.uptime, 1000);
  machine.board.gpio.drive(0, true);
  assert(await level);
});

Deno.test("files go in at boot and later, and come out after the end", async () => {
  await using machine = await boot({ files: { "/a/b/in": "é" } });
  machine.writeFile("/c/more", Uint8Array.of(255));
  await machine.exec("cat /a/b/in /c/more > /out; setuid 7; kill $$");
  assertEquals(machine.readFile("/out"), Uint8Array.of(0xc3, 0xa9, 255));
});

Deno.test("send and expect drive the prompt, and time stops at the match", strict, async () => {
  await using machine = await boot();
  await machine.console.expect("SHLL [/] # ");
  machine.console.send("for n in 1 2 3; do sleep 1; echo tick $n; done\n");
  assertEquals([(await machine.console.expect(/tick (\d)/))[1], machine.uptime], ["1", 1000]);
  assertEquals([(await machine.console.expect(/tick (\d)/))[1], machine.uptime], ["2", 2000]);
  const { message } = await assertRejects(() => machine.console.expect("tock", { within: 5000 }), TimeLimitError);
  assertStringIncludes(message, "| tick 3");
  await assertRejects(() => machine.console.expect("tock"), DeadlockError, "console input");
});

Deno.test("an application that reads the console keeps it", async () => {
  await using machine = await boot({
    async main(sys) {
      sys.printf("got %d\n", await sys.read(0, new Uint8Array(9)));
    },
  });
  machine.console.send("abc\n");
  await machine.console.expect("got 4");
  assertEquals(machine.console.output, "abc\ngot 4\n");
});

Deno.test("a command's printf follows its pipe, however much it prints", async () => {
  const flood = {
    name: "flood",
    summary: "",
    run: ({ sys }) => {
      for (let n = 0; n < 30_000; n++) sys.printf("line %d\n", n);
    },
  };
  await using machine = await boot({ commands: [flood] });
  assertEquals(
    (await machine.exec("flood | tail -n 1; x=$(flood); echo ${#x}; flood | head -n 1")).stdout,
    "line 29999\n318889\nline 0\n",
  );
});

Deno.test("a failed assertion in a command fails the exec", async () => {
  await using machine = await boot({ commands: [{ name: "check", summary: "", run: () => assertEquals(1, 2) }] });
  await assertRejects(() => machine.exec("check"), Error, "Values are not equal");
});

Deno.test("disposing of a busy machine on the real clock leaves nothing behind", strict, async () => {
  const machine = await boot({ clock: "real", Init: (sys) => sys.sleep(1000) });
  const waiting = machine.wait();
  await machine.advance(1);
  await machine[Symbol.asyncDispose]();
  await assertRejects(() => waiting, ExitError, "disposed");
});

Deno.test("explore stops at the first seed that fails, and keeps the cause", strict, async () => {
  const tried: number[] = [];
  const error = await assertRejects(
    () =>
      explore({ seeds: [5, 6, 7] }, async (machine) => {
        await machine.run((sys) => sys.work(10, 20));
        assert(machine.uptime > 10 && machine.uptime < 20.01);
        assert(tried.push(machine.uptime) < 2, "the second");
      }),
    ExploreError,
    "seed: 6",
  );
  assertEquals([error.seed, tried.length, error.cause.message], [6, 2, "the second"]);
});

Deno.test("explore refuses seeds that would check nothing, and takes any thrown value", async () => {
  for (const seeds of [0, [], [undefined]]) await assertRejects(() => explore({ seeds }, () => {}), RangeError, "seed");
  const thrown = Object.assign(Object.create(null), { got: 2 });
  const error = await assertRejects(() => explore({ seeds: 1 }, () => Promise.reject(thrown)), ExploreError, '"got":2');
  assert(error.cause === thrown);
});

Deno.test("explore lets the host's timers run", strict, async () => {
  let hasFired = false;
  setTimeout(() => hasFired = true);
  function* seeds() {
    for (let seed = 1; !hasFired; seed++) yield seed;
  }
  await explore({ seeds: seeds() }, (machine) => machine.run(() => {}));
});

Deno.test("calls that are left pending at disposal are no unhandled rejections", strict, async () => {
  const machine = await boot();
  const calls = [machine.exec("pause"), machine.run((sys) => sys.pause()), machine.console.expect("x"), machine.wait()];
  await machine[Symbol.asyncDispose]();
  await new Promise((resolve) => setTimeout(resolve));
  for (const call of calls) await assertRejects(() => call, ExitError, "disposed");
});

Deno.test("a wrong argument is named, and a limit is never silently ignored", async () => {
  await using machine = await boot();
  await assertRejects(() => machine.run(() => {}, 100), TypeError, "{ within: 100 }");
  await assertRejects(() => machine.console.expect("x", null), TypeError, "not null");
  await assertRejects(() => machine.wait({ within: -1 }), RangeError, "-1");
  await assertRejects(() => machine.advance(Infinity), RangeError, "Infinity");
  await assertRejects(() => boot({ env: new Map([["A", "b"]]) }), Error, "env must be");
  assertEquals(assertThrows(() => machine.readFile("/gone"), Error, '"/gone": No such file').code, "ENOENT");
  assertEquals(await machine.run(() => 1, { within: Infinity }), 1);
});

Deno.test("an escaped error of any kind names its thread, once", async () => {
  const shared = new Error("again");
  const cases = [[shared, "again"], [shared, "again"], [new DOMException("dom"), "dom"], [new Error(), ""]];
  for (const [thrown, text] of [...cases, [{ code: 5 }, '{"code":5} was thrown']]) {
    await using machine = await boot({ Init: () => Promise.reject(thrown) });
    const { message, stack } = await assertRejects(() => machine.wait(), Error);
    assertEquals(message, `${text}\n(in thread UI1 (0x0a010001))`);
    assert(stack.startsWith("Error") && stack.includes(`${message}\n    at `), stack);
  }
});

Deno.test("every call that a deadlock fails gets the same report", async () => {
  await using machine = await boot();
  const calls = [machine.exec("pause"), machine.exec("echo")];
  await Promise.all(calls.map((call) => assertRejects(() => call, DeadlockError, "waits in pause()")));
});

async function countAloud(sys) {
  for (let count = 1; count <= 20_000; count++) {
    await sys.rtems_task_wake_after(1);
    sys.printf("count %d\n", count);
  }
  await sys.sleep(1000);
}

Deno.test("expect beside an application starts a prompt only if it expects one", async () => {
  await using machine = await boot({ Init: countAloud });
  assertEquals([(await machine.console.expect(/\d+/))[0], machine.console.output], ["1", "count 1\n"]);
  await machine.console.expect(/SHLL.*# /);
  assertEquals(machine.uptime, 10);
});

Deno.test("expect stops time at each match however long the output is, and ^ is only its start", async () => {
  await using machine = await boot({ Init: countAloud });
  for (let count = 1; count <= 5000; count++) await machine.console.expect(`count ${count}\n`);
  await machine.console.expect(/^count 7000\n|count 14999\ncount 15000\n/);
  assertEquals(machine.uptime, 150_000);
  const [long] = await machine.console.expect(/count 15001\n[^]*count 19000\n/);
  assertEquals(long.length, 4000 * "count 15001\n".length);
});

Deno.test("a match doesn't hide an error of the same instant", async () => {
  await using machine = await boot({
    Init: (sys) => (sys.board.schedule(5, () => (sys.puts("done"), assertEquals(1, 2))), sys.pause()),
  });
  await assertRejects(() => machine.console.expect("done"), Error, "Values are not equal");
});

Deno.test("with a seed too, an application starts up before the shell beside it", async () => {
  async function POSIX_Init(sys) {
    await sys.sched_yield();
    sys.signal(SIGUSR1, () => sys.puts("mine"));
    await sys.pause();
  }
  await explore({ POSIX_Init, seeds: 20 }, async (machine) => {
    await machine.exec("kill -USR1 $$");
    assertEquals([await machine.wait(), machine.console.output], [{ code: 0 }, "mine\n"]);
  });
});

Deno.test("an application that asks a question keeps the console for the answer", async () => {
  async function main(sys) {
    await sys.sleep(1);
    await sys.write(1, new TextEncoder().encode("name? "));
    await sys.sched_yield();
    sys.printf("got %d\n", await sys.read(0, new Uint8Array(9)));
  }
  for (const seed of [undefined, 1]) {
    await using machine = await boot({ main, seed });
    await machine.console.expect("name? ");
    machine.console.send("abc\n");
    await machine.wait();
    assertEquals(machine.console.output, "name? abc\ngot 4\n");
  }
});
