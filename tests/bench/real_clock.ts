// The real clock, against the host's.
import process from "node:process";
import { boot } from "rtsh";
import type { Row } from "./harness.ts";

const SECONDS = 10;
const IDLE_MS = 3000;

export async function measure(): Promise<Row[]> {
  await using machine = await boot({ clock: "real" });
  const drift = await machine.run(async (sys) => {
    const period = sys.rtems_rate_monotonic_create("100");
    await sys.rtems_task_wake_after(1);
    const start = performance.now();
    for (let job = 0; job <= SECONDS * 100; job++) {
      // A late job still counts, since the grid stays where it is.
      await sys.rtems_rate_monotonic_period(period, 1).catch(() => {});
    }
    sys.rtems_rate_monotonic_delete(period);
    return performance.now() - start - SECONDS * 1000;
  });
  await machine.console.expect("SHLL [/] # ");
  const before = process.cpuUsage();
  await new Promise((resolve) => setTimeout(resolve, IDLE_MS));
  const { user, system } = process.cpuUsage(before);
  const load = (user + system) / 1000 / IDLE_MS * 100;
  return [
    {
      work: "real clock: 10 s of a 100 Hz task",
      ours: `${drift.toFixed(1)} ms of drift`,
      beside: "the host's clock",
      result: "",
      goal: "under one tick",
      met: Math.abs(drift) < 10,
    },
    {
      work: "real clock: an idle prompt",
      ours: `${load.toFixed(2)}% CPU`,
      beside: "",
      result: "",
      goal: "under 1%",
      met: load < 1,
    },
  ];
}
