import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import {
  _SC_CLK_TCK,
  _SC_OPEN_MAX,
  boot,
  CLOCK_REALTIME,
  O_CREAT,
  O_RDONLY,
  O_RDWR,
  SIG_BLOCK,
  SIGRTMIN,
  type System,
} from "rtsh";
import { assertFails, boardTest } from "../../support.ts";

const area = () => new Uint8Array(64);
const LIMITS: Record<string, [code: string, make: (sys: System, n: number) => unknown, takenAlready?: number]> = {
  TASKS: ["RTEMS_TOO_MANY", (sys) => sys.rtems_task_create("T", 9, 0, 0, 0)],
  SEMAPHORES: ["RTEMS_TOO_MANY", (sys) => sys.rtems_semaphore_create("S", 0, 0, 0)],
  MESSAGE_QUEUES: ["RTEMS_TOO_MANY", (sys) => sys.rtems_message_queue_create("Q", 1, 1, 0)],
  TIMERS: ["RTEMS_TOO_MANY", (sys) => sys.rtems_timer_create("T")],
  PERIODS: ["RTEMS_TOO_MANY", (sys) => sys.rtems_rate_monotonic_create("P")],
  BARRIERS: ["RTEMS_TOO_MANY", (sys) => sys.rtems_barrier_create("B", 0, 0)],
  PARTITIONS: ["RTEMS_TOO_MANY", (sys) => sys.rtems_partition_create("P", area(), 8, 0)],
  REGIONS: ["RTEMS_TOO_MANY", (sys) => sys.rtems_region_create("R", area(), 8, 0)],
  PORTS: ["RTEMS_TOO_MANY", (sys) => sys.rtems_port_create("P", 0, 8, 8)],
  POSIX_THREADS: ["EAGAIN", (sys) => sys.pthread_create(null, () => {}), 1],
  POSIX_KEYS: ["EAGAIN", (sys) => sys.pthread_key_create(null)],
  POSIX_TIMERS: ["EAGAIN", (sys) => sys.timer_create(CLOCK_REALTIME, null)],
  POSIX_SEMAPHORES: ["ENOSPC", (sys, n) => sys.sem_open(`/s${n}`, O_CREAT, 0o600, 0)],
  POSIX_MESSAGE_QUEUES: ["ENFILE", (sys, n) => sys.mq_open(`/q${n}`, O_CREAT | O_RDWR)],
  POSIX_QUEUED_SIGNALS: [
    "EAGAIN",
    async (sys) => (await sys.sigprocmask(SIG_BLOCK, [SIGRTMIN]), await sys.sigqueue(1, SIGRTMIN, 0)),
  ],
  FILE_DESCRIPTORS: ["ENFILE", (sys) => sys.open("/dev/null", O_RDONLY), 3],
};

for (const [name, [code, make, takenAlready = 0]] of Object.entries(LIMITS)) {
  const option = `CONFIGURE_MAXIMUM_${name}`;
  boardTest(`${option} is enforced with ${code}, and named`, async (sys) => {
    for (let n = takenAlready; n < 5; n++) await make(sys, n);
    assertStringIncludes((await assertFails(code, () => make(sys, 5))).message, option);
  }, { configuration: { [option]: 5 } });
}

boardTest("a deleted object makes room for another", (sys) => {
  const first = sys.rtems_timer_create("A");
  sys.rtems_timer_delete(first);
  assertEquals(sys.rtems_timer_create("B"), first);
}, { configuration: { CONFIGURE_MAXIMUM_TIMERS: 1 } });

boardTest("the tick, the node and the descriptors show through", (sys) => {
  assertEquals([sys.sysconf(_SC_CLK_TCK), sys.sysconf(_SC_OPEN_MAX), sys.getpid(), sys.uname().nodename], [
    1000,
    8,
    7,
    "Node 7",
  ]);
}, {
  configuration: {
    CONFIGURE_MICROSECONDS_PER_TICK: 1000,
    CONFIGURE_MAXIMUM_FILE_DESCRIPTORS: 8,
    CONFIGURE_MP_NODE_NUMBER: 7,
  },
});

Deno.test("the shell's threads don't count against the application's limits", async () => {
  await using machine = await boot({ configuration: { CONFIGURE_MAXIMUM_TASKS: 1 }, Init: (sys) => sys.sleep(9) });
  assertEquals((await machine.exec("echo a | cat | cat & wait")).stdout, "a\n");
});

Deno.test("an unknown or absurd option is refused at boot", async () => {
  await assertRejects(
    () => boot({ configuration: { CONFIGURE_MAX_TASKS: 3 } }),
    Error,
    "the nearest is CONFIGURE_MAXIMUM_TASKS",
  );
  await assertRejects(() => boot({ configuration: { CONFIGURE_MICROSECONDS_PER_TICK: 0 } }), Error, "from 1 to");
  await assertRejects(
    () => boot({ configuration: { CONFIGURE_MAXIMUM_TASKS: 0 }, Init() {} }),
    Error,
    "CONFIGURE_MAXIMUM_TASKS",
  );
  await assertRejects(() => boot({ clock: "fast" }), Error, '"virtual" or "real"');
  await assertRejects(() => boot({ env: { "A=B": "x" } }), Error, "can't name a variable");
});
