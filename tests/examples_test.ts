import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { boot } from "rtsh";
import * as countdown from "../examples/countdown.ts";
import * as inversion from "../examples/inversion.ts";
import "../examples/race_test.ts";
import * as rateMonotonic from "../examples/rate_monotonic.ts";
import * as sensor from "../examples/sensor.ts";
import * as signals from "../examples/signals.ts";
import * as ticker from "../examples/ticker.ts";
import "../examples/watchdog_test.ts";

async function outputOf(options) {
  await using machine = await boot(options);
  assertEquals(await machine.wait(), { code: 0 });
  return machine.console.output;
}

Deno.test("ticker.ts", async () =>
  assertMatch(
    await outputOf(ticker),
    /^FAST 09:00:00\nMID 09:00:00\nSLOW 09:00:00\nFAST 09:00:05\n[^]*FAST 09:00:30\n$/,
  ));

Deno.test("signals.ts", async () =>
  assertEquals(
    await outputOf(signals),
    "1 s: Real-time signal 0, value 17\n2 s: Real-time signal 0, value 42\n3 s: Alarm clock, value 0\n",
  ));

Deno.test("countdown.ts", async () =>
  assertEquals(await outputOf({ ...countdown, argv: ["countdown.ts", "2"] }), "2\n1\nlift-off\n"));

Deno.test("inversion.ts", async () => {
  assertEquals(await outputOf(inversion), "HIGH took 75 ms for 5 ms of work\n");
  assertEquals(await outputOf({ ...inversion, env: { INHERIT: "1" } }), "HIGH took 25 ms for 5 ms of work\n");
});

Deno.test("rate_monotonic.ts", async () =>
  assertStringIncludes(await outputOf(rateMonotonic), "LOG missed its deadline"));

Deno.test("sensor.ts", async () => {
  await using machine = await boot({ ...sensor, devices: [sensor.sensor()] });
  assertEquals([(await machine.exec("temp; cat /dev/temp")).stdout, machine.uptime], ["21.5 °C\n22.0\n", 5]);
});
