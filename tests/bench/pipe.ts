// A large host file through a pipeline, as a whole process, beside busybox sh.
import { assertEquals } from "@std/assert";
import { tempFolder } from "../support.ts";
import { ms, race, type Row, RTSH, spawn } from "./harness.ts";

const BYTES = 256 * 1024 * 1024;
const GOAL = 2;

export async function measure(): Promise<Row[]> {
  using folder = tempFolder({ big: new Uint8Array(BYTES).fill(0x78) });
  const through = (shell: readonly string[], path: string) => () =>
    assertEquals(spawn([...shell, "-c", `cat ${path} | cat | wc -c`], folder.path).stdout, `${BYTES}\n`);
  const [ours, peer] = await race(5, through(RTSH, "/host/big"), through(["busybox", "sh"], "big"));
  return [{
    work: "a 256 MiB host file through `cat | cat | wc -c`, whole process",
    ours: ms(ours),
    beside: `busybox sh: ${ms(peer)}`,
    result: `${(ours / peer).toFixed(2)}× the time`,
    goal: `at most ${GOAL}×`,
    met: ours <= GOAL * peer,
  }];
}
