// A lost update. It needs the sensor thread to wake within main's 0.1 ms between reading and writing the count,
// so nearly every run is right.
//   rtsh examples/race.ts --seeds 2000                finds a timing that loses it
//   rtsh examples/race.ts --seeds 2000 --env LOCK=1   the fix: every seed passes
import { PTHREAD_PRIO_INHERIT, SCHED_FIFO, type System } from "rtsh";

export async function main(sys: System) {
  const mutex = sys.getenv("LOCK") ? sys.pthread_mutex_init({ protocol: PTHREAD_PRIO_INHERIT }) : undefined;
  let count = 0;

  async function increment() {
    if (mutex) await sys.pthread_mutex_lock(mutex);
    const seen = count;
    await sys.work(0.1);
    count = seen + 1;
    if (mutex) await sys.pthread_mutex_unlock(mutex);
  }

  const sensor = await sys.pthread_create({ policy: SCHED_FIFO, priority: 20, name: "sensor" }, async () => {
    await sys.usleep(5000);
    await increment();
  });
  await sys.work(5, 15);
  await increment();
  await sys.pthread_join(sensor);

  sys.printf("count is %d\n", count);
  return count === 2 ? 0 : 1;
}
