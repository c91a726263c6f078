// The kernel's own speed, inside this process.
import { boot, CLOCK_MONOTONIC, RTEMS_DEFAULT_MODES, type System } from "rtsh";
import { race, type Row } from "./harness.ts";

const HAND_OFFS = 1_000_000;
const WAKE_UPS = 1_000_000;
const THREADS = 10_000;
const BOOTS = 2000;
const ONE_MS_TICK = { CONFIGURE_MICROSECONDS_PER_TICK: 1000 };

const each = (ms: number, count: number): string => `${(ms * 1e6 / count).toFixed(0)} ns each`;

async function barePromises(): Promise<void> {
  const turns = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  async function play(own: number): Promise<void> {
    for (let round = 0; round < HAND_OFFS / 2; round++) {
      await turns[own].promise;
      turns[own] = Promise.withResolvers();
      turns[1 - own].resolve();
    }
  }
  turns[0].resolve();
  await Promise.all([play(0), play(1)]);
}

async function semaphores(): Promise<void> {
  await using machine = await boot();
  await machine.run(async (sys) => {
    const turns = [sys.sem_init(0, 1), sys.sem_init(0, 0)];
    async function play(own: number): Promise<void> {
      for (let round = 0; round < HAND_OFFS / 2; round++) {
        await sys.sem_wait(turns[own]);
        await sys.sem_post(turns[1 - own]);
      }
    }
    const other = await sys.pthread_create(null, play, 1);
    await play(0);
    await sys.pthread_join(other);
  });
}

/** Thread n wakes every n ticks, until there have been WAKE_UPS in all. */
async function wakeUps(threads: number): Promise<void> {
  let count = 0;
  await using machine = await boot({
    configuration: ONE_MS_TICK,
    async Init(sys: System) {
      async function periodic(ticks: number): Promise<void> {
        while (count++ < WAKE_UPS) await sys.rtems_task_wake_after(ticks);
        await sys.exit(0);
      }
      for (let n = 1; n <= threads; n++) {
        await sys.rtems_task_start(sys.rtems_task_create("WAKE", 10, 0, RTEMS_DEFAULT_MODES, 0), periodic, n);
      }
    },
  });
  await machine.wait();
}

async function boots(): Promise<void> {
  for (let count = 0; count < BOOTS; count++) await (await boot())[Symbol.asyncDispose]();
}

async function bootsThatRun(): Promise<void> {
  for (let count = 0; count < BOOTS; count++) {
    await using machine = await boot();
    await machine.run((sys) => sys.clock_gettime(CLOCK_MONOTONIC));
  }
}

export async function measure(): Promise<Row[]> {
  const [bare, handOff] = await race(7, barePromises, semaphores);
  const [one, many] = await race(5, () => wakeUps(1), () => wakeUps(THREADS));
  const [booting, running] = (await race(5, boots, bootsThatRun)).map((ms) => BOOTS / ms * 1000);
  return [
    {
      work: "two threads hand a semaphore back and forth",
      ours: each(handOff, HAND_OFFS),
      beside: `a bare promise: ${each(bare, HAND_OFFS)}`,
      result: `${(handOff / bare).toFixed(2)}× the time`,
      goal: "at most 2.5×",
      met: handOff / bare <= 2.5,
    },
    {
      work: "one thread wakes on each 1 ms tick",
      ours: each(one, WAKE_UPS),
      beside: "1 ms of board time",
      result: `${(WAKE_UPS / one).toFixed(0)}× real time`,
      goal: "at least 1,000×",
      met: WAKE_UPS / one >= 1000,
    },
    {
      work: "as many wake-ups over 10,000 threads",
      ours: each(many, WAKE_UPS),
      beside: `one thread: ${each(one, WAKE_UPS)}`,
      result: `${(many / one).toFixed(2)}× the time`,
      goal: "at most 4×",
      met: many / one <= 4,
    },
    {
      work: "boot() and dispose",
      ours: `${booting.toFixed(0)} a second`,
      beside: "",
      result: "",
      goal: "2,000 a second",
      met: booting >= 2000,
    },
    { work: "boot(), run() and dispose", ours: `${running.toFixed(0)} a second`, beside: "", result: "", goal: "" },
  ];
}
