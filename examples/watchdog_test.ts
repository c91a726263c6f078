//   deno test examples/watchdog_test.ts
import { assertEquals } from "@std/assert";
import { boot } from "rtsh";
import * as watchdog from "./watchdog.ts";

const HOUR = 3_600_000;

Deno.test("over a day, the watchdog bites once, half a second after the loop last fed it", async () => {
  await using machine = await boot(watchdog);
  await machine.advance(12 * HOUR + 50);
  assertEquals(machine.console.output, "");

  machine.board.gpio.drive(watchdog.FAULT_PIN, true);
  await machine.advance(100);
  machine.board.gpio.drive(watchdog.FAULT_PIN, false);

  await machine.advance(12 * HOUR);
  assertEquals(machine.console.output, "watchdog: restart at tick 4320050\n");
});
