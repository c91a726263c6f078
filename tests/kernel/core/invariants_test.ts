// Random programs over both APIs, checked against a model that knows only the rules.
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import * as rtsh from "rtsh";
import { boot, ErrnoError, StatusError, type System } from "rtsh";

const LOCKS = 3;
const small = (max: number) => fc.integer({ min: 1, max });
const step = fc.oneof(
  fc.record({ op: fc.constant("work"), n: small(25) }),
  fc.record({ op: fc.constantFrom("delay", "usleep", "take", "receive", "events"), n: small(6) }),
  fc.record({ op: fc.constantFrom("yield", "give", "send", "unlock", "toggle"), n: fc.constant(0) }),
  fc.record({ op: fc.constant("lock"), n: fc.nat(LOCKS - 1) }),
  fc.record({ op: fc.constant("lock"), n: fc.nat(LOCKS - 1) }),
  fc.record({ op: fc.constant("priority"), n: small(5) }),
  fc.record({ op: fc.constant("signal"), n: fc.nat(4) }),
);
const programs = fc.array(
  fc.record({ isPosix: fc.boolean(), priority: small(5), steps: fc.array(step, { maxLength: 25, size: "max" }) }),
  { minLength: 2, maxLength: 5 },
);

async function failureOf(call: Promise<unknown>) {
  try {
    await call;
  } catch (error) {
    if (error instanceof StatusError || error instanceof ErrnoError) return error.code;
    throw error;
  }
}

async function runProgram(sys: System, program, machine: rtsh.Machine) {
  const ticks = () => sys.rtems_clock_get_ticks_since_boot();
  const priorityOf = (id: number) => sys.rtems_task_get_priority(id, sys.rtems_task_get_scheduler(id));
  const attributes = rtsh.RTEMS_BINARY_SEMAPHORE | rtsh.RTEMS_PRIORITY | rtsh.RTEMS_INHERIT_PRIORITY;
  const locks = Array.from({ length: LOCKS }, () => sys.rtems_semaphore_create("LOCK", 1, attributes, 0));
  const units = sys.sem_init(0, 0);
  const queue = sys.rtems_message_queue_create("Q", 200, 1, rtsh.RTEMS_PRIORITY);
  const tally = { given: 0, taken: 0, sent: 0, received: 0 };
  const threads = program.map(({ priority }) => ({
    id: 0,
    base: priority * 10,
    held: [],
    wanted: undefined,
    preemptible: true,
  }));

  /** The state of each thread, as the trace has told it so far. */
  const isReady = new Map<number, boolean>();
  const lastReady = new Map<number, number>();
  let read = 0;
  function follow() {
    const { events } = machine.trace;
    for (const { type, id, time } of events.slice(read)) {
      if (type === "ready") lastReady.set(id, time);
      if (type === "ready" || type === "block" || type === "exit") isReady.set(id, type === "ready");
    }
    read = events.length;
  }

  function checkPriorities(self) {
    follow();
    const waitersOf = (owner) => threads.filter((other) => !isReady.get(other.id) && owner.held.includes(other.wanted));
    const expected = (thread) => Math.min(thread.base, ...waitersOf(thread).map(expected));
    assertEquals(priorityOf(self.id), expected(self), "a priority is its own, or that of those who still wait");
    const rivals = threads.filter(({ id }) =>
      isReady.get(id) && self.preemptible && priorityOf(id) < priorityOf(self.id)
    );
    assertEquals(rivals, [], "the most important ready thread runs");
  }

  async function timed(self, dueTick: number, call: Promise<unknown>, timeoutCode?: string) {
    const code = await failureOf(call);
    follow();
    if (code === timeoutCode) assertEquals(lastReady.get(self.id), dueTick * 10, "a timeout ends on its tick");
    return code === undefined;
  }

  const tickOf = (ms: number) => Math.ceil((sys.rtems_clock_get_uptime_nanoseconds() + ms * 1e6) / 1e7);
  const unlock = (self) => sys.rtems_semaphore_release(locks[self.held.pop()]);
  const OPS = {
    work: (_self, n) => sys.work(n),
    yield: () => sys.sched_yield(),
    delay: (self, n) => timed(self, ticks() + n, sys.rtems_task_wake_after(n)),
    usleep: (self, n) => timed(self, tickOf(n * 7), sys.usleep(n * 7000)),
    events: (self, n) => timed(self, ticks() + n, sys.rtems_event_receive(1, 0, n), "RTEMS_TIMEOUT"),
    signal: (_self, n) => failureOf(sys.rtems_event_send(threads[n % threads.length].id, 1)),
    give: () => (tally.given++, sys.sem_post(units)),
    send: () => (tally.sent++, sys.rtems_message_queue_send(queue, Uint8Array.of(1))),
    async take(self, n) {
      const deadline = sys.clock_gettime(rtsh.CLOCK_REALTIME);
      sys.rtems_timespec_add_to(deadline, { tv_sec: 0, tv_nsec: n * 7e6 });
      if (await timed(self, tickOf(n * 7), sys.sem_timedwait(units, deadline), "ETIMEDOUT")) tally.taken++;
    },
    async receive(self, n) {
      if (await timed(self, ticks() + n, sys.rtems_message_queue_receive(queue, 0, n), "RTEMS_TIMEOUT")) {
        tally.received++;
      }
    },
    async lock(self, n) {
      self.wanted = n;
      const hasIt = await timed(self, ticks() + 4, sys.rtems_semaphore_obtain(locks[n], 0, 4), "RTEMS_TIMEOUT");
      self.wanted = undefined;
      if (hasIt) assertEquals(threads.filter((other) => other !== self && other.held.includes(n)), [], "one owner");
      if (hasIt) self.held.push(n);
    },
    unlock: (self) => self.held.length > 0 && unlock(self),
    priority: (self, n) => sys.rtems_task_set_priority(self.id, self.base = n * 10),
    toggle(self) {
      self.preemptible = !self.preemptible;
      return sys.rtems_task_mode(self.preemptible ? 0 : rtsh.RTEMS_NO_PREEMPT, rtsh.RTEMS_PREEMPT_MASK);
    },
  };

  async function body(index: number) {
    const self = threads[index];
    for (const { op, n } of program[index].steps) {
      await OPS[op](self, n);
      checkPriorities(self);
    }
    while (self.held.length > 0) await unlock(self);
    assertEquals(priorityOf(self.id), self.base, "an inherited priority is given back");
  }

  await sys.rtems_task_set_priority(rtsh.RTEMS_SELF, 1);
  for (const [index, { isPosix }] of program.entries()) {
    const thread = threads[index];
    if (isPosix) thread.id = await sys.pthread_create({ priority: 255 - thread.base }, body, index);
    else await sys.rtems_task_start(thread.id = sys.rtems_task_create("T", thread.base, 0, 0, 0), body, index);
  }
  await sys.sleep(60);
  follow();
  assert(threads.every(({ id }) => machine.trace.events.some((event) => event.type === "exit" && event.id === id)));
  assertEquals(tally.given, tally.taken + sys.sem_getvalue(units), "no unit is lost");
  assertEquals(tally.sent, tally.received + sys.rtems_message_queue_get_number_pending(queue), "no message is lost");
}

Deno.test("random programs hold the scheduler's invariants", () =>
  fc.assert(
    fc.asyncProperty(programs, async (program) => {
      await using machine = await boot({ trace: true });
      await machine.run((sys) => runProgram(sys, program, machine));
    }),
    { seed: 1988, numRuns: 400 },
  ));
