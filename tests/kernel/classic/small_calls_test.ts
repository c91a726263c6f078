// The Classic calls that no larger test needs.
import { assertEquals, assertStringIncludes } from "@std/assert";
import * as rtsh from "rtsh";
import { boot } from "rtsh";
import { assertFails, boardTest } from "../../support.ts";

const NOON = { year: 2024, month: 1, day: 1, hour: 12, minute: 0, second: 0, ticks: 0 };
const CEILING = rtsh.RTEMS_BINARY_SEMAPHORE | rtsh.RTEMS_PRIORITY | rtsh.RTEMS_PRIORITY_CEILING;

boardTest("each class finds its objects by name", async (sys) => {
  const name = sys.rtems_build_name("A", 0x42, "C", " ");
  const pairs: [number, (name: string) => number][] = [
    [sys.rtems_barrier_create(name, 0, 0), sys.rtems_barrier_ident],
    [sys.rtems_partition_create(name, new Uint8Array(8), 8, 0), (name) => sys.rtems_partition_ident(name, 0)],
    [sys.rtems_region_create(name, new Uint8Array(8), 8, 0), sys.rtems_region_ident],
    [sys.rtems_port_create(name, 0, 8, 8), sys.rtems_port_ident],
    [sys.rtems_rate_monotonic_create(name), sys.rtems_rate_monotonic_ident],
  ];
  for (const [id, ident] of pairs) {
    assertEquals(ident("ABC"), id);
    await assertFails("RTEMS_INVALID_NAME", () => ident("AB"));
  }
  assertEquals(sys.rtems_build_id(2, 10, 1, 1), pairs[0][0]);
});

boardTest("a wrong argument is reported before a reached limit", async (sys) => {
  await assertFails("RTEMS_INVALID_NUMBER", () => sys.rtems_semaphore_create("S", 2, CEILING, 9));
  await assertFails("RTEMS_TOO_MANY", () => sys.rtems_semaphore_create("S", 0, CEILING, 9));
  assertEquals(await sys.rtems_task_set_priority(rtsh.RTEMS_SELF, rtsh.RTEMS_CURRENT_PRIORITY), 253);
}, { configuration: { CONFIGURE_MAXIMUM_SEMAPHORES: 0 } });

boardTest("a new ceiling moves the semaphore's owner", async (sys) => {
  const scheduler = sys.rtems_task_get_scheduler(rtsh.RTEMS_SELF);
  assertEquals(await sys.rtems_semaphore_set_priority(sys.rtems_semaphore_create("S", 0, CEILING, 9), scheduler, 5), 9);
  assertEquals(sys.rtems_task_get_priority(rtsh.RTEMS_SELF, scheduler), 5);
  const counting = sys.rtems_semaphore_create("S", 0, 0, 0);
  await assertFails("RTEMS_NOT_DEFINED", () => sys.rtems_semaphore_set_priority(counting, scheduler, 5));
});

boardTest("the tick helpers count from the present tick", async (sys) => {
  await sys.work(1025);
  assertEquals(sys.rtems_clock_get_uptime_timeval(), { tv_sec: 1, tv_usec: 25_000 });
  assertEquals([sys.rtems_clock_tick_later(3), sys.rtems_clock_tick_later_usec(10_001)], [105, 105]);
  assertEquals([sys.rtems_clock_tick_before(102), sys.rtems_clock_tick_before(103)], [false, true]);
});

boardTest("a server timer fires in the server as its second begins", async (sys) => {
  const [timer, seen] = [sys.rtems_timer_create("T"), [] as unknown[]];
  const routine = () => seen.push(sys.rtems_clock_get_tod(), sys.rtems_object_get_name(sys.rtems_task_self()));
  await sys.rtems_clock_set({ ...NOON, hour: 11 });
  await sys.rtems_timer_initiate_server(1, 0, 0);
  const tooManyTicks = { ...NOON, ticks: 100 };
  await assertFails("RTEMS_INVALID_CLOCK", () => sys.rtems_timer_server_fire_when(timer, tooManyTicks, routine));
  sys.rtems_timer_server_fire_when(timer, { ...NOON, ticks: 99 }, routine);
  await sys.sleep(7200);
  assertEquals(seen, [NOON, "TIME"]);
});

Deno.test("the statistics of periods are reported, and reset one by one or all at once", async () => {
  await using machine = await boot();
  await machine.run(async (sys) => {
    const periods = ["A", "B"].map((name) => sys.rtems_rate_monotonic_create(name));
    const counts = () => periods.map((id) => sys.rtems_rate_monotonic_get_statistics(id).count);
    for (const id of periods.flatMap((id) => [id, id])) await sys.rtems_rate_monotonic_period(id, 5);
    sys.rtems_rate_monotonic_reset_statistics(periods[0]);
    assertEquals(counts(), [0, 1]);
    sys.rtems_rate_monotonic_report_statistics();
    sys.rtems_rate_monotonic_reset_all_statistics();
    assertEquals(counts(), [0, 0]);
  });
  assertStringIncludes(machine.console.output, "MIN/MAX/AVG\n0x42010002 ");
});

boardTest("a vector tells whether it is enabled, and a request can be dropped", async (sys) => {
  await sys.rtems_interrupt_raise(40);
  assertEquals([sys.rtems_interrupt_vector_is_enabled(40), sys.rtems_interrupt_is_pending(40)], [false, true]);
  sys.rtems_interrupt_clear(40);
  assertEquals(sys.rtems_interrupt_is_pending(40), false);
  sys.rtems_interrupt_vector_enable(40);
  assertEquals(sys.rtems_interrupt_vector_is_enabled(40), true);
});

boardTest("the direct I/O calls pass their arguments to the driver's entries", async (sys) => {
  const names = ["initialization", "close", "read", "write", "control"];
  let seen: unknown[] = [];
  const driver = Object.fromEntries(names.map((name) => [`${name}_entry`, (...args) => seen.push([name, ...args])]));
  await sys.rtems_io_register_driver(7, driver);
  seen = [];
  const calls = [sys.rtems_io_initialize, sys.rtems_io_close, sys.rtems_io_read, sys.rtems_io_write];
  for (const call of [...calls, sys.rtems_io_control]) {
    await call(7, 3, "argument");
    await assertFails("RTEMS_INVALID_NUMBER", () => call(8, 3));
  }
  assertEquals(seen, names.map((name) => [name, 7, 3, "argument"]));
});

boardTest("a flushed queue starts empty, with urgent messages newest first", async (sys) => {
  const queue = sys.rtems_message_queue_create("Q", 3, 1, 0);
  await sys.rtems_message_queue_urgent(queue, Uint8Array.of(9));
  assertEquals(sys.rtems_message_queue_flush(queue), 1);
  await sys.rtems_message_queue_urgent(queue, Uint8Array.of(2));
  await sys.rtems_message_queue_send(queue, Uint8Array.of(3));
  await sys.rtems_message_queue_urgent(queue, Uint8Array.of(1));
  for (const expected of [1, 2, 3]) assertEquals((await sys.rtems_message_queue_receive(queue, 0, 0))[0], expected);
});
