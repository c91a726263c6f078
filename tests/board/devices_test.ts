import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import * as rtsh from "rtsh";
import { boot, BusError, RTEMS_INTERRUPT_SHARED, RTEMS_INTERRUPT_UNIQUE, StatusError } from "rtsh";
import { assertFails, boardTest, sh } from "../support.ts";

const [UART, TIMER, RTC, GPIO] = [0x40000000, 0x40001000, 0x40002000, 0x40004000];

boardTest("memory is sparse and little-endian, and a faulting write changes nothing", ({ board: { memory } }) => {
  for (const address of [0, 0x1ffffffe, 0x20000ffe, 0x60000000]) {
    memory.write32(address, 0xdeadbeef);
    assertEquals([memory.read32(address), memory.read(address, 2)], [0xdeadbeef, Uint8Array.of(0xef, 0xbe)]);
  }
  assertEquals(assertThrows(() => memory.write(0xbfffffff, Uint8Array.of(1, 2)), BusError).address, 0xc0000000);
  assertEquals(memory.read(0xbfffffff, 1), Uint8Array.of(0));
  assertThrows(() => memory.read32(UART + 1), BusError, "aligned");
  assertThrows(() => memory.read32(0.5), RangeError);
});

Deno.test("a bus fault that escapes a thread is SIGBUS, and its handler runs first", async () => {
  await using machine = await boot({
    Init: (sys) => (sys.signal(rtsh.SIGBUS, () => sys.puts("caught")), sys.board.memory.read32(0xf0000000)),
  });
  assertEquals([await machine.wait(), machine.console.output], [{ code: 138, signal: "SIGBUS" }, "caught\n"]);
});

Deno.test("the UART, the timer and the RTC answer at their registers", async () => {
  await using machine = await boot();
  const { memory } = machine.board;
  await machine.run((sys) => sys.clock_settime(rtsh.CLOCK_REALTIME, { tv_sec: 2 ** 32 + 5, tv_nsec: 7 }));
  await machine.advance(2000);
  memory.write32(UART, 0x41);
  assertEquals(machine.console.output, "A");
  assertEquals([0, 4].map((offset) => memory.read32(TIMER + offset)), [10_000, 200]);
  assertEquals([0, 4, 8].map((offset) => memory.read32(RTC + offset)), [7, 1, 7]);
});

Deno.test("a GPIO edge wakes a thread at once, between ticks", async () => {
  await using machine = await boot();
  machine.board.schedule(1, () => machine.board.gpio.drive(31, true));
  machine.board.schedule(3.25, () => machine.board.gpio.drive(31, false));
  machine.board.schedule(2, () => machine.board.gpio.drive(31, false))[Symbol.dispose]();
  const edges = await machine.run(async (sys) => {
    const self = sys.rtems_task_self();
    sys.board.memory.write32(GPIO + 0x10, 2 ** 31);
    sys.rtems_interrupt_handler_install(2, "button", RTEMS_INTERRUPT_UNIQUE, () => sys.rtems_event_send(self, 1));
    await sys.rtems_event_receive(1, 0, 0);
    sys.board.memory.write32(GPIO + 8, 1);
    sys.board.memory.write32(GPIO + 4, 1);
    return sys.board.memory.read32(GPIO + 0x14);
  });
  assertEquals([machine.uptime, edges, machine.board.gpio.read(0)], [3.25, 2 ** 31, true]);
});

boardTest(
  "a raised interrupt is served at once, and whoever it wakes preempts at the next awaited call",
  async (sys) => {
    const [order, woken] = [[] as string[], sys.sem_init(0, 0)];
    await sys.pthread_create({ priority: 9 }, async () => order.push((await sys.sem_wait(woken), "woken")));
    sys.rtems_interrupt_handler_install(16, "test", RTEMS_INTERRUPT_UNIQUE, async () => {
      order.push("handler");
      await sys.sem_post(woken);
      order.push(`still in it: ${sys.rtems_interrupt_is_in_progress()}`);
    });
    sys.board.interrupts.raise(16);
    order.push("raised");
    await sys.work(0);
    assertEquals(order, ["handler", "raised", "still in it: true", "woken"]);
  },
);

boardTest("handlers are shared, replaced, disabled and removed", async (sys) => {
  const seen: string[] = [];
  const note = (text: string) => seen.push(text);
  for (const text of ["a", "b"]) sys.rtems_interrupt_handler_install(40, text, RTEMS_INTERRUPT_SHARED, note, text);
  await assertFails(
    "RTEMS_TOO_MANY",
    () => sys.rtems_interrupt_handler_install(40, "a", RTEMS_INTERRUPT_SHARED, note, "a"),
  );
  await assertFails(
    "RTEMS_RESOURCE_IN_USE",
    () => sys.rtems_interrupt_handler_install(40, "c", RTEMS_INTERRUPT_UNIQUE, note, "c"),
  );
  await assertFails(
    "RTEMS_INVALID_ID",
    () => sys.rtems_interrupt_handler_install(64, "c", RTEMS_INTERRUPT_UNIQUE, note, "c"),
  );
  sys.rtems_interrupt_handler_install(40, "A", rtsh.RTEMS_INTERRUPT_REPLACE, () => note("A"), "a");
  sys.rtems_interrupt_vector_disable(40);
  for (let times = 0; times < 2; times++) await sys.rtems_interrupt_raise(40);
  assertEquals([seen, sys.rtems_interrupt_is_pending(40)], [[], true]);
  sys.rtems_interrupt_vector_enable(40);
  sys.rtems_interrupt_handler_remove(40, note, "b");
  await sys.rtems_interrupt_raise(40);
  assertEquals(seen, ["A", "b", "A"]);
  await assertFails("RTEMS_UNSATISFIED", () => sys.rtems_interrupt_handler_remove(40, note, "b"));
});

boardTest("with interrupts disabled, even the tick waits", async (sys) => {
  let rangAt = 0;
  sys.rtems_timer_fire_after(sys.rtems_timer_create("T"), 1, () => rangAt = sys.rtems_clock_get_uptime_nanoseconds());
  const level = sys.rtems_interrupt_disable();
  await sys.work(35);
  await sys.rtems_interrupt_enable(level);
  assertEquals(rangAt, 35e6);
});

Deno.test("a user's device must lie in the users' range, clear of others", async () => {
  const device = { name: "d", base: 0x50000000, size: 8, read32: () => 0, write32() {} };
  await assertRejects(() => boot({ devices: [{ ...device, base: UART }] }), Error, "must lie between 0x50000000");
  await assertRejects(() => boot({ devices: [device, { ...device, base: 0x50000004 }] }), Error, "overlaps");
});

Deno.test("a driver's entries serve the file calls and the shell, and may block", async () => {
  const log: string[] = [];
  const { stdout, stderr } = await sh(
    "echo hi > /dev/d0; read word < /dev/d0; echo $word; cat /dev/d1; say > /dev/d0",
    {
      commands: [{ name: "say", summary: "", run: ({ sys }) => sys.puts("printed") }],
      Init: (sys) =>
        sys.rtems_io_register_driver(0, {
          initialization_entry: (major) =>
            [0, 1].forEach((minor) => sys.rtems_io_register_name(`/dev/d${minor}`, major, minor)),
          async open_entry(_major, minor) {
            await sys.sleep(1);
            if (minor === 1) throw new StatusError("RTEMS_RESOURCE_IN_USE", "unit 1 is busy");
            log.push("open");
          },
          close_entry: () => log.push("close"),
          write_entry: (_major, _minor, request) =>
            log.push(new TextDecoder().decode(request.buffer.subarray(0, request.bytes_moved = request.count))),
          read_entry(_major, _minor, request) {
            request.buffer.set(
              new TextEncoder().encode("ok\n").subarray(
                request.offset,
                request.offset + (request.bytes_moved = request.offset < 3 ? 1 : 0),
              ),
            );
          },
        }),
    },
  );
  assertEquals(stdout, "ok\n");
  assertEquals(stderr, "cat: /dev/d1: unit 1 is busy (RTEMS_RESOURCE_IN_USE)\n");
  assertEquals(log.slice(0, 7), ["open", "hi\n", "close", "open", "close", "open", "printed\n"]);
});

boardTest("ioctl reaches the control entry, and a removed driver's node fails", async (sys) => {
  const major = await sys.rtems_io_register_driver(7, {
    control_entry: (_major, minor, request) => request.ioctl_return = [minor, request.command],
  });
  await assertFails("RTEMS_RESOURCE_IN_USE", () => sys.rtems_io_register_driver(7, { open_entry() {} }));
  sys.rtems_io_register_name("/dev/d", major, 3);
  assertEquals(await sys.ioctl(await sys.open("/dev/d", rtsh.O_RDONLY), 42), [3, 42]);
  sys.rtems_io_unregister_driver(major);
  await assertFails("ENXIO", () => sys.open("/dev/d", rtsh.O_RDONLY));
  await assertFails("RTEMS_INVALID_NUMBER", () => sys.rtems_io_open(major, 0));
});

boardTest("the calls of an async handler and of the thread that set it off are never confused", async (sys) => {
  const semaphore = sys.rtems_semaphore_create("S", 0, 0, 0);
  const seen = new Set<string>();
  async function look(who: string) {
    for (let turn = 0; turn < 5; turn++) {
      seen.add(`${who} ${await Promise.resolve(sys.rtems_interrupt_is_in_progress())}`);
    }
  }
  sys.rtems_interrupt_handler_install(16, "twice", 0, async () => {
    await look("handler");
    for (let units = 0; units < 2; units++) await sys.rtems_semaphore_release(semaphore);
  });
  sys.board.interrupts.raise(16);
  for (let looks = 0; looks < 2; looks++) await look("thread");
  for (let units = 0; units < 2; units++) await sys.rtems_semaphore_obtain(semaphore, 0, 1);
  assertEquals([...seen], ["handler true", "thread false"]);
});

boardTest("a walk through a megabyte of memory is not spinning", ({ board: { memory } }) => {
  const addresses = Array.from({ length: 0x40000 }, (_, index) => 0x20000000 + 4 * index);
  for (const address of addresses) memory.write32(address, address);
  assertEquals(addresses.filter((address) => memory.read32(address) !== address), []);
});

Deno.test("a loop on one register is spinning", async () => {
  await using machine = await boot();
  let reads = 0;
  const waitForPins = ({ board }) => {
    while (board.memory.read32(GPIO) === 0) reads++;
  };
  await assertRejects(() => machine.run(waitForPins), Error, "is spinning");
  assertEquals(Math.round(reads / 100_000), 2);
});
