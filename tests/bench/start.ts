// Start-up, as a whole process.
import { tempFolder } from "../support.ts";
import { ms, race, type Row, RTSH, spawn } from "./harness.ts";

export async function measure(): Promise<Row[]> {
  using folder = tempFolder({ "empty.ts": "" });
  const [empty, builtin, command] = await race(
    31,
    () => spawn([Deno.execPath(), "run", "-A", "empty.ts"], folder.path),
    () => spawn([...RTSH, "-c", "true"], folder.path),
    () => spawn([...RTSH, "-c", "uname"], folder.path),
  );
  const row = (work: string, time: number): Omit<Row, "goal"> => (
    {
      work,
      ours: ms(time),
      beside: `an empty deno run: ${ms(empty)}`,
      result: `${(time / empty).toFixed(2)}× the time`,
    }
  );
  return [
    { ...row("rtsh -c true", builtin), goal: "at most 2×", met: builtin / empty <= 2 },
    { ...row("rtsh -c uname, which loads all of sys", command), goal: "" },
  ];
}
