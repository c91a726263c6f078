// Each program must print what it printed on RTEMS 6.2, or for departures/ on Linux.
import { assertEquals } from "@std/assert";
import { boot } from "rtsh";

for (const folder of ["posix", "posix/departures", "tasks"]) {
  const base = new URL(`${folder}/`, import.meta.url);
  const names = [...Deno.readDirSync(base)].map(({ name }) => name).filter((name) => name.endsWith(".out")).sort();
  for (const name of names) {
    Deno.test(`${folder}/${name.replace(".out", "")}`, async () => {
      await using machine = await boot(await import(new URL(name.replace(".out", ".ts"), base).href));
      await machine.wait({ within: 600_000 });
      assertEquals(machine.console.output, Deno.readTextFileSync(new URL(name, base)));
    });
  }
}
