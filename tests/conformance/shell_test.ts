// Each script must print what it printed on real shells: posix/ on dash, bash and busybox, and rtems/ on RTEMS 6.2.
import { assertEquals } from "@std/assert";
import { sh } from "../support.ts";

function eachCase(folder: string, run: (script: string) => Promise<string>) {
  const base = new URL(`shell/${folder}/`, import.meta.url);
  const read = (name: string) => Deno.readTextFileSync(new URL(name, base));
  for (
    const name of [...Deno.readDirSync(base)].map(({ name }) => name).filter((name) => name.endsWith(".sh")).sort()
  ) {
    Deno.test(`shell/${folder}/${name}`, async () =>
      assertEquals(await run(read(name)), read(name.replace(/sh$/, "out"))));
  }
}

// These ran in an empty folder. Standard error was ignored, and the last line is the status.
eachCase("posix", async (script) => {
  const { stdout, status } = await sh(`mkdir /work; cd /work\n${script}`);
  return `${stdout}status ${status}\n`;
});

eachCase("rtems", async (script) => (await sh(`exec 2>&1\n${script}`)).stdout);
