// unhex: its options, and the way from input files to the output.
import { ADDRESS_SPACE, formatAddress } from "../../board/bus.ts";
import { Summary } from "../../board/firmware/summary.ts";
import { type Placement, Unpacker } from "../../board/firmware/unpacker.ts";
import { CommandError } from "../../shell/command.ts";
import { type Options, parseCNumber } from "../../shell/options.ts";
import { isSameRegularFile } from "../paths.ts";
import { inputName, inputStatus, sourceAt, STANDARD_STREAM } from "./inputs.ts";
import { openOutput, type Output } from "./outputs.ts";
import { Reporter } from "./reporter.ts";
import type { HexTool } from "./workplace.ts";

const BYTES_PER_KILOBIT = 128;
/** A longer hole at the start of the output is most likely a forgotten -a. */
const SUSPECT_HOLE_BYTES = 1024 * 1024;

export const tool: HexTool = {
  name: "unhex",
  topic: "firmware",
  summary: "turn Intel, S-record or TI tagged hex files into binary",
  options: {
    v: { help: "show each input's 16-bit sum, address ranges and entry" },
    l: { help: "write the data bytes in input order, ignoring addresses" },
    a: {
      value: "BASE",
      help: "the address of the first byte, or auto for the lowest (default 0)",
      completes: ["auto"],
    },
    F: { value: "KBITS", help: "fill holes with FF up to KBITS × 128 bytes", completes: "none" },
    o: { value: "FILE", help: "write to FILE, replacing it only if all goes well" },
  },
  operands: "[FILE…]",
  details:
    "Each byte goes to the offset of its address less the base, and holes are 00. Several inputs are laid over " +
    "each other, and the later byte wins. With no FILE, or with -, it reads standard input. Numbers are written as in C.",
  example: "printf ':0200000041427B\\n:00000001FF\\n' > /tmp/ab.hex\nunhex -v -o /tmp/ab.bin /tmp/ab.hex",
  async run(workplace, options, operands) {
    const { sys } = workplace;
    const placement = placementIn(options);
    const paths = operands.length > 0 ? operands : [STANDARD_STREAM];
    const output = await openOutput(workplace, options.value("o") ?? STANDARD_STREAM);
    const reporter = new Reporter("unhex", workplace);
    await reporter.during(async () => {
      try {
        const reused = paths.find((path) => isSameRegularFile(output.status, inputStatus(sys, path)));
        if (reused !== undefined) throw new CommandError(`${inputName(reused)}: the output file is also an input`);
        const unpacker = new Unpacker(placement, reporter.warn, () => output.openStore());
        for (const path of paths) {
          const summary = options.has("v") ? new Summary() : undefined;
          const entry = await unpacker.add(sourceAt(sys, path, reporter), summary?.add);
          if (summary) await reporter.print(`${inputName(path)}: ${summary.describe(entry)}`);
        }
        await writeImage(unpacker, output, reporter);
      } finally {
        await output[Symbol.asyncDispose]();
      }
    });
  },
};

function placementIn(options: Options): Placement {
  const baseText = options.value("a") ?? "0";
  const base = baseText === "auto"
    ? baseText
    : parseCNumber('the base, unless it is "auto",', baseText, ADDRESS_SPACE - 1);
  const kilobits = parseCNumber("the size to fill", options.value("F") ?? "0", ADDRESS_SPACE / BYTES_PER_KILOBIT);
  if (options.has("l") && base !== 0) throw new CommandError("-l ignores addresses, so it can't have a base");
  return { base, isLinear: options.has("l"), filled: kilobits * BYTES_PER_KILOBIT };
}

async function writeImage(unpacker: Unpacker, output: Output, reporter: Reporter): Promise<void> {
  const { base, size, image: { ranges: { lowest } } } = unpacker;
  if (lowest < Infinity && lowest - base > SUSPECT_HOLE_BYTES) {
    const mebibytes = Math.round((lowest - base) / 2 ** 20);
    reporter.warn(
      `the output starts with ${mebibytes} MiB of hole; -a auto would start it at ${formatAddress(lowest)}`,
    );
  }
  await reporter.flush();
  if (output.adoptStore && unpacker.isStoreTheOutput) output.adoptStore();
  else {
    const showProgress = (offset: number): Promise<void> => reporter.progress("writing", offset, size);
    for await (const { offset, bytes } of unpacker.pieces()) {
      await output.write(offset, bytes, showProgress);
      await showProgress(offset);
    }
  }
  await output.finish();
}
