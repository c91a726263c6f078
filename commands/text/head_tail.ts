// head and tail. Each cuts its input in two, at a place counted from the start or from the end, and prints one part.
import { SEEK_CUR, SEEK_SET } from "../../kernel/constants/files.ts";
import { printable } from "../../kernel/text.ts";
import { type CommandSpec, FileError, type Invocation } from "../../shell/command.ts";
import { UsageError } from "../../shell/options.ts";
import { parseSize } from "../files/sizes.ts";
import { type Io, usingIo } from "../io.ts";
import { isRegular } from "../paths.ts";
import { MIB, MOST_HELD, NEWLINE, type Stream } from "../stream.ts";

interface Amount {
  readonly sign: string;
  readonly count: number;
  readonly inLines: boolean;
}

/** Where the first `count` lines or bytes of a chunk end, and how many of them it holds. */
function measure(chunk: Uint8Array, count: number, inLines: boolean): { end: number; found: number } {
  if (!inLines) return { end: Math.min(count, chunk.length), found: Math.min(count, chunk.length) };
  let [end, found] = [0, 0];
  while (found < count && end < chunk.length) if (chunk[end++] === NEWLINE) found++;
  return { end, found };
}

/** Passes the first lines or bytes to `before`, if given. Gives what was read beyond them. */
async function cutFromStart(input: Stream, { count, inLines }: Amount, before?: Stream): Promise<Uint8Array> {
  for (let chunk; count > 0 && (chunk = await input.read(inLines ? undefined : count));) {
    const { end, found } = measure(chunk, count, inLines);
    await before?.write(chunk.subarray(0, end));
    if ((count -= found) === 0) return chunk.subarray(end);
  }
  return new Uint8Array(0);
}

/** Passes all but the last lines or bytes to `before`, if given. Gives those last. */
async function cutFromEnd(input: Stream, { count, inLines }: Amount, before?: Stream): Promise<Uint8Array[]> {
  const held: Uint8Array[] = [];
  let [found, size, isUnfinished] = [0, 0, false];
  /** Lets go of what lies before the last `count`. */
  const release = async (): Promise<void> => {
    while (found > count && held.length > 0) {
      const part = measure(held[0], found - count, inLines);
      await before?.write(held[0].subarray(0, part.end));
      found -= part.found;
      size -= part.end;
      if (part.end === held[0].length) held.shift();
      else held[0] = held[0].subarray(part.end);
    }
  };
  for (let chunk; (chunk = await input.read());) {
    held.push(chunk.slice());
    found += measure(chunk, Infinity, inLines).found;
    size += chunk.length;
    isUnfinished = inLines && chunk.at(-1) !== NEWLINE;
    await release();
    if (size > MOST_HELD) throw new FileError(input.name, `its end is larger than the limit of ${MOST_HELD / MIB} MiB`);
  }
  if (isUnfinished) found++;
  await release();
  return held;
}

function amountOf({ options }: Invocation): Amount {
  const [letter, text] = options.lastOf("nc") ?? ["n", "10"];
  const sign = /^[-+]?/.exec(text)![0];
  return { sign, count: parseSize(`-${letter}`, text.slice(sign.length)), inLines: letter === "n" };
}

function eachWithHeading(
  io: Io,
  { options, operands, print }: Invocation,
  use: (input: Stream) => Promise<void>,
): Promise<void> {
  const hasHeadings = options.has("v") || (operands.length > 1 && !options.has("q"));
  let gap = "";
  return io.eachInput(operands, async (input) => {
    if (hasHeadings) await print(`${gap}==> ${printable(input.name)} <==`);
    gap = "\n";
    await use(input);
  });
}

async function head(io: Io, input: Stream, amount: Amount): Promise<void> {
  if (amount.sign === "-") return void await cutFromEnd(input, amount, io.stdout);
  const { length } = await cutFromStart(input, amount, io.stdout);
  // Whoever reads the file next goes on from the end of what was printed.
  if (length > 0) input.seek(-length);
}

async function tail(io: Io, input: Stream, amount: Amount): Promise<void> {
  if (amount.sign === "+") {
    await io.stdout.write(await cutFromStart(input, { ...amount, count: amount.count - 1 }));
    await input.copyTo(io.stdout);
  } else for (const chunk of await cutFromEnd(input, amount)) await io.stdout.write(chunk);
}

async function follow({ sys, stdout }: Io, input: Stream): Promise<void> {
  while (isRegular(sys.fstat(input.fd))) {
    await sys.nanosleep({ tv_sec: 1, tv_nsec: 0 });
    if (sys.fstat(input.fd).st_size < sys.lseek(input.fd, 0, SEEK_CUR)) sys.lseek(input.fd, 0, SEEK_SET);
    await input.copyTo(stdout);
  }
}

/** Turns a first argument such as -5 into the option -n. */
function countFirst(form: RegExp): (args: readonly string[]) => readonly string[] {
  return (args) => {
    const count = form.exec(args[0] ?? "")?.[1];
    return count === undefined ? args : ["-n", count, ...args.slice(1)];
  };
}

const HEADINGS = { q: { help: "never print file names" }, v: { help: "always print file names" } };

export const commands: readonly CommandSpec[] = [
  {
    name: "head",
    topic: "text",
    summary: "print the first 10 lines of files",
    options: {
      n: { value: "LINES", help: "so many lines; with a minus, all but the last so many", completes: "none" },
      c: { value: "BYTES", help: "likewise in bytes", completes: "none" },
      ...HEADINGS,
    },
    operands: "[FILE…]",
    normalize: countFirst(/^-(\d+)$/),
    details: "-5 is short for -n 5.",
    example: "seq 100 | head -n 3",
    run: usingIo((io, invocation) => {
      const amount = amountOf(invocation);
      return eachWithHeading(io, invocation, (input) => head(io, input, amount));
    }),
  },
  {
    name: "tail",
    topic: "text",
    summary: "print the last 10 lines of files",
    options: {
      n: { value: "LINES", help: "so many lines; with a plus, all from that line on", completes: "none" },
      c: { value: "BYTES", help: "likewise in bytes", completes: "none" },
      f: { help: "then print what is added to the file, looking each second" },
      ...HEADINGS,
    },
    operands: "[FILE…]",
    normalize: countFirst(/^([-+]\d+)$/),
    details: "-5 is short for -n 5, and +5 for -n +5.",
    example: "seq 100 | tail -n 3",
    run: usingIo((io, invocation) => {
      const amount = amountOf(invocation);
      const follows = invocation.options.has("f");
      if (follows && invocation.operands.length > 1) throw new UsageError("-f follows only one file");
      return eachWithHeading(io, invocation, async (input) => {
        await tail(io, input, amount);
        if (follows) await follow(io, input);
      });
    }),
  },
];
