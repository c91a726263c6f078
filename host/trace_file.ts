// --trace: the schedule, written to a host file.
import type { Kernel } from "../kernel/kernel.ts";
import { createTrace } from "../kernel/trace/trace.ts";
import { withHostFile } from "./host_files.ts";

export function writeTraceFile({ core }: Kernel, file: string): void {
  const trace = createTrace(core);
  withHostFile(file, () => Deno.writeTextFileSync(file, /\.svg$/i.test(file) ? trace.toSvg() : trace.toPerfetto()));
}
