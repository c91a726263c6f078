// What the benchmarks share. Every figure is a ratio to a peer or a floor that is measured in the same run.
import { ROOT } from "../support.ts";

export interface Row {
  readonly work: string;
  /** Our figure and the peer's, with their units. */
  readonly ours: string;
  readonly beside: string;
  /** Such as "1.8× the time". */
  readonly result: string;
  readonly goal: string;
  /** Absent for a row that is only reported. */
  readonly met?: boolean;
}

/** The command that starts rtsh. */
export const RTSH: readonly string[] = [Deno.execPath(), "run", "-A", `${ROOT}mod.ts`];

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median milliseconds of each contender. They take turns, after a round to warm up, so noise hits all alike. */
export async function race(rounds: number, ...contenders: (() => unknown)[]): Promise<number[]> {
  const times = contenders.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      const start = performance.now();
      await contender();
      if (round > 0) times[index].push(performance.now() - start);
    }
  }
  return times.map(median);
}

/** Runs a process to its end, and gives its output. A failure is thrown, so it can't pass for a fast run. */
export function spawn([command, ...args]: readonly string[], cwd?: string): { stdout: string; stderr: string } {
  const output = new Deno.Command(command, { args, cwd, stdin: "null" }).outputSync();
  const [stdout, stderr] = [output.stdout, output.stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!output.success) throw new Error(`${command} ${args.join(" ")} failed: ${stderr}`);
  return { stdout, stderr };
}

/** The peak resident memory of a process in MiB, by GNU time. */
export function peakMemory(command: readonly string[], cwd?: string): number {
  return Number(spawn(["/usr/bin/time", "-f", "%M", ...command], cwd).stderr.trim().split("\n").at(-1)) / 1024;
}

export const ms = (time: number): string => `${time.toFixed(time < 100 ? 1 : 0)} ms`;
