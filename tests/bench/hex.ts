// packhex and unhex, as whole processes, beside objcopy.
import { tempFolder } from "../support.ts";
import { ms, peakMemory, race, type Row, RTSH, spawn } from "./harness.ts";

const MIB = 1024 * 1024;
const ROUNDS = 5;
const MOST_MEMORY_MIB = 100;

/** A command with the host shell's redirections. */
const redirected = (
  command: readonly string[],
  how: string,
): string[] => ["sh", "-c", `exec "$@" ${how}`, "sh", ...command];

const unhex = (input: string): string[] => [...RTSH, "unhex", "-o", "ours", input];
const packhex = (input: string): string[] => redirected([...RTSH, "packhex"], `< ${input} > ours`);
const objcopy = (from: string, to: string, ...rest: string[]): string[] => ["objcopy", "-I", from, "-O", to, ...rest];

/** Makes NAME.bin, and from it NAME.ihex and NAME.srec with objcopy's usual 16 bytes to a record. */
function makeImage(folder: string, name: string, size: number, formats = ["ihex", "srec"]): void {
  const bytes = new Uint8Array(size);
  for (let at = 0; at < size; at += 65536) crypto.getRandomValues(bytes.subarray(at, at + 65536));
  Deno.writeFileSync(`${folder}/${name}.bin`, bytes);
  for (const format of formats) spawn(objcopy("binary", format, `${name}.bin`, `${name}.${format}`), folder);
}

async function speedRows(folder: string, name: string, label: string, hasGoal: boolean): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [format, title] of [["ihex", "Intel"], ["srec", "S-record"]]) {
    const input = `${name}.${format}`;
    const contests = [
      ["unhex", unhex(input), objcopy(format, "binary", input, "theirs")],
      // objcopy writes long records only as S-records.
      ["packhex", packhex(input), objcopy(format, "srec", "--srec-len", "250", input, "theirs")],
    ] as const;
    for (const [tool, ourCommand, theirCommand] of contests) {
      const [ours, theirs] = await race(ROUNDS, () => spawn(ourCommand, folder), () => spawn(theirCommand, folder));
      if (tool === "packhex") spawn(objcopy(format, "binary", "ours"), folder);
      spawn(["cmp", "ours", `${name}.bin`], folder);
      rows.push({
        work: `${tool}, ${title}, ${label}`,
        ours: ms(ours),
        beside: `objcopy ${ms(theirs)}`,
        result: `${(theirs / ours).toFixed(2)}× the speed`,
        goal: hasGoal ? "at least 2×" : "",
        met: hasGoal ? theirs / ours >= 2 : undefined,
      });
    }
  }
  return rows;
}

function memoryRows(folder: string, name: string, label: string): Row[] {
  const input = `${name}.ihex`;
  const theirs = peakMemory(objcopy("ihex", "binary", input, "theirs"), folder);
  return Object.entries({ unhex, packhex }).map(([tool, command]) => {
    const ours = peakMemory(command(input), folder);
    return {
      work: `${tool}, peak memory, ${label}`,
      ours: `${ours.toFixed(0)} MiB`,
      beside: `objcopy ${theirs.toFixed(0)} MiB`,
      result: `${(ours / theirs).toFixed(2)}× the memory`,
      goal: `at most ${MOST_MEMORY_MIB} MiB`,
      met: ours <= MOST_MEMORY_MIB,
    };
  });
}

async function sparseRow(folder: string): Promise<Row> {
  Deno.writeTextFileSync(`${folder}/near`, "S1050000414277\nS1050002434471\n");
  Deno.writeTextFileSync(`${folder}/far`, "S1050000414277\nS307FFFFFFFE434476\n");
  const [near, far] = await race(ROUNDS, () => spawn(unhex("near"), folder), () => spawn(unhex("far"), folder));
  const { size, blocks } = Deno.statSync(`${folder}/ours`);
  return {
    work: "unhex, two records 4 GiB apart",
    ours: `${ms(far)}, ${blocks! / 2} KiB of disk`,
    beside: `two adjacent records ${ms(near)}`,
    result: `${(far / near).toFixed(2)}× the time`,
    goal: "at once, sparse",
    met: size === 2 ** 32 && blocks! * 512 < MIB && far < 2 * near,
  };
}

async function shellRows(folder: string, input: string): Promise<Row[]> {
  const inShell = (line: string) => () => spawn([...RTSH, "-c", `cd /host; ${line}`], folder);
  const rows: Row[] = [];
  for (
    const [tool, command, line] of [
      ["unhex", unhex(input), `unhex -o ours ${input}`],
      ["packhex", packhex(input), `packhex < ${input} > ours`],
    ] as const
  ) {
    const [direct, directStart, shell, boot] = await race(
      ROUNDS,
      () => spawn(command, folder),
      () => spawn([...RTSH, tool, "--help"], folder),
      inShell(line),
      inShell(`${tool} --help`),
    );
    const ours = shell - Math.max(0, boot - directStart);
    rows.push({
      work: `${tool} in the shell on /host, boot aside`,
      ours: ms(ours),
      beside: `rtsh ${tool} ${ms(direct)}`,
      result: `${(ours / direct).toFixed(2)}× the time`,
      goal: "at most 1.5×",
      met: ours / direct <= 1.5,
    });
  }
  return rows;
}

export async function measure(): Promise<Row[]> {
  using folder = tempFolder();
  const { path } = folder;
  makeImage(path, "small", MIB / 4);
  makeImage(path, "usual", 32 * MIB);
  const rows = [
    ...await speedRows(path, "usual", "32 MiB", true),
    ...await speedRows(path, "small", "256 KiB", false),
    ...await shellRows(path, "usual.ihex"),
    await sparseRow(path),
    ...memoryRows(path, "usual", "32 MiB"),
  ];
  makeImage(path, "huge", 320 * MIB, ["ihex"]);
  return [...rows, ...memoryRows(path, "huge", "320 MiB")];
}
