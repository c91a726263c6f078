// --trace: the schedule, written to a host file.
import { BootError } from "../kernel/core/configuration.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { KernelTrace } from "../kernel/trace/trace.ts";
import { withHostFile } from "./host_files.ts";
import { attempt } from "./permitted.ts";
import type { Outcome } from "./session.ts";

export class TraceFile {
  /** Finds out now, rather than after a long run, whether it can be written. What is there stays as it is. */
  constructor(private readonly path: string) {
    const isNew = attempt(() => Deno.lstatSync(path)) === undefined;
    withHostFile(path, () => {
      Deno.writeTextFileSync(path, "", { append: true });
      if (isNew) Deno.removeSync(path);
    });
  }

  write({ core }: Kernel): void {
    const { path } = this;
    const trace = new KernelTrace(core);
    withHostFile(path, () => Deno.writeTextFileSync(path, /\.svg$/i.test(path) ? trace.toSvg() : trace.toPerfetto()));
  }

  /** A failure to write is added to the run's own outcome, and doesn't hide it. */
  writeAfter(kernel: Kernel, outcome: Outcome): Outcome {
    try {
      this.write(kernel);
      return outcome;
    } catch (error) {
      if (!(error instanceof BootError)) throw error;
      return { status: outcome.status || 1, report: [outcome.report, error.message].filter(Boolean).join("\nrtsh: ") };
    }
  }
}
