// The architecture's rules, held over the source text.
import { assert, assertEquals } from "@std/assert";
import { ROOT } from "./support.ts";

const LAYERS = ["mod.ts", "host", "commands", "shell", "kernel", "board"];

function* sourcesIn(path: string): Generator<string> {
  if (path.endsWith(".ts")) yield path;
  else for (const { name } of Deno.readDirSync(ROOT + path)) yield* sourcesIn(`${path}/${name}`);
}

const withoutComments = (text: string) => text.replace(/^\s*\/\*\*[^]*?\*\/|^\s*\/\/.*$/gm, "");
const sources = new Map(
  LAYERS.flatMap((layer) => [...sourcesIn(layer)]).map((
    file,
  ) => [file, withoutComments(Deno.readTextFileSync(ROOT + file))]),
);
const specifiersOf = (file: string) =>
  [...sources.get(file)!.matchAll(/(?:\bfrom |\bimport\()"([^" ]+)"[;)]/g)].map(([, name]) => name);
const importsOf = (file: string) =>
  specifiersOf(file).filter((name) => name.startsWith(".")).map((name) =>
    new URL(name, `file:///${file}`).pathname.slice(1)
  );
const layerOf = (file: string) => LAYERS.indexOf(file.split("/")[0]);

Deno.test("imports point only down the layers", () => {
  assert(importsOf("mod.ts").includes("host/boot.ts"));
  const upward = [...sources.keys()].flatMap((file) =>
    importsOf(file).filter((target) => layerOf(target) < layerOf(file)).map((target) => `${file} → ${target}`)
  );
  assertEquals(upward, []);
});

Deno.test("the core imports no manager", () => {
  const core = [...sources.keys()].filter((file) => file.startsWith("kernel/core/"));
  assertEquals(core.flatMap(importsOf).filter((target) => /^kernel\/(posix|classic|fs)\//.test(target)), []);
});

Deno.test("no files import each other in a circle, and every file is used", () => {
  const finished = new Set<string>();
  function visit(file: string, path: string[]) {
    assert(!path.includes(file), [...path.slice(path.indexOf(file)), file].join(" → "));
    if (finished.has(file)) return;
    for (const target of importsOf(file)) visit(target, [...path, file]);
    finished.add(file);
  }
  visit("mod.ts", []);
  assertEquals([...sources.keys()].filter((file) => !finished.has(file)), []);
});

Deno.test("the product imports only its own files and node: modules", () => {
  assertEquals([...sources.keys()].flatMap(specifiersOf).filter((name) => !/^(\.|node:)/.test(name)), []);
});

Deno.test("only host/ touches Deno", () => {
  assertEquals(
    [...sources].filter(([file, text]) => !file.startsWith("host/") && /\bDeno\.\w/.test(text)).map(([file]) => file),
    [],
  );
});

Deno.test("no module has a variable at its top level", () => {
  assertEquals([...sources].filter(([, text]) => /^(export )?(let|var) /m.test(text)).map(([file]) => file), []);
});
