// Runs the examples in the README and docs/.
//   ts       a whole module: its tests are registered, and an application is run to its end
//   output   what the application in the block before it prints
//   console  a transcript: each command after a prompt, and its exact output, on one machine
import { assert, assertEquals } from "@std/assert";
import { boot } from "rtsh";
import { ROOT } from "../support.ts";

const pages = [
  "README.md",
  ...[...Deno.readDirSync(`${ROOT}docs`)].map(({ name }) => `docs/${name}`).filter((name) => name.endsWith(".md")),
];

async function checkTranscript(transcript: string, application) {
  await using machine = await boot({ ...application, trace: true });
  const entries = transcript.split(/^SHLL \[.*?\] [#$] /m).slice(1);
  assert(entries.length > 0);
  for (const entry of entries) {
    const [command, ...lines] = entry.split("\n");
    const { stdout, stderr } = await machine.exec(command);
    assertEquals(stdout + stderr, lines.join("\n"), command);
  }
}

for (const page of pages.sort()) {
  const text = Deno.readTextFileSync(ROOT + page);
  const blocks = [...text.matchAll(/^```(\w*)(?: (.*))?\n([^]*?)^```$/gm)];
  for (const [index, { 1: kind, 2: beside, 3: body, index: at }] of blocks.entries()) {
    const name = `${page}:${text.slice(0, at).split("\n").length}`;
    if (kind === "console") Deno.test(name, async () => checkTranscript(body, beside && await import(ROOT + beside)));
    if (kind !== "ts") continue;
    const module = await import(`data:application/typescript,${encodeURIComponent(body)}`);
    if (!(module.Init ?? module.POSIX_Init ?? module.main)) continue;
    Deno.test(name, async () => {
      await using machine = await boot(module);
      assertEquals(await machine.wait({ within: 600_000 }), { code: 0 });
      if (blocks[index + 1]?.[1] === "output") assertEquals(machine.console.output, blocks[index + 1][3]);
    });
  }

  Deno.test(`${page} links only to files that exist`, () => {
    const targets = [...text.replace(/^```[^]*?^```$|`.*?`/gm, "").matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((
      [, target],
    ) => target);
    for (const target of targets) Deno.statSync(ROOT + page.replace(/[^/]*$/, "") + target);
  });
}

Deno.test("the README's table has every page of docs/", () => {
  const readme = Deno.readTextFileSync(`${ROOT}README.md`);
  assertEquals(pages.filter((page) => page !== "README.md" && !readme.includes(`](${page})`)), []);
});
