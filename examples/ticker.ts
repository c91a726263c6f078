// A Classic application: three tasks tell the time, each at its own rate.
//   rtsh examples/ticker.ts                  at once, in virtual time
//   rtsh --app examples/ticker.ts            in real time, beside a prompt: try task, cpuuse and timeline
import { RTEMS_DEFAULT_ATTRIBUTES, RTEMS_DEFAULT_MODES, RTEMS_MINIMUM_STACK_SIZE, type System } from "rtsh";

export async function Init(sys: System) {
  async function tick({ name, seconds }: { name: string; seconds: number }) {
    for (let elapsed = 0; elapsed <= 30; elapsed += seconds) {
      const { hour, minute, second } = sys.rtems_clock_get_tod();
      sys.printf("%s %02d:%02d:%02d\n", name, hour, minute, second);
      await sys.rtems_task_wake_after(seconds * sys.rtems_clock_get_ticks_per_second());
    }
  }

  await sys.rtems_clock_set({ year: 2030, month: 1, day: 1, hour: 9, minute: 0, second: 0, ticks: 0 });
  for (const [name, seconds] of [["FAST", 5], ["MID", 10], ["SLOW", 15]] as const) {
    const id = sys.rtems_task_create(name, 10, RTEMS_MINIMUM_STACK_SIZE, RTEMS_DEFAULT_MODES, RTEMS_DEFAULT_ATTRIBUTES);
    await sys.rtems_task_start(id, tick, { name, seconds });
  }
  await sys.rtems_task_exit();
}
