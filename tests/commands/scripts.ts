// A test of a command as a script and all that it prints, run in an empty folder with standard error merged in.
import { assertEquals } from "@std/assert";
import { sh } from "../support.ts";

export function prints(name, script, output, status = 0) {
  Deno.test(name, async () => {
    assertEquals(await sh(`cd /tmp; exec 2>&1\n${script}`), { stdout: output, stderr: "", status });
  });
}
