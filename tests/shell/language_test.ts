// The scripts in cases/, each with what dash printed for it in an empty folder, and then its status.
// A case is "## name", the script, a line "-->", and that output. Standard error is ignored.
import { assertEquals } from "@std/assert";
import { sh } from "../support.ts";

for (const topic of ["syntax", "expansion", "control", "builtins"]) {
  const text = Deno.readTextFileSync(new URL(`cases/${topic}.txt`, import.meta.url));
  for (const entry of text.split(/^## /m).slice(1)) {
    const [, name, script, expected] = /^(.*?)\n(.*)^-->\n(.*)$/ms.exec(entry)!;
    Deno.test(`${topic}: ${name}`, async () => {
      const { stdout, status } = await sh(`mkdir /work; cd /work\n${script}`, { within: 60_000 });
      assertEquals(`${stdout}status ${status}\n`, expected);
    });
  }
}
