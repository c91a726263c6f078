// size_rtems: the size of this system, measured from its loaded code and its live objects.
import type { ObjectClass } from "../../kernel/core/objects.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { MANAGERS } from "../../kernel/system.ts";
import { encodeText } from "../../kernel/text.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { boardModules, coreModules, managerModules, type Modules } from "./size_map.ts";

type Size = readonly [code: number, data: number, bss: number];

/** The managers that a machine has even if nobody asks for `sys`. */
const ALWAYS_THERE = ["init", "signal", "environ", "process", "files"];
const WORD_BYTES = 8;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
const add = (sizes: readonly Size[]): Size =>
  [0, 1, 2].map((column) => total(sizes.map((size) => size[column]))) as unknown as Size;

/** A word for each number or reference, and the bytes of each string and buffer, to a depth of two. */
function weigh(value: unknown, depth = 2): number {
  if (typeof value === "string") return encodeText(value).length;
  if (value instanceof Uint8Array) return value.length;
  if (typeof value !== "object" || value === null || depth === 0) return WORD_BYTES;
  const members = value instanceof Map || value instanceof Set ? [...value.values()] : Object.values(value);
  return total(members.map((member) => weigh(member, depth - 1)));
}

function isObjectClass(value: unknown): value is ObjectClass {
  return typeof value === "object" && value !== null && "api" in value && "noun" in value;
}

async function measure(
  { core }: Kernel,
  modules: Modules,
  state: readonly unknown[],
  names: readonly string[] = [],
): Promise<Size> {
  const exported = (await Promise.all(modules)).flatMap((module) => Object.values(module));
  const objects = exported.filter(isObjectClass).flatMap((objectClass) => core.objects.table(objectClass).all());
  return [
    total(exported.filter((value) => typeof value === "function").map((code) => weigh(String(code)))),
    total([...exported.filter((value) => typeof value !== "function"), ...names].map((value) => weigh(value))),
    total([...objects, ...state].map((value) => weigh(value))),
  ];
}

async function report(kernel: Kernel): Promise<string> {
  const { core, environment, files, process, signals } = kernel;
  const state: Record<string, unknown> = { environ: environment, files, process, signal: signals };
  const managers = new Map<string, Size>();
  for (const [name, modules] of Object.entries(managerModules())) {
    const tables = name in MANAGERS ? Object.values(kernel.use(MANAGERS[name])) : [];
    managers.set(name, await measure(kernel, modules, name in state ? [state[name]] : [], tables.flatMap(Object.keys)));
  }
  const coreSize = await measure(kernel, coreModules(), [core]);
  const totals = {
    MANAGERS: add([...managers.values()]),
    CORE: coreSize,
    CPU: await measure(kernel, boardModules(), [core.hardware]),
    OVERALL: add([...managers.values(), coreSize]),
    MINIMUM: add([...ALWAYS_THERE.map((name) => managers.get(name)!), coreSize]),
  };
  const columns = (cells: readonly unknown[]): string => cells.map((cell) => String(cell).padStart(8)).join("");
  const row = ([name, size]: [string, Size]): string => `${name.padEnd(8)}:${columns(size)}`;
  return [
    "        RTEMS SIZE REPORT",
    "",
    " ".repeat(9) + columns(["CODE", "DATA", "BSS"]),
    " ".repeat(9) + "=".repeat(24),
    ...Object.entries(totals).map(row),
    "",
    ...[...managers].map(row),
  ].join("\n");
}

export const commands: readonly CommandSpec[] = [{
  name: "size_rtems",
  topic: "kernel",
  summary: "measure the size of each part of this system",
  details:
    "All figures are bytes, measured now. CODE is the loaded source text of the functions and classes that a part's " +
    "modules export. DATA is their exported constants and the names of their calls. BSS is the part's live objects: 8 for " +
    "each field, plus strings and buffers, so it grows as an application makes objects. CPU is the emulated board. " +
    "OVERALL is MANAGERS + CORE. MINIMUM is CORE and the managers that every machine has.",
  example: "size_rtems",
  run: async ({ kernel, print }) => await print(await report(kernel)),
}];
