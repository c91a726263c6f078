// Deleting and restarting tasks, at awkward moments too.
import { assertEquals } from "@std/assert";
import * as rtsh from "rtsh";
import { RTEMS_SELF, SIGUSR1, type System } from "rtsh";
import { assertFails, boardTest } from "../../support.ts";

/** The Classic priority of a test's own thread. */
const OWN = 253;

async function spawn(sys: System, priority: number, body: (life: number) => unknown) {
  const id = sys.rtems_task_create("T", priority, 0, 0, 0);
  await sys.rtems_task_start(id, body, 1);
  return id;
}

boardTest("deleting a started task lets the caller's equals run, and deleting a dormant one doesn't", async (sys) => {
  const seen: string[] = [];
  const sleeper = await spawn(sys, 9, () => sys.rtems_task_wake_after(5));
  await spawn(sys, OWN, () => seen.push("equal"));
  await sys.rtems_task_delete(sys.rtems_task_create("T", 9, 0, 0, 0));
  seen.push("dormant");
  await sys.rtems_task_delete(sleeper);
  assertEquals(seen, ["dormant", "equal"]);
});

boardTest("joining a task that is deleted gives PTHREAD_CANCELED", async (sys) => {
  const sleeper = await spawn(sys, 9, () => sys.rtems_task_wake_after(5));
  await spawn(sys, OWN + 1, () => sys.rtems_task_delete(sleeper));
  assertEquals(await sys.pthread_join(sleeper), rtsh.PTHREAD_CANCELED);
});

boardTest("a restarted task goes behind its equals, even if it restarts itself", async (sys) => {
  const seen: string[] = [];
  const first = await spawn(sys, OWN, async (life) => {
    seen.push(`A${life}`);
    if (life === 2) await spawn(sys, OWN, () => seen.push("C")).then(() => sys.rtems_task_restart(RTEMS_SELF, 3));
  });
  await spawn(sys, OWN, () => seen.push("B"));
  await sys.rtems_task_restart(first, 2);
  await sys.sleep(1);
  assertEquals(seen, ["B", "A2", "C", "A3"]);
});

boardTest("every restart runs the cleanup handlers and key destructors, and drops the events", async (sys) => {
  const seen: unknown[] = [];
  const key = sys.pthread_key_create((life: number) => seen.push(`key ${life}`));
  const task = await spawn(sys, 9, async (life) => {
    seen.push(sys.pthread_getspecific(key), await sys.rtems_event_receive(rtsh.RTEMS_PENDING_EVENTS, 0, 0));
    sys.pthread_setspecific(key, life);
    sys.pthread_cleanup_push(() => seen.push(`cleanup ${life}`));
    await sys.rtems_task_suspend(RTEMS_SELF);
  });
  for (let life = 1; life < 7; life++) {
    seen.length = 0;
    await sys.rtems_event_send(task, 1);
    await sys.rtems_task_restart(task, life + 1);
    assertEquals(seen, [`cleanup ${life}`, `key ${life}`, null, 0]);
  }
});

boardTest("a task that is restarted in a pthread_once routine can run it again", async (sys) => {
  const [control, seen] = [{}, [] as number[]];
  const task = await spawn(sys, 9, (life) => sys.pthread_once(control, () => (seen.push(life), sys.sleep(1))));
  await sys.rtems_task_restart(task, 2);
  assertEquals(seen, [1, 2]);
});

boardTest("a task that is restarted in a signal handler gets its own mask back", async (sys) => {
  let lives = 0;
  sys.signal(SIGUSR1, () => sys.rtems_task_restart(RTEMS_SELF));
  const task = await spawn(sys, 9, () => (lives++, sys.sleep(9)));
  for (let count = 0; count < 2; count++) await sys.pthread_kill(task, SIGUSR1);
  assertEquals(lives, 3);
});

boardTest("no restart, cancel or delete cuts short the destructor of a task that is ending", async (sys) => {
  const seen: unknown[] = [];
  const key = sys.pthread_key_create(async () => seen.push(await sys.sleep(1), await sys.sleep(1)));
  const task = await spawn(sys, 9, (life) => (seen.push(`life ${life}`), sys.pthread_setspecific(key, 1)));
  await sys.rtems_task_restart(task, 2);
  await sys.pthread_cancel(task);
  await sys.rtems_task_delete(task);
  assertEquals([seen, sys.rtems_clock_get_uptime_seconds()], [["life 1", 0, 0], 2]);
});

boardTest("a handler may restart the task that set it off, but not cancel it", async (sys) => {
  const seen: string[] = [];
  sys.rtems_interrupt_handler_install(16, "watchdog", rtsh.RTEMS_INTERRUPT_UNIQUE, async () => {
    await assertFails("EPROTO", () => sys.pthread_cancel(sys.pthread_self()));
    await sys.rtems_task_restart(sys.rtems_task_self(), 2);
  });
  await spawn(sys, 9, async (life) => {
    if (life === 1) sys.board.interrupts.raise(16);
    await sys.work(1);
    seen.push(`life ${life} has worked`);
  });
  assertEquals(seen, ["life 2 has worked"]);
});
