// Three periodic tasks that use 95% of the CPU. That is under 100% but over the rate-monotonic bound of 78%,
// and the one with the longest period misses its deadline.
//   rtsh examples/rate_monotonic.ts --trace periods.svg
import {
  RTEMS_DEFAULT_ATTRIBUTES,
  RTEMS_DEFAULT_MODES,
  RTEMS_MINIMUM_STACK_SIZE,
  StatusError,
  type System,
} from "rtsh";

const TASKS = [
  { name: "GYRO", priority: 10, ticks: 4, ms: 14 },
  { name: "NAV", priority: 20, ticks: 6, ms: 21 },
  { name: "LOG", priority: 30, ticks: 10, ms: 25 },
];

export async function Init(sys: System) {
  async function periodic({ name, ticks, ms }: typeof TASKS[number]) {
    const period = sys.rtems_rate_monotonic_create(name);
    await sys.rtems_rate_monotonic_period(period, ticks);
    while (true) {
      await sys.work(ms);
      try {
        await sys.rtems_rate_monotonic_period(period, ticks);
      } catch (error) {
        if (!(error instanceof StatusError && error.code === "RTEMS_TIMEOUT")) throw error;
        sys.printf("%s missed its deadline, and finished in tick %d\n", name, sys.rtems_clock_get_ticks_since_boot());
      }
    }
  }

  for (const task of TASKS) {
    const id = sys.rtems_task_create(
      task.name,
      task.priority,
      RTEMS_MINIMUM_STACK_SIZE,
      RTEMS_DEFAULT_MODES,
      RTEMS_DEFAULT_ATTRIBUTES,
    );
    await sys.rtems_task_start(id, periodic, task);
  }
  await sys.rtems_task_wake_after(80);
  sys.rtems_rate_monotonic_report_statistics();
  await sys.exit(0);
}
