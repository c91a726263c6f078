// A control loop that feeds a watchdog ten times a second. While pin 0 is high the loop hangs, and after half a
// second the watchdog restarts it. watchdog_test.ts tries it over a whole day.
import { RTEMS_DEFAULT_ATTRIBUTES, RTEMS_DEFAULT_MODES, RTEMS_MINIMUM_STACK_SIZE, RTEMS_SELF, type System } from "rtsh";

export const FAULT_PIN = 0;
const [LOOP_TICKS, WATCHDOG_TICKS] = [10, 50];

export async function Init(sys: System) {
  const watchdog = sys.rtems_timer_create("WDOG");
  const loop = sys.rtems_task_create(
    "LOOP",
    10,
    RTEMS_MINIMUM_STACK_SIZE,
    RTEMS_DEFAULT_MODES,
    RTEMS_DEFAULT_ATTRIBUTES,
  );

  async function bite() {
    sys.printf("watchdog: restart at tick %d\n", sys.rtems_clock_get_ticks_since_boot());
    await sys.rtems_task_restart(loop);
  }

  await sys.rtems_task_start(loop, async () => {
    sys.rtems_timer_fire_after(watchdog, WATCHDOG_TICKS, bite);
    while (true) {
      await sys.rtems_task_wake_after(LOOP_TICKS);
      if (sys.board.gpio.read(FAULT_PIN)) await sys.rtems_task_suspend(RTEMS_SELF);
      await sys.work(2);
      sys.rtems_timer_reset(watchdog);
    }
  });
}
