import { assertEquals } from "@std/assert";
import * as rtsh from "rtsh";
import { O_CREAT, O_NONBLOCK, O_RDONLY, O_RDWR, O_WRONLY, PTHREAD_CANCELED, SCHED_FIFO, type System } from "rtsh";
import { assertFails, boardTest } from "../../support.ts";

const at = (priority: number) => ({ policy: SCHED_FIFO, priority });
const soon = (sys: System) => ({ tv_sec: sys.time() + 1, tv_nsec: 0 });

for (
  const [name, wait] of Object.entries<(sys: System, other: number) => unknown>({
    sleep: (sys) => sys.sleep(100),
    pause: (sys) => sys.pause(),
    sem_wait: (sys) => sys.sem_wait(sys.sem_init(0, 0)),
    pthread_join: (sys, other) => sys.pthread_join(other),
    mq_receive: (sys) => sys.mq_receive(sys.mq_open("/q", O_CREAT | O_RDWR)),
  })
) {
  boardTest(`a thread blocked in ${name} is cancelled at once, and never resumed`, async (sys) => {
    const seen: string[] = [];
    const thread = await sys.pthread_create(at(9), async (other: number) => {
      sys.pthread_cleanup_push((text: string) => seen.push(text), "cleanup");
      try {
        await wait(sys, other);
      } finally {
        seen.push("resumed");
      }
    }, sys.pthread_self());
    await sys.pthread_cancel(thread);
    assertEquals([await sys.pthread_join(thread), seen, sys.rtems_clock_get_ticks_since_boot()], [PTHREAD_CANCELED, [
      "cleanup",
    ], 0]);
  });
}

boardTest("a thread cancelled in a condition's wait has the mutex again for its cleanup", async (sys) => {
  const [mutex, condition, order] = [sys.pthread_mutex_init(), sys.pthread_cond_init(), [] as string[]];
  const thread = await sys.pthread_create(at(9), async () => {
    await sys.pthread_mutex_lock(mutex);
    sys.pthread_cleanup_push(async () => order.push((await sys.pthread_mutex_unlock(mutex), "cleanup")));
    await sys.pthread_cond_wait(condition, mutex);
  });
  await sys.pthread_mutex_lock(mutex);
  await sys.pthread_cancel(thread);
  order.push("cancelled");
  await sys.pthread_mutex_unlock(mutex);
  assertEquals([await sys.pthread_join(thread), order], [PTHREAD_CANCELED, ["cancelled", "cleanup"]]);
});

boardTest("a mutex is no cancellation point, but an asynchronous cancel needs none", async (sys) => {
  const mutex = sys.pthread_mutex_init();
  await sys.pthread_mutex_lock(mutex);
  const deferred = await sys.pthread_create(at(9), async () => (await sys.pthread_mutex_lock(mutex), "finished"));
  await sys.pthread_cancel(deferred);
  await sys.pthread_mutex_unlock(mutex);
  assertEquals(await sys.pthread_join(deferred), "finished");
  const busy = await sys.pthread_create(
    at(1),
    async () => (await sys.pthread_setcanceltype(rtsh.PTHREAD_CANCEL_ASYNCHRONOUS), sys.work(1e6)),
  );
  await sys.sleep(1);
  await sys.pthread_cancel(busy);
  assertEquals([await sys.pthread_join(busy), sys.rtems_clock_get_uptime_seconds()], [PTHREAD_CANCELED, 1]);
});

boardTest("key destructors run after cleanup handlers, for at most four rounds", async (sys) => {
  const seen: unknown[] = [];
  const key = sys.pthread_key_create((value: number) => (seen.push(value), sys.pthread_setspecific(key, value + 1)));
  const gone = sys.pthread_key_create(() => seen.push("deleted key"));
  await sys.pthread_create(at(9), async () => {
    sys.pthread_setspecific(key, 1);
    sys.pthread_setspecific(gone, 1);
    sys.pthread_key_delete(gone);
    sys.pthread_cleanup_push(() => seen.push("cleanup"));
    await sys.pthread_exit();
  });
  assertEquals([seen, sys.pthread_getspecific(key)], [["cleanup", 1, 2, 3, 4], null]);
  await assertFails("EINVAL", () => sys.pthread_setspecific(gone, 1));
});

for (const seed of [undefined, 1]) {
  boardTest(`pthread_once runs its routine once while others wait, with seed ${seed}`, async (sys) => {
    const [control, order] = [{}, [] as string[]];
    const call = async (name: string) => {
      await sys.pthread_once(control, async () => order.push((await sys.sleep(1), `set up by ${name}`)));
      order.push(name);
    };
    await sys.pthread_create(at(5), call, "first");
    await sys.pthread_create(at(9), call, "second");
    await call("main");
    assertEquals(order, ["set up by first", "second", "first", "main"]);
  }, { seed });
}

boardTest("two threads can't join each other", async (sys) => {
  const thread = await sys.pthread_create(at(9), (other: number) => sys.pthread_join(other), sys.pthread_self());
  await assertFails("EDEADLK", () => sys.pthread_join(thread));
});

boardTest("setschedparam puts a thread last among its equals; a lowering setschedprio first", async (sys) => {
  const order: string[] = [];
  await sys.pthread_create(null, () => order.push("equal"));
  await sys.pthread_setschedparam(sys.pthread_self(), SCHED_FIFO, { sched_priority: 2 });
  await sys.pthread_create(at(1), () => order.push("lesser"));
  await sys.pthread_setschedprio(sys.pthread_self(), 1);
  assertEquals(order, ["equal"]);
  await assertFails("EINVAL", () => sys.pthread_setschedprio(sys.pthread_self(), 255));
  await assertFails("ENOTSUP", () => sys.pthread_create({ policy: rtsh.SCHED_SPORADIC }, () => {}));
});

boardTest("inheritance passes along a chain, and a ceiling refuses those above it", async (sys) => {
  const priority = () => 255 - sys.rtems_task_get_priority(0, sys.rtems_task_get_scheduler(0));
  const [near, far] = [0, 1].map(() => sys.pthread_mutex_init({ protocol: rtsh.PTHREAD_PRIO_INHERIT }));
  await sys.pthread_mutex_lock(near);
  await sys.pthread_create(at(10), async () => (await sys.pthread_mutex_lock(far), await sys.pthread_mutex_lock(near)));
  await sys.pthread_create(at(30), () => sys.pthread_mutex_lock(far));
  assertEquals([priority(), sys.pthread_getschedparam(sys.pthread_self()).sched_priority], [30, 2]);
  const capped = sys.pthread_mutex_init({ protocol: rtsh.PTHREAD_PRIO_PROTECT, prioceiling: 20 });
  await assertFails("EINVAL", () => sys.pthread_mutex_lock(capped));
  await sys.pthread_mutex_unlock(near);
  assertEquals(await sys.pthread_mutex_setprioceiling(capped, 25), 20);
  await sys.pthread_mutex_lock(capped);
  assertEquals(priority(), 25);
});

boardTest("readers share a lock, and wait behind a writer until it gives up", async (sys) => {
  const [lock, order] = [sys.pthread_rwlock_init(), [] as string[]];
  await sys.pthread_rwlock_rdlock(lock);
  await assertFails("EBUSY", () => sys.pthread_rwlock_trywrlock(lock));
  await sys.pthread_create(
    at(9),
    async () =>
      order.push((await assertFails("ETIMEDOUT", () => sys.pthread_rwlock_timedwrlock(lock, soon(sys))), "writer")),
  );
  await sys.pthread_create(
    at(5),
    async () => (await sys.pthread_rwlock_rdlock(lock), order.push("reader"), await sys.pthread_rwlock_unlock(lock)),
  );
  await assertFails("EBUSY", () => sys.pthread_rwlock_tryrdlock(lock));
  await assertFails("EBUSY", () => sys.pthread_rwlock_destroy(lock));
  await sys.sleep(2);
  assertEquals(order, ["writer", "reader"]);
  await sys.pthread_rwlock_unlock(lock);
  await sys.pthread_rwlock_wrlock(lock);
  await assertFails("ETIMEDOUT", () => sys.pthread_rwlock_timedrdlock(lock, soon(sys)));
});

boardTest("a barrier gives one thread of each round the serial result", async (sys) => {
  const barrier = sys.pthread_barrier_init(null, 2);
  const thread = await sys.pthread_create(at(9), () => sys.pthread_barrier_wait(barrier));
  await assertFails("EBUSY", () => sys.pthread_barrier_destroy(barrier));
  assertEquals([await sys.pthread_barrier_wait(barrier), await sys.pthread_join(thread)], [
    rtsh.PTHREAD_BARRIER_SERIAL_THREAD,
    0,
  ]);
  sys.pthread_barrier_destroy(barrier);
  await assertFails("EINVAL", () => sys.pthread_barrier_wait(barrier));
});

boardTest("each queue descriptor keeps its own mode, and the best waiting sender goes first", async (sys) => {
  const writer = sys.mq_open("/q", O_CREAT | O_WRONLY, 0o600, { mq_maxmsg: 1, mq_msgsize: 1 });
  const reader = sys.mq_open("/q", O_RDONLY | O_NONBLOCK);
  await assertFails("EBADF", () => sys.mq_receive(writer));
  await assertFails("EAGAIN", () => sys.mq_receive(reader));
  for (const priority of [3, 5, 9]) {
    await sys.pthread_create(at(priority), () => sys.mq_send(writer, Uint8Array.of(priority), 0));
  }
  await assertFails("ETIMEDOUT", () => sys.mq_timedsend(writer, Uint8Array.of(0), 0, soon(sys)));
  for (const expected of [3, 9, 5]) assertEquals((await sys.mq_receive(reader)).message[0], expected);
  assertEquals([sys.mq_setattr(reader, { mq_flags: O_RDWR }).mq_flags, sys.mq_getattr(reader).mq_flags], [
    O_NONBLOCK,
    0,
  ]);
  assertEquals(sys.mq_getattr(writer).mq_flags, 0);
  sys.mq_unlink("/q");
  await assertFails("ETIMEDOUT", () => sys.mq_timedreceive(reader, soon(sys)));
  sys.mq_close(reader);
  await assertFails("EBADF", () => sys.mq_getattr(reader));
});

boardTest(
  "a semaphore refuses to overflow",
  (sys) => assertFails("EOVERFLOW", () => sys.sem_post(sys.sem_init(0, rtsh.SEM_VALUE_MAX))),
);

boardTest("messages leave by priority, from the highest there is to 0", async (sys) => {
  const queue = sys.mq_open("/q", O_CREAT | O_RDWR);
  for (const priority of [0, 31, 30, 31]) await sys.mq_send(queue, new Uint8Array(), priority);
  for (const expected of [31, 31, 30, 0]) assertEquals((await sys.mq_receive(queue)).priority, expected);
});

boardTest("only a PTHREAD_PRIO_PROTECT mutex has a ceiling", (sys) => {
  const protocols = [rtsh.PTHREAD_PRIO_PROTECT, rtsh.PTHREAD_PRIO_INHERIT];
  const mutexes = protocols.map((protocol) => sys.pthread_mutex_init({ protocol, prioceiling: 9 }));
  assertEquals(mutexes.map((mutex) => sys.pthread_mutex_getprioceiling(mutex)), [9, 0]);
});

boardTest("a caught signal doesn't end the wait for a condition", async (sys) => {
  const [condition, mutex] = [sys.pthread_cond_init(), sys.pthread_mutex_init()];
  let handledAt;
  sys.signal(rtsh.SIGALRM, () => handledAt = sys.rtems_clock_get_uptime_seconds());
  sys.ualarm(10_000, 0);
  await sys.pthread_mutex_lock(mutex);
  await assertFails("ETIMEDOUT", () => sys.pthread_cond_timedwait(condition, mutex, soon(sys)));
  assertEquals(handledAt, 1);
});

boardTest("a reader that holds a lock twice must give it up twice", async (sys) => {
  const lock = sys.pthread_rwlock_init();
  for (let holds = 0; holds < 2; holds++) sys.pthread_rwlock_tryrdlock(lock);
  await sys.pthread_rwlock_unlock(lock);
  await assertFails("EBUSY", () => sys.pthread_rwlock_trywrlock(lock));
  await sys.pthread_rwlock_unlock(lock);
  sys.pthread_rwlock_trywrlock(lock);
});

boardTest("the process has no policy or priority of its own", async (sys) => {
  await assertFails("ENOSYS", () => sys.sched_getparam(0));
  await assertFails("ENOSYS", () => sys.sched_setparam(0, { sched_priority: 1 }));
  await assertFails("ENOSYS", () => sys.sched_getscheduler(0));
  await assertFails("ENOSYS", () => sys.sched_setscheduler(0, SCHED_FIFO, { sched_priority: 1 }));
});
