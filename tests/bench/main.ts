// deno task bench [GROUP…]: prints the table in docs/performance.md.
// Needs dash, busybox, objcopy and GNU time. Each group gets a process of its own, so that none warms or fills another's.
import { type Row, spawn } from "./harness.ts";

const GROUPS = ["kernel", "start", "shell", "pipe", "memory", "real_clock", "hex"];

const line = (cells: readonly string[]): string =>
  `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;

if (Deno.args[0] === "--only") {
  const rows: Row[] = await (await import(`./${Deno.args[1]}.ts`)).measure();
  for (const { work, ours, beside, result, goal, met } of rows) {
    console.log(line([work, ours, beside, result, met === false ? `${goal}: **missed**` : goal]));
  }
} else {
  const unknown = Deno.args.find((name) => !GROUPS.includes(name));
  if (unknown) throw new Error(`there is no group ${unknown}: the groups are ${GROUPS.join(", ")}`);
  console.log(`${line(["Work", "rtsh", "Beside", "Result", "Goal"])}\n${line(new Array(5).fill("---"))}`);
  for (const group of Deno.args.length > 0 ? Deno.args : GROUPS) {
    console.log(spawn([Deno.execPath(), "run", "-A", import.meta.filename!, "--only", group]).stdout.trimEnd());
  }
}
