// The public surface, as recorded in surface.txt. A line that goes breaks a promise; a new one is a promise made.
// `deno test -A --no-check tests/surface_test.ts -- --record` adds the new lines, and never removes one.
import { assertEquals } from "@std/assert";
import * as rtsh from "rtsh";
import { HELP } from "../host/arguments.ts";
import { allManuals } from "./docs/references.ts";
import { ROOT } from "./support.ts";

const RECORD = `${ROOT}tests/surface.txt`;
const read = (file: string) => Deno.readTextFileSync(ROOT + file);

/** The members of an interface, from its source. */
function membersOf(file: string, name: string) {
  const [, body] = new RegExp(`^export interface ${name}\\b.*\\{\\n([^]*?)^\\}`, "m").exec(read(file))!;
  return [...body.matchAll(/^ {2}(?:readonly )?(\w+)/gm)].map(([, member]) => `${name}.${member}`);
}

/** Its own members, and its class's getters. */
function keysOf(object) {
  const inherited = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(object)));
  return [
    ...Object.keys(object),
    ...inherited.filter(([name, { get }]) => get && name !== "__proto__").map(([name]) => name),
  ];
}

async function surface(): Promise<string[]> {
  await using machine = await rtsh.boot();
  const types = [...read("mod.ts").matchAll(/^export type \{([^}]*)\}|[{,] type (\w+)/gm)].flatMap(([, list, one]) =>
    one ?? list.match(/\w+/g)
  );
  return [
    ...Object.entries(rtsh).map(([name, value]) =>
      typeof value === "number" ? `export ${name} = ${value}` : `export ${name}`
    ),
    ...types.map((name) => `type ${name}`),
    ...membersOf("host/boot_options.ts", "BootOptions"),
    ...membersOf("host/boot_options.ts", "Application"),
    ...membersOf("kernel/core/configuration.ts", "Configuration"),
    ...membersOf("shell/command.ts", "CommandContext"),
    ...keysOf(machine).map((name) => `machine.${name}`),
    ...["console", "board", "trace"].flatMap((part) => keysOf(machine[part]).map((name) => `machine.${part}.${name}`)),
    ...await machine.run((sys) => Object.keys(sys).map((name) => `sys.${name}`)),
    ...(await allManuals()).flatMap((
      { name, options = {} },
    ) => [name, ...Object.keys(options).map((letter) => `${name} -${letter}`)])
      .map((form) => `command ${form}`),
    ...new Set(HELP.match(/(?<= )--?[a-z][a-z-]*/g)!.map((flag) => `rtsh ${flag}`)),
  ];
}

Deno.test("the public surface is the recorded one", async () => {
  const present = new Set(await surface());
  const recordedLines = () => new Set(Deno.readTextFileSync(RECORD).split("\n").filter(Boolean));
  if (Deno.args.includes("--record")) {
    Deno.writeTextFileSync(RECORD, [...recordedLines().union(present)].sort().join("\n") + "\n");
  }
  assertEquals([...recordedLines().difference(present)], [], "these have gone, which breaks programs that use them");
  assertEquals(
    [...present.difference(recordedLines())],
    [],
    "these are new: record them if they are to be kept for ever",
  );
});

Deno.test("every file that gives the version gives the same", async () => {
  await using machine = await rtsh.boot();
  const { version } = await machine.run((sys) => sys.uname());
  assertEquals(["deno.json", "package.json"].map((file) => `rtsh-${JSON.parse(read(file)).version}`), [
    version,
    version,
  ]);
});
