//   deno test examples/race_test.ts
import { assertEquals, assertRejects } from "@std/assert";
import { boot, explore, ExploreError, type Machine } from "rtsh";
import * as race from "./race.ts";

async function countsBoth(machine: Machine) {
  await machine.wait();
  assertEquals(machine.console.output, "count is 2\n");
}

Deno.test("explore finds the lost update, and its seed replays it", async () => {
  const { seed } = await assertRejects(() => explore({ ...race, seeds: 2000 }, countsBoth), ExploreError);
  await using machine = await boot({ ...race, seed });
  await machine.wait();
  assertEquals(machine.console.output, "count is 1\n");
});

Deno.test("with the mutex, no timing loses it", () =>
  explore({ ...race, env: { LOCK: "1" }, seeds: 2000 }, countsBoth));
