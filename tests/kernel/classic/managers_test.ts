// What the recorded programs leave out.
import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import * as rtsh from "rtsh";
import { boot, ExitError, RTEMS_NO_WAIT, RTEMS_SELF, type System } from "rtsh";
import { assertFails, boardTest, onBoard } from "../../support.ts";

async function spawn(sys: System, name: string, priority: number, body: () => unknown) {
  const id = sys.rtems_task_create(name, priority, 0, 0, 0);
  await sys.rtems_task_start(id, body);
  return id;
}

boardTest("a deleted task is never resumed, but runs its key destructors first", async (sys) => {
  const seen: string[] = [];
  const key = sys.pthread_key_create((text: string) => seen.push(text));
  const task = await spawn(sys, "T", 9, async () => {
    sys.pthread_setspecific(key, "destructor");
    await sys.rtems_task_wake_after(5);
    seen.push("resumed");
  });
  await sys.rtems_task_delete(task);
  await assertFails("RTEMS_INVALID_ID", () => sys.rtems_task_resume(task));
  await sys.sleep(1);
  assertEquals(seen, ["destructor"]);
});

boardTest("wrong names, priorities and entries have their statuses", async (sys) => {
  for (const name of ["", "FIVE5"]) {
    await assertFails("RTEMS_INVALID_NAME", () => sys.rtems_task_create(name, 1, 0, 0, 0));
  }
  for (const priority of [0, 256]) {
    await assertFails("RTEMS_INVALID_PRIORITY", () => sys.rtems_task_create("T", priority, 0, 0, 0));
  }
  const id = sys.rtems_task_create("任务", 1, 0, 0, 0);
  await assertFails("RTEMS_INVALID_ADDRESS", () => sys.rtems_task_start(id, null));
  assertEquals([sys.rtems_task_ident("任务", 0), sys.rtems_task_ident("", 0)], [id, sys.rtems_task_self()]);
  await assertFails("RTEMS_INVALID_NAME", () => sys.rtems_task_ident("任务", rtsh.RTEMS_SEARCH_OTHER_NODES));
});

boardTest("Classic signals wait while they are off, and the routine runs in its own modes", async (sys) => {
  const seen: number[] = [];
  sys.rtems_signal_catch(async (signals) => seen.push(signals, await sys.rtems_task_mode(0, 0)), rtsh.RTEMS_NO_PREEMPT);
  await sys.rtems_task_mode(rtsh.RTEMS_NO_ASR, rtsh.RTEMS_ASR_MASK);
  for (const signals of [1, rtsh.RTEMS_SIGNAL_31]) await sys.rtems_signal_send(RTEMS_SELF, signals);
  assertEquals(seen, []);
  await sys.rtems_task_mode(rtsh.RTEMS_ASR, rtsh.RTEMS_ASR_MASK);
  assertEquals([seen, await sys.rtems_task_mode(0, 0)], [[0x80000001, rtsh.RTEMS_NO_PREEMPT], 0]);
});

boardTest("a broadcast gives each waiter its own copy, and deleting wakes the rest", async (sys) => {
  const queue = sys.rtems_message_queue_create("Q", 1, 1, 0);
  const got: unknown[] = [];
  const listen = async () => {
    got.push((await sys.rtems_message_queue_receive(queue, 0, 0)).fill(got.length));
    await assertFails("RTEMS_OBJECT_WAS_DELETED", () => sys.rtems_message_queue_receive(queue, 0, 0));
    got.push("deleted");
  };
  for (const name of ["A", "B"]) await spawn(sys, name, 9, listen);
  assertEquals(await sys.rtems_message_queue_broadcast(queue, Uint8Array.of(7)), 2);
  await sys.rtems_message_queue_delete(queue);
  assertEquals(got, [Uint8Array.of(0), Uint8Array.of(1), "deleted", "deleted"]);
});

boardTest("a timer set for a date fires when the clock is set past it", async (sys) => {
  const noon = { year: 2024, month: 1, day: 1, hour: 12, minute: 0, second: 0, ticks: 0 };
  const timer = sys.rtems_timer_create("T");
  const seen: unknown[] = [];
  await assertFails("RTEMS_NOT_DEFINED", () => sys.rtems_timer_fire_when(timer, noon, () => {}));
  await sys.rtems_clock_set({ ...noon, hour: 11 });
  sys.rtems_timer_fire_when(timer, noon, (id, data) => seen.push(id, data), "data");
  await assertFails("RTEMS_NOT_DEFINED", () => sys.rtems_timer_reset(timer));
  await sys.rtems_clock_set({ ...noon, hour: 13, ticks: 50 });
  assertEquals([seen, sys.rtems_timer_get_information(timer).the_class], [[timer, "data"], rtsh.TIMER_TIME_OF_DAY]);
  assertEquals([sys.rtems_clock_get_tod_timeval().tv_usec, sys.rtems_clock_get_seconds_since_epoch()], [
    500_000,
    1_136_120_400,
  ]);
});

boardTest("a timer routine may not block, and later timeouts wait for an async one", async (sys) => {
  const order: string[] = [];
  sys.rtems_timer_fire_after(sys.rtems_timer_create("A"), 1, async () => {
    await assertFails("RTEMS_CALLED_FROM_ISR", () => sys.rtems_task_wake_after(1));
    await assertFails("EPERM", () => sys.sleep(1));
    await new Promise((resolve) => setTimeout(resolve, 1));
    order.push(`A ${sys.rtems_interrupt_is_in_progress()}`);
  });
  sys.rtems_timer_fire_after(sys.rtems_timer_create("B"), 1, () => order.push("B"));
  await sys.rtems_task_wake_after(1);
  assertEquals(order, ["A true", "B"]);
});

boardTest("a period tells its status, belongs to its maker, and keeps statistics", async (sys) => {
  const period = sys.rtems_rate_monotonic_create("P");
  await assertFails("RTEMS_NOT_DEFINED", () => sys.rtems_rate_monotonic_period(period, rtsh.RTEMS_PERIOD_STATUS));
  await spawn(
    sys,
    "T",
    9,
    () => assertFails("RTEMS_NOT_OWNER_OF_RESOURCE", () => sys.rtems_rate_monotonic_cancel(period)),
  );
  for (const ms of [0, 5, 15]) await sys.work(ms).then(() => sys.rtems_rate_monotonic_period(period, 4));
  const { count, min_cpu_time, total_wall_time } = sys.rtems_rate_monotonic_get_statistics(period);
  assertEquals([count, min_cpu_time.tv_nsec, total_wall_time.tv_nsec], [2, 5e6, 20e6]);
  await sys.work(41);
  await assertFails("RTEMS_TIMEOUT", () => sys.rtems_rate_monotonic_period(period, rtsh.RTEMS_PERIOD_STATUS));
  sys.rtems_rate_monotonic_cancel(period);
  assertEquals(sys.rtems_rate_monotonic_get_status(period).state, rtsh.RATE_MONOTONIC_INACTIVE);
});

Deno.test("the CPU usage report counts from its last reset", async () => {
  await using machine = await boot({
    async Init(sys) {
      await sys.work(500);
      sys.rtems_cpu_usage_reset();
      await sys.work(250);
      await sys.rtems_task_wake_after(75);
      sys.rtems_cpu_usage_report();
    },
  });
  await machine.wait();
  assertStringIncludes(
    machine.console.output,
    " 0x09010001 | IDLE                                   |      0.750000 |  75.000\n",
  );
  assertStringIncludes(
    machine.console.output,
    " 0x0a010001 | UI1                                    |      0.250000 |  25.000\n",
  );
});

Deno.test("a fatal error ends the application with its code and a message", async () => {
  const { exit, message } = await assertRejects(() => onBoard((sys) => sys.rtems_fatal_error_occurred(7)), ExitError);
  assertEquals(exit, { code: 7 });
  assertStringIncludes(message, "fatal error 7, in run");
  assertEquals((await assertRejects(() => onBoard((sys) => sys.rtems_fatal(1, 256)), ExitError)).exit, { code: 1 });
  await assertRejects(() => onBoard((sys) => sys.rtems_panic("%d too many\n", 3)), ExitError, "panic: 3 too many");
});

boardTest("a partition hands out views, oldest free first, and knows its own", async (sys) => {
  const area = new Uint8Array(28).subarray(4);
  await assertFails("RTEMS_INVALID_SIZE", () => sys.rtems_partition_create("P", area, 10, 0));
  await assertFails("RTEMS_INVALID_ADDRESS", () => sys.rtems_partition_create("P", area.subarray(1), 8, 0));
  const id = sys.rtems_partition_create("P", area, 8, 0);
  const first = sys.rtems_partition_get_buffer(id);
  sys.rtems_partition_return_buffer(id, first);
  await assertFails("RTEMS_INVALID_ADDRESS", () => sys.rtems_partition_return_buffer(id, first));
  assertEquals([0, 1, 2].map(() => sys.rtems_partition_get_buffer(id).byteOffset), [12, 20, 4]);
  await assertFails("RTEMS_UNSATISFIED", () => sys.rtems_partition_get_buffer(id));
  await assertFails("RTEMS_RESOURCE_IN_USE", () => sys.rtems_partition_delete(id));
});

boardTest("a region joins its gaps, resizes in place, and serves a waiter when extended", async (sys) => {
  const id = sys.rtems_region_create("R", new Uint8Array(64), 16, 0);
  const get = (size: number) => sys.rtems_region_get_segment(id, size, RTEMS_NO_WAIT, 0);
  const [a, b, c] = [await get(1), await get(16), await get(17)];
  await assertFails("RTEMS_UNSATISFIED", () => sys.rtems_region_resize_segment(id, a, 32));
  await sys.rtems_region_return_segment(id, b);
  assertEquals([await sys.rtems_region_resize_segment(id, a, 32), sys.rtems_region_get_segment_size(id, a)], [16, 32]);
  for (const segment of [c, a]) await sys.rtems_region_return_segment(id, segment);
  assertEquals(sys.rtems_region_get_information(id).Free, { number: 1, largest: 64, total: 64 });
  await get(64);
  let served = 0;
  await spawn(sys, "T", 9, async () => served = (await sys.rtems_region_get_segment(id, 20, 0, 0)).length);
  await sys.rtems_region_extend(id, new Uint8Array(32));
  assertEquals(served, 32);
});

boardTest("a signal routine leaves a thread its policy and the rest of its slice", async (sys) => {
  let turnAt;
  await sys.pthread_setschedparam(sys.pthread_self(), rtsh.SCHED_RR, { sched_priority: 9 });
  await sys.pthread_create(null, () => turnAt = sys.rtems_clock_get_ticks_since_boot());
  sys.rtems_signal_catch(() => {}, 0);
  await sys.work(300);
  await sys.rtems_signal_send(RTEMS_SELF, 1);
  await sys.work(300);
  assertEquals([sys.pthread_getschedparam(sys.pthread_self()).policy, turnAt], [rtsh.SCHED_RR, 50]);
});
