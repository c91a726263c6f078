// A priority inversion. LOW holds the bus that HIGH needs, and MID, which needs neither, keeps LOW from finishing.
//   rtsh examples/inversion.ts --trace inversion.svg
//   rtsh examples/inversion.ts --env INHERIT=1 --trace inheritance.svg
import {
  RTEMS_BINARY_SEMAPHORE,
  RTEMS_DEFAULT_ATTRIBUTES,
  RTEMS_DEFAULT_MODES,
  RTEMS_INHERIT_PRIORITY,
  RTEMS_MINIMUM_STACK_SIZE,
  RTEMS_NO_TIMEOUT,
  RTEMS_PRIORITY,
  RTEMS_WAIT,
  type System,
} from "rtsh";

export async function Init(sys: System) {
  const protocol = sys.getenv("INHERIT") ? RTEMS_INHERIT_PRIORITY : 0;
  const bus = sys.rtems_semaphore_create("BUS", 1, RTEMS_BINARY_SEMAPHORE | RTEMS_PRIORITY | protocol, 0);
  const now = () => sys.rtems_clock_get_uptime_nanoseconds() / 1e6;

  async function useBus(ms: number) {
    await sys.rtems_semaphore_obtain(bus, RTEMS_WAIT, RTEMS_NO_TIMEOUT);
    await sys.work(ms);
    await sys.rtems_semaphore_release(bus);
  }

  async function spawn(name: string, priority: number, body: () => Promise<void>) {
    const id = sys.rtems_task_create(
      name,
      priority,
      RTEMS_MINIMUM_STACK_SIZE,
      RTEMS_DEFAULT_MODES,
      RTEMS_DEFAULT_ATTRIBUTES,
    );
    await sys.rtems_task_start(id, body);
  }

  await spawn("HIGH", 10, async () => {
    await sys.rtems_task_wake_after(1);
    const due = now();
    await useBus(5);
    sys.printf("HIGH took %d ms for 5 ms of work\n", now() - due);
  });
  await spawn("MID", 20, async () => {
    await sys.rtems_task_wake_after(2);
    await sys.work(50);
  });
  await spawn("LOW", 30, () => useBus(30));
}
