// dd: copies blocks.
import { O_CREAT, O_WRONLY } from "../../kernel/constants/files.ts";
import { shown } from "../../kernel/text.ts";
import { type CommandSpec, FileError } from "../../shell/command.ts";
import { UsageError } from "../../shell/options.ts";
import { type Io, usingIo } from "../io.ts";
import { isRegular } from "../paths.ts";
import { MIB, MOST_HELD, type Stream } from "../stream.ts";
import { parseSize } from "./sizes.ts";

const CHOICES: Readonly<Record<string, readonly string[]>> = {
  conv: ["notrunc", "sync", "swab", "ucase", "lcase", "fsync"],
  iflag: ["fullblock"],
  status: ["none", "noxfer"],
};
const KEYS = ["if", "of", "bs", "ibs", "obs", "skip", "seek", "count", ...Object.keys(CHOICES)];

class Plan {
  readonly values = new Map<string, string>();
  /** The words given for conv, iflag and status. */
  readonly flags = new Set<string>();
  readonly inputSize: number;
  readonly outputSize: number;
  readonly count: number;
  readonly skippedBytes: number;
  readonly soughtBytes: number;

  constructor(operands: readonly string[]) {
    for (const operand of operands) this.#add(operand);
    this.inputSize = this.#blockSize("ibs");
    this.outputSize = this.#blockSize("obs");
    this.count = this.#number("count") ?? Infinity;
    this.skippedBytes = (this.#number("skip") ?? 0) * this.inputSize;
    this.soughtBytes = (this.#number("seek") ?? 0) * this.outputSize;
  }

  #add(operand: string): void {
    const [, key, value] = /^(\w+)=(.*)$/s.exec(operand) ?? [];
    if (!KEYS.includes(key)) throw new UsageError(`unknown operand ${shown(operand)}; it takes ${KEYS.join("= ")}=`);
    this.values.set(key, value);
    for (const word of key in CHOICES ? value.split(",") : []) {
      if (!CHOICES[key].includes(word)) {
        throw new UsageError(`${key} takes ${CHOICES[key].join(", ")}, not ${shown(word)}`);
      }
      this.flags.add(word);
    }
  }

  /** A product, such as 2x512, is allowed. */
  #number(key: string): number | undefined {
    return this.values.get(key)?.split(/(?<!^0)x/).reduce((product, factor) => product * parseSize(key, factor), 1);
  }

  #blockSize(key: string): number {
    const size = this.#number("bs") ?? this.#number(key) ?? 512;
    if (size < 1 || size > MOST_HELD) throw new UsageError(`a block must be from 1 byte to ${MOST_HELD / MIB} MiB`);
    return size;
  }
}

/** Counts whole blocks and partial ones. */
class Tally {
  whole = 0;
  partial = 0;

  constructor(private readonly blockSize: number) {}

  add(length: number): void {
    if (length === this.blockSize) this.whole++;
    else this.partial++;
  }
}

/** Fills `block` as one read would, or with `insists` as far as the input goes. Gives the count. */
async function readBlock(input: Stream, block: Uint8Array, insists: boolean): Promise<number> {
  let length = 0;
  for (let count = 1; count > 0 && length < block.length && (insists || length === 0); length += count) {
    count = await input.readInto(block.subarray(length));
  }
  return length;
}

function convert(block: Uint8Array, flags: ReadonlySet<string>): void {
  for (let at = 1; flags.has("swab") && at < block.length; at += 2) {
    [block[at - 1], block[at]] = [block[at], block[at - 1]];
  }
  const first = flags.has("ucase") ? 0x61 : flags.has("lcase") ? 0x41 : undefined;
  if (first !== undefined) block.forEach((byte, at) => block[at] ^= byte >= first && byte < first + 26 ? 0x20 : 0);
}

async function copyBlocks(plan: Plan, input: Stream, output: Stream, read: Tally, written: Tally): Promise<void> {
  const { inputSize, outputSize, flags } = plan;
  const buffer = new Uint8Array(inputSize + outputSize);
  let held = 0;
  const writeBlocks = async (least: number): Promise<void> => {
    let start = 0;
    for (let length; (length = Math.min(outputSize, held - start)) >= least; start += length) {
      await output.write(buffer.subarray(start, start + length));
      written.add(length);
    }
    if (start > 0) buffer.copyWithin(0, start, held);
    held -= start;
  };
  while (read.whole + read.partial < plan.count) {
    const block = buffer.subarray(held, held + inputSize);
    let length = await readBlock(input, block, flags.has("fullblock"));
    if (length === 0) break;
    read.add(length);
    if (flags.has("sync")) length = block.fill(0, length).length;
    convert(block.subarray(0, length), flags);
    held += length;
    // With bs=, each block is written as it was read. Otherwise short ones are gathered.
    await writeBlocks(plan.values.has("bs") ? 1 : outputSize);
  }
  await writeBlocks(1);
}

async function transfer(io: Io, plan: Plan, input: Stream, output: Stream): Promise<string> {
  const { sys } = io;
  const isFile = output !== io.stdout && isRegular(sys.fstat(output.fd));
  if (plan.soughtBytes > 0 && !output.seek(plan.soughtBytes)) throw new FileError(output.name, "Illegal seek");
  if (isFile && !plan.flags.has("notrunc")) sys.ftruncate(output.fd, plan.soughtBytes);
  await input.skip(plan.skippedBytes);
  const [read, written] = [new Tally(plan.inputSize), new Tally(plan.outputSize)];
  await io.attempt(output.name, () => copyBlocks(plan, input, output, read, written));
  if (isFile && plan.flags.has("fsync")) sys.fsync(output.fd);
  return `${read.whole}+${read.partial} records in\n${written.whole}+${written.partial} records out\n`;
}

export const commands: readonly CommandSpec[] = [{
  name: "dd",
  topic: "files",
  summary: "copy blocks from one file to another",
  operands: "[KEY=VALUE…]",
  details: "if=FILE and of=FILE stand for standard input and output. bs=N sets the block size, which is 512, and " +
    "ibs=N and obs=N that of one side. skip=N passes over blocks of input, seek=N of output, and count=N copies " +
    "only so many. N may end in k, M or G. conv= takes notrunc (keep the rest of the output file), sync (pad short " +
    "blocks with zeros), swab, ucase, lcase and fsync. iflag=fullblock fills each block from a pipe, and " +
    "status=none leaves out the counts.",
  example: "dd if=/dev/zero of=/tmp/flash bs=1k count=4; printf BOOT | dd of=/tmp/flash bs=1 seek=16 conv=notrunc",
  run: usingIo(async (io, { operands, stderr }) => {
    const plan = new Plan(operands);
    const path = plan.values.get("of");
    const counts = await io.withInput(
      plan.values.get("if") ?? "-",
      (input) =>
        path === undefined
          ? transfer(io, plan, input, io.stdout)
          : io.withFile(path, O_WRONLY | O_CREAT, (output) => transfer(io, plan, input, output)),
    );
    if (!plan.flags.has("none")) await stderr.write(counts);
  }),
}];
