import { assert, assertEquals, assertNotEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { boot, SIGALRM, type System } from "rtsh";
import * as inversion from "../../../examples/inversion.ts";
import * as race from "../../../examples/race.ts";

async function traced(application, seed?: number) {
  await using machine = await boot({ ...application, trace: true, seed });
  await machine.wait();
  return machine.trace;
}

Deno.test("a trace holds switches, blocks with their cause, signals, interrupts and missed periods", async () => {
  const { events } = await traced({
    async Init(sys: System) {
      sys.signal(SIGALRM, () => {});
      sys.rtems_interrupt_handler_install(16, "", 0, () => {});
      sys.board.schedule(1.5, () => sys.board.interrupts.raise(16));
      await sys.rtems_rate_monotonic_period(sys.rtems_rate_monotonic_create("P"), 2);
      sys.ualarm(30_000, 0);
      await sys.pause();
    },
  });
  assertEquals(events.map(({ id: _, ...event }) => Object.values(event).join(" ")), [
    "0 UI1 ready",
    "0 UI1 switch 1",
    "0 UI1 block a signal",
    "0 IDLE switch 256",
    "1.5 interrupt 16",
    "20 UI1 missed P",
    "30 UI1 signal SIGALRM",
    "30 UI1 ready",
    "30 UI1 switch 1",
    "30 UI1 exit",
  ]);
});

Deno.test("the timeline shows a priority inversion", async () => {
  assertEquals((await traced(inversion)).timeline({ from: 0, to: 100, columns: 49 }).split("\n"), [
    "         |0 ms               |50 ms",
    "UI1    1 ▌",
    "HIGH  10 ▌···▌···························██",
    "MID   20 ▌·······████████████████████",
    "LOW   30 ████████░░░░░░░░░░░░░░░░░░░░████░░▌",
    "· blocked  ░ ready  ▌ ran briefly  █ running",
    "a column is 2.5 ms",
    "",
  ]);
});

Deno.test("a thread's name stays text in every picture", async () => {
  const name = '<b>&"\x1b[2J\n';
  const trace = await traced({ POSIX_Init: (sys: System) => sys.pthread_create({ name }, () => sys.work(5)) });
  assertStringIncludes(trace.toSvg(), '>&lt;b&gt;&amp;"\\x1b[2J<');
  assert(!trace.toSvg().includes("<b>") && !trace.timeline().includes("\x1b"));
  const { traceEvents } = JSON.parse(trace.toPerfetto());
  assert(traceEvents.some(({ ph, args }) => ph === "M" && args.name?.startsWith("<b>&")));
  assert(traceEvents.some(({ ph, name, ts, dur }) => ph === "X" && name === "running" && ts === 0 && dur === 5000));
});

Deno.test("a full trace drops its oldest events and says so, and its picture stays small", async () => {
  const trace = await traced({
    async Init(sys: System) {
      for (let tick = 0; tick < 30_000; tick++) await sys.rtems_task_wake_after(1);
    },
  });
  assertEquals([trace.events.length, trace.events[0].type, trace.events[0].count], [100_001, "dropped", 20_003]);
  assertStringIncludes(trace.timeline(), "20003 events dropped");
  assert(trace.toSvg().length < 20_000);
});

Deno.test("a seed gives the same trace byte for byte, also with machines side by side", async () => {
  const [first, other, ...again] = await Promise.all(
    [7, 8, 7, 7].map(async (seed) => (await traced(race, seed)).toPerfetto()),
  );
  assertEquals(again, [first, first]);
  assertNotEquals(first, other);
});

Deno.test("without trace: true there are no events, and a picture says why", async () => {
  await using machine = await boot(inversion);
  await machine.wait();
  assertEquals(machine.trace.events, []);
  assertThrows(() => machine.trace.toSvg(), Error, "trace: true");
});

Deno.test("wide names keep the timeline's columns in line", async () => {
  const trace = await traced({
    async POSIX_Init(sys: System) {
      for (const name of ["温度", "温度センサー制御"]) await sys.pthread_create({ name }, () => sys.work(5));
    },
  });
  assertEquals(trace.timeline({ columns: 35 }).split("\n").slice(2, 4), [
    "温度        253 ██████████",
    "温度センサ… 253 ░░░░░░░░░██████████",
  ]);
});

Deno.test("a thread that gets an ended thread's id has a lane of its own", async () => {
  const ids = new Set();
  const trace = await traced({
    configuration: { CONFIGURE_MAXIMUM_POSIX_THREADS: 1 },
    async Init(sys: System) {
      for (const name of ["first", "second"]) {
        const id = await sys.pthread_create({ name }, () => sys.work(5));
        await sys.pthread_join(id);
        ids.add(id);
      }
    },
  });
  const lanes = JSON.parse(trace.toPerfetto()).traceEvents.filter(({ name }) => name === "thread_name");
  assertEquals([ids.size, new Set(lanes.map(({ tid }) => tid)).size], [1, 3]);
  assertEquals(lanes.map(({ args }) => args.name).sort(), ["UI1", "first", "second"]);
});

Deno.test("the picture says what a thread waits for", async () => {
  assertStringIncludes((await traced(inversion)).toSvg(), ">waits for mutex BUS</text>");
});
