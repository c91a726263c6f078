import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  boot,
  CLOCK_MONOTONIC,
  CLOCK_PROCESS_CPUTIME_ID,
  CLOCK_REALTIME,
  CLOCK_THREAD_CPUTIME_ID,
  SCHED_FIFO,
} from "rtsh";
import { assertFails, boardTest } from "../../support.ts";

boardTest("time is exact to the nanosecond after three centuries", async (sys) => {
  await sys.nanosleep({ tv_sec: 300 * 31_536_000, tv_nsec: 0 });
  await sys.work(0.000001);
  assertEquals(sys.clock_gettime(CLOCK_MONOTONIC), { tv_sec: 9_460_800_001, tv_nsec: 1 });
  assertEquals(sys.rtems_clock_get_ticks_since_boot(), 946_080_000_000);
});

boardTest("a POSIX timeout ends on the first tick at or after its deadline", async (sys) => {
  const now = () => sys.rtems_clock_get_uptime_nanoseconds() / 1e6;
  await sys.sleep(1);
  assertEquals(now(), 1000);
  await sys.work(3);
  await sys.usleep(7000);
  assertEquals(now(), 1010);
  await sys.work(3);
  await sys.usleep(7001);
  assertEquals(now(), 1030);
});

boardTest("timeouts of one tick end in the order of their deadlines", async (sys) => {
  const order: number[] = [];
  const sleeper = async (us: number) => order.push((await sys.usleep(us), us));
  for (const us of [9000, 2000, 5000]) await sys.pthread_create(null, sleeper, us);
  await sys.sleep(1);
  assertEquals(order, [2000, 5000, 9000]);
});

boardTest("the CPU-time clocks count work, and not sleep or another thread's work", async (sys) => {
  await sys.work(5);
  await sys.pthread_create({ policy: SCHED_FIFO, priority: 9 }, () => sys.work(30));
  await sys.sleep(1);
  assertEquals(sys.clock_gettime(CLOCK_THREAD_CPUTIME_ID), { tv_sec: 0, tv_nsec: 5_000_000 });
  assertEquals(sys.clock_gettime(CLOCK_PROCESS_CPUTIME_ID), { tv_sec: 0, tv_nsec: 35_000_000 });
  await sys.work(20);
  assertEquals(sys.times(), { tms_utime: 2, tms_stime: 106, tms_cutime: 0, tms_cstime: 0 });
  await assertFails("ENOSYS", () => sys.clock_settime(CLOCK_THREAD_CPUTIME_ID, { tv_sec: 1, tv_nsec: 0 }));
});

boardTest("setting the date back lengthens a wait for a date", async (sys) => {
  await sys.clock_settime(CLOCK_REALTIME, { tv_sec: 1e9, tv_nsec: 0 });
  await sys.pthread_create(null, () => sys.clock_settime(CLOCK_REALTIME, { tv_sec: 1e9 - 50, tv_nsec: 0 }));
  await assertFails("ETIMEDOUT", () => sys.sem_timedwait(sys.sem_init(0, 0), { tv_sec: 1e9 + 10, tv_nsec: 0 }));
  assertEquals(sys.rtems_clock_get_uptime_seconds(), 60);
});

boardTest("wrong sleeps and wrong work are refused", async (sys) => {
  await assertFails("EINVAL", () => sys.nanosleep({ tv_sec: -1, tv_nsec: 0 }));
  await assertFails("EINVAL", () => sys.nanosleep({ tv_sec: 0, tv_nsec: 1e9 }));
  await assertFails("EINVAL", () => sys.clock_nanosleep(99, 0, { tv_sec: 1, tv_nsec: 0 }));
  await assertFails("EINVAL", () => sys.sleep(1.5));
  await assertFails("EINVAL", () => sys.work(5, 4));
});

boardTest("a year of timesliced work with no equal is one step", async (sys) => {
  await sys.pthread_setschedparam(sys.pthread_self(), 2, { sched_priority: 5 });
  await sys.work(31_536_000_000);
  assertEquals(sys.rtems_clock_get_uptime_seconds(), 31_536_000);
});

Deno.test("advance runs what is due at its very end, and splits work without loss", async () => {
  const seen: string[] = [];
  await using machine = await boot({
    async POSIX_Init(sys) {
      await sys.sleep(1);
      seen.push("woke");
      await sys.work(10);
      seen.push("worked");
    },
  });
  await machine.advance(999.999999);
  assertEquals(seen, []);
  await machine.advance(0.000001);
  assertEquals(seen, ["woke"]);
  for (let step = 0; step < 4; step++) await machine.advance(2.5);
  assertEquals([seen, machine.uptime], [["woke", "worked"], 1010]);
  await assertRejects(() => machine.advance(-1), RangeError);
});

Deno.test("on the virtual clock nothing runs unless the host awaits a call", async () => {
  let ran = false;
  await using machine = await boot({ Init: () => ran = true });
  await new Promise((resolve) => setTimeout(resolve, 5));
  assert(!ran);
  await machine.advance(0);
  assert(ran);
  assertThrows(() => machine.board.schedule(NaN, () => {}), RangeError);
});

Deno.test("a thread that awaits the host keeps the CPU, and no time passes", async () => {
  await using machine = await boot();
  const order = await machine.run(async (sys) => {
    const order: string[] = [];
    await sys.pthread_create(null, () => order.push("other"));
    await new Promise((resolve) => setTimeout(resolve, 5));
    order.push("first");
    await sys.sched_yield();
    return order;
  });
  assertEquals([order, machine.uptime], [["first", "other"], 0]);
});

Deno.test("the real clock runs by itself, never early, and takes the host's date", async () => {
  const woke = Promise.withResolvers<number>();
  const start = performance.now();
  await using machine = await boot({
    clock: "real",
    speed: 1000,
    async POSIX_Init(sys) {
      await sys.sleep(30);
      woke.resolve(sys.time());
    },
  });
  assert(await woke.promise >= Date.now() / 1000 - 600);
  assert(performance.now() - start >= 30);
  assert(machine.uptime >= 30_000);
});

boardTest("on the real clock time passes while code computes", (sys) => {
  const start = sys.rtems_clock_get_ticks_since_boot();
  while (sys.rtems_clock_get_ticks_since_boot() < start + 2);
  assert(sys.clock_gettime(CLOCK_THREAD_CPUTIME_ID).tv_nsec > 0);
}, { clock: "real" });
