import { assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import * as rtsh from "rtsh";
import { boot, ErrnoError, ExitError, SIGABRT, SIGQUIT, SIGTERM, SIGUSR1, type System } from "rtsh";
import { assertFails, boardTest, onBoard, tempFolder } from "../../support.ts";

const dumpOf = (machine: rtsh.Machine, path = "/core") => JSON.parse(new TextDecoder().decode(machine.readFile(path)));

Deno.test("main gets argv, and its result goes to exit", async () => {
  await using machine = await boot({
    argv: ["app", "x"],
    main: (sys, argv) => (sys.atexit(() => sys.puts(argv.join())), 3),
  });
  assertEquals([await machine.wait(), machine.console.output], [{ code: 3 }, "app,x\n"]);
});

Deno.test("the end of the last thread runs the exit handlers", async () => {
  await using machine = await boot({
    POSIX_Init: (sys) => (sys.atexit(() => sys.puts("bye")), sys.pthread_create(null, () => sys.sleep(2))),
  });
  assertEquals([await machine.wait(), machine.console.output, machine.uptime], [{ code: 0 }, "bye\n", 2000]);
});

Deno.test("rtems_shutdown_executive skips the exit handlers", async () => {
  await using machine = await boot({
    Init: (sys) => (sys.atexit(() => sys.puts("bye")), sys.rtems_shutdown_executive(9)),
  });
  assertEquals([await machine.wait(), machine.console.output], [{ code: 9 }, ""]);
});

Deno.test("abort ends the application even if SIGABRT is blocked and its handler returns", async () => {
  await using machine = await boot({
    async POSIX_Init(sys) {
      sys.signal(SIGABRT, () => sys.puts("handled"));
      await sys.sigprocmask(rtsh.SIG_BLOCK, [SIGABRT]);
      await sys.abort();
    },
  });
  assertEquals([await machine.wait(), machine.console.output], [{ code: 134, signal: "SIGABRT" }, "handled\n"]);
});

Deno.test("a dump holds the cause, the time, the threads and what is pending", async () => {
  await using machine = await boot({
    async POSIX_Init(sys) {
      await sys.sigprocmask(rtsh.SIG_BLOCK, [SIGUSR1]);
      await sys.pthread_create({ name: 'a"b' }, () => sys.sem_wait(sys.sem_init(0, 0)));
      await sys.kill(1, SIGUSR1);
      await sys.sleep(2);
      await sys.raise(SIGQUIT);
    },
  });
  await machine.wait();
  const common = { priority: 253, blocked: ["SIGUSR1"], pending: [] };
  assertEquals(dumpOf(machine), {
    format: rtsh._POSIX_DUMP,
    cause: { signal: "SIGQUIT", thread: "0x0b010001" },
    time: { uptime: 2000, date: "1988-01-01T00:00:02.000Z" },
    pending: ["SIGUSR1"],
    threads: [
      { id: "0x0b010001", name: "POSIX_Init", state: "running", waitsFor: null, ...common },
      {
        id: "0x0b010002",
        name: 'a"b',
        state: "blocked",
        waitsFor: { call: "sem_wait", what: "semaphore #1", heldBy: null },
        ...common,
      },
    ],
  });
});

Deno.test("an escaped error is dumped where dump_setpath last succeeded", async () => {
  await using machine = await boot({
    async Init(sys) {
      sys.chdir("/tmp");
      sys.dump_setpath("last");
      await assertFails("EISDIR", () => sys.dump_setpath("/etc"));
      throw new Error("oops");
    },
  });
  await assertRejects(() => machine.wait(), Error, "oops");
  assertMatch(dumpOf(machine, "/tmp/last").cause.error, /oops/);
});

for (
  const [name, body] of Object.entries({
    "SIGTERM writes no dump": (sys: System) => sys.raise(SIGTERM),
    "null turns dumps off": (sys: System) => (sys.dump_setpath(null), sys.abort()),
  })
) {
  Deno.test(name, async () => {
    await using machine = await boot({ Init: body });
    await machine.wait();
    assertThrows(() => machine.readFile("/core"), ErrnoError, "ENOENT");
  });
}

Deno.test("dump_setpath has each of its errors", async () => {
  using folder = tempFolder();
  await onBoard(async (sys) => {
    await assertFails("ENOENT", () => sys.dump_setpath(""));
    await assertFails("ENOENT", () => sys.dump_setpath("/none/core"));
    await assertFails("ENOTDIR", () => sys.dump_setpath("/file/core"));
    await assertFails("ENAMETOOLONG", () => sys.dump_setpath("x".repeat(256)));
    await assertFails("EROFS", () => sys.dump_setpath("/rom/core"));
    sys.mkdir("/closed", 0o700);
    sys.seteuid(7);
    await assertFails("EACCES", () => sys.dump_setpath("/core"));
    await assertFails("EACCES", () => sys.dump_setpath("/closed/in/core"));
    sys.dump_setpath("/tmp/core");
  }, { files: { "/file": "" }, mounts: { "/rom": { path: folder.path, readOnly: true } } });
});

Deno.test("a dump that can't be written is reported, and doesn't hide the cause", async () => {
  const error = await assertRejects(() => onBoard((sys) => (sys.setuid(7), sys.abort())), ExitError);
  assertMatch(error.message, /SIGABRT: the dump could not be written to \/core: Permission denied/);
});

boardTest("putenv, unsetenv and environ work on the one environment", async (sys) => {
  sys.putenv("B=x=y");
  sys.setenv("__proto__", "plain", true);
  sys.unsetenv("A");
  sys.unsetenv("never set");
  assertEquals(sys.environ, ["B=x=y", "__proto__=plain"]);
  for (const call of [() => sys.putenv("B"), () => sys.setenv("", "x", 1), () => sys.unsetenv("a=b")]) {
    await assertFails("EINVAL", call);
  }
}, { env: { A: "1" } });

boardTest("names come from /etc/passwd, which a look-up makes and its mode doesn't hinder", async (sys) => {
  await assertFails("ENOENT", () => sys.stat("/etc/passwd"));
  sys.seteuid(7);
  assertEquals(sys.getlogin_r(5), "root");
  await assertFails("EINVAL", () => sys.getlogin_r(4));
  assertEquals([sys.stat("/etc/group").st_mode & 0o777, sys.stat("/etc/group").st_uid], [0o600, 0]);
  await assertFails("EACCES", () => sys.open("/etc/passwd", rtsh.O_RDONLY));
  sys.setuid(7);
  assertEquals(sys.getlogin(), "");
});

boardTest("ttyname_r tells a wrong descriptor from a short buffer", async (sys) => {
  assertEquals(sys.ttyname_r(0, 13), "/dev/console");
  await assertFails("EINVAL", () => sys.ttyname_r(0, 12));
  await assertFails("EBADF", async () => sys.ttyname_r(await sys.open("/dev/null", rtsh.O_RDONLY), 99));
});

boardTest("timespec arithmetic is exact past 2^53 nanoseconds", (sys) => {
  const long = { tv_sec: 9_000_000_000, tv_nsec: 1 };
  assertEquals(sys.rtems_timespec_divide_by_integer({ ...long, tv_nsec: 3 }, 3), { tv_sec: 3_000_000_000, tv_nsec: 1 });
  assertEquals(sys.rtems_timespec_divide({ ...long, tv_nsec: 0 }, long), { ival_percentage: 99, fval_percentage: 999 });
  assertEquals(sys.rtems_timespec_from_ticks(0xffffffff), { tv_sec: 42_949_672, tv_nsec: 950_000_000 });
  const later = { ...long, tv_nsec: 2 };
  assertEquals(
    [
      sys.rtems_timespec_less_than(long, later),
      sys.rtems_timespec_greater_than(long, later),
      sys.rtems_timespec_equal_to(long, { ...long }),
    ],
    [true, false, true],
  );
});

boardTest("fdatasync needs an open descriptor", async (sys) => {
  const fd = await sys.creat("/tmp/log", 0o644);
  await sys.fdatasync(fd);
  await sys.close(fd);
  await assertFails("EBADF", () => sys.fdatasync(fd));
});
