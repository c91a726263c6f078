// Failures explain themselves.
import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import * as rtsh from "rtsh";
import { boot, DeadlockError, ErrnoError, SCHED_FIFO, StatusError, type System, TimeLimitError } from "rtsh";
import { assertFails, boardTest, onBoard } from "../../support.ts";

const FORGETFUL: Record<string, (sys: System) => unknown> = {
  "before another call"(sys) {
    sys.sleep(1);
    sys.puts("too soon");
  },
  "before a return"(sys) {
    sys.sleep(1);
  },
  "inside a try"(sys) {
    sys.sleep(1);
    try {
      sys.getpid();
    } catch { /* which must not hide it */ }
  },
  async "at the end of a helper"(sys) {
    const inner = () => Promise.resolve(void sys.sleep(1));
    const outer = async () => await inner();
    await outer();
    await sys.sleep(2);
  },
  async "on a helper"(sys) {
    const helper = async () => await sys.sleep(1);
    helper();
    await sys.usleep(5);
  },
};

for (const [where, body] of Object.entries(FORGETFUL)) {
  Deno.test(`a forgotten await ${where} names the call`, async () => {
    await using machine = await boot();
    await assertRejects(() => machine.run(body), Error, "missing await: sleep()");
    assertEquals(await machine.run((sys) => sys.getpid()), 1);
  });
}

Deno.test("sys outside any thread is refused", async () => {
  await using machine = await boot();
  const { sys } = await machine.run((sys) => ({ sys }));
  assertThrows(() => sys.getpid(), Error, "no thread held the CPU");
});

Deno.test("a thread that polls the clock is told to use work()", async () => {
  await assertRejects(
    () =>
      onBoard((sys) => {
        while (sys.time() < 1e12);
      }),
    Error,
    "sys.work(ms)",
  );
  await assertRejects(
    () =>
      onBoard(async (sys) => {
        while (true) await sys.sched_yield();
      }),
    Error,
    "spinning",
  );
  await assertRejects(
    () =>
      onBoard((sys) => {
        while (!sys.board.gpio.read(0));
      }),
    Error,
    "spinning",
  );
});

boardTest("a million hand-offs are not spinning", async (sys) => {
  const turns = [sys.sem_init(0, 1), sys.sem_init(0, 0)];
  let count = 0;
  async function play(own: number) {
    while (count++ < 1_000_000) {
      await sys.sem_wait(turns[own]);
      sys.time();
      await sys.sem_post(turns[1 - own]);
    }
  }
  await sys.pthread_create(null, play, 1);
  await play(0);
  assert(count > 1_000_000);
});

Deno.test("a deadlock says who waits for what, and who holds it", async () => {
  await using machine = await boot({
    async POSIX_Init(sys) {
      const mutex = sys.pthread_mutex_init();
      await sys.pthread_mutex_lock(mutex);
      await sys.pthread_join(await sys.pthread_create({ name: "worker" }, () => sys.pthread_mutex_lock(mutex)));
    },
  });
  const { message } = await assertRejects(() => machine.wait({ within: 5000 }), DeadlockError);
  assertMatch(message, /POSIX_Init .* waits in pthread_join\(\) for the end of thread worker/);
  assertMatch(message, /worker .* waits in pthread_mutex_lock\(\) for mutex #1, held by POSIX_Init/);
  assertEquals(machine.uptime, 0);
});

Deno.test("a normal mutex, locked again, is reported as a deadlock", async () => {
  const relock = async (sys: System) => {
    const mutex = sys.pthread_mutex_init({ type: rtsh.PTHREAD_MUTEX_NORMAL });
    for (let times = 0; times < 2; times++) await sys.pthread_mutex_lock(mutex);
  };
  await assertRejects(() => onBoard(relock), DeadlockError, "held by run");
});

boardTest("a circle of mutex owners is refused at the call, by name", async (sys) => {
  const [red, blue] = ["RED", "BLUE"].map((name) =>
    sys.rtems_semaphore_create(name, 1, rtsh.RTEMS_BINARY_SEMAPHORE, 0)
  );
  await sys.rtems_semaphore_obtain(red, 0, 0);
  await sys.pthread_create({ policy: SCHED_FIFO, priority: 9, name: "other" }, async () => {
    await sys.rtems_semaphore_obtain(blue, 0, 0);
    await sys.rtems_semaphore_obtain(red, 0, 0);
  });
  const { message } = await assertFails("RTEMS_INCORRECT_STATE", () => sys.rtems_semaphore_obtain(blue, 0, 0));
  assertMatch(
    message,
    /run .* would wait for mutex BLUE .*, held by other .*, which waits for mutex RED .*, held by run/,
  );
});

Deno.test("a passed time limit says what each thread was doing", async () => {
  await using machine = await boot({ Init: (sys) => sys.rtems_task_wake_after(500) });
  const { message } = await assertRejects(() => machine.run((sys) => sys.work(900), { within: 250 }), TimeLimitError);
  assertMatch(message, /UI1 .* waits in rtems_task_wake_after\(\)/);
  assertMatch(message, /run .* is running, in work\(\)/);
  assertEquals(machine.uptime, 250);
});

Deno.test("an error that escapes a thread reaches the host whole, with the thread's name", async () => {
  const error = new RangeError("too hot");
  await using machine = await boot({
    POSIX_Init: (sys) => sys.pthread_create({ name: "oven" }, () => Promise.reject(error)),
  });
  assertStrictEquals(await assertRejects(() => machine.advance(10)), error);
  assertMatch(error.message, /^too hot\n\(in thread oven /);
  assertStringIncludes(error.stack, "mistakes_test.ts");
  assertEquals(await machine.wait(), { code: 134, signal: "SIGABRT" });
});

Deno.test("an error that escapes a timer routine ends the application", async () => {
  const fail = () => Promise.reject(new Error("rang wrong"));
  const body = (sys: System) => (sys.rtems_timer_fire_after(sys.rtems_timer_create("T"), 1, fail), sys.sleep(1));
  await assertRejects(() => onBoard(body), Error, "rang wrong\n(in a timer routine)");
});

Deno.test("any call with any wrong arguments fails cleanly, and leaves the kernel sound", async () => {
  const JUNK = [undefined, null, NaN, 1.5, -1, Infinity, "x", {}, 2 ** 53, 1n, Symbol("s")];
  const ENDS_OR_BLOCKS = /^(_?exit|abort|pause|pthread_exit|rtems_(task_exit|shutdown_executive|fatal.*|panic))$/;
  await using machine = await boot();
  const names = await machine.run((sys) => Object.keys(sys).filter((name) => typeof sys[name] === "function"));
  assert(names.length > 300);
  await machine.run((sys) => [rtsh.SIGHUP, rtsh.SIGALRM].map((signo) => sys.signal(signo, rtsh.SIG_IGN)));
  const escaped = new Map<string, string>();
  for (const name of names.filter((name) => !ENDS_OR_BLOCKS.test(name))) {
    for (const junk of JUNK) {
      for (const args of [[junk, junk, junk, junk, junk], [1, junk, junk, junk, junk], ["/A", junk, 1, junk, 1]]) {
        await machine.run((sys) => sys[name](...args), { within: 10 }).catch((error) => {
          const isClean = [ErrnoError, StatusError, TimeLimitError].some((kind) => error instanceof kind);
          if (!isClean) escaped.set(name, `${error} for ${args.map(String)}`);
        });
      }
    }
  }
  assertEquals([...escaped], []);
  assertEquals(await machine.run((sys) => sys.sleep(1)), 0);
});
