import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { onBoard, ROOT, sh } from "../support.ts";
import { allManuals, GENERATED } from "./references.ts";

for (const [file, make] of Object.entries(GENERATED)) {
  Deno.test(`${file} is what the source gives`, async () =>
    assert(Deno.readTextFileSync(ROOT + file) === await make(), "it is out of date: run deno task docs"));
}

Deno.test("the reference has every call on sys, and no other", async () => {
  const listed = [...Deno.readTextFileSync(`${ROOT}docs/directives.md`).matchAll(/^- `(?:readonly )?(\w+)/gm)].map((
    [, name],
  ) => name);
  assertEquals(listed.sort(), await onBoard((sys) => Object.keys(sys).sort()));
});

for (const { name, summary, example } of await allManuals()) {
  Deno.test(`${name} has help, and its example runs`, async () => {
    assert(summary && example);
    assertStringIncludes((await sh(`help '${name}'`)).stdout, example.split("\n")[0]);
    const { status, stderr } = await sh(example, { trace: true, within: 600_000 });
    assertEquals(status, 0, stderr);
  });
}
