// seq: prints a sequence of numbers. They are decimal fixed-point, so no step is ever rounded.
import { shown } from "../../kernel/text.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { UsageError } from "../../shell/options.ts";
import { usingIo } from "../io.ts";
import { byteString } from "../stream.ts";

/** How much output is gathered before it is written. */
const BATCH_BYTES = 16_384;

/** The number is `units` divided by 10 to the power `places`. */
interface Decimal {
  readonly units: bigint;
  readonly places: number;
  /** How many characters stood before its point. */
  readonly width: number;
}

function parseDecimal(text: string): Decimal {
  const [, sign, whole, fraction = "", exponent = "0"] =
    /^\s*([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]?\d{1,3}))?$/i.exec(text) ?? [];
  if (!whole && !fraction) throw new UsageError(`${shown(text)} is not a number`);
  const places = fraction.length - Number(exponent);
  const units = BigInt(sign + whole + fraction) * 10n ** BigInt(Math.max(0, -places));
  return { units, places: Math.max(0, places), width: whole.length + Number(sign === "-") };
}

/** Rounds towards zero. */
function scaled({ units, places }: Decimal, to: number): bigint {
  return units * 10n ** BigInt(to) / 10n ** BigInt(places);
}

function format(units: bigint, places: number, width: number): string {
  const sign = units < 0n ? "-" : "";
  const digits = String(units < 0n ? -units : units).padStart(Math.max(1, width - sign.length) + places, "0");
  return sign + (places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`);
}

function* sequence(operands: readonly string[], isPadded: boolean): Generator<string> {
  const first = parseDecimal(operands.length > 1 ? operands[0] : "1");
  const step = parseDecimal(operands.length > 2 ? operands[1] : "1");
  const isEndless = /^\+?inf(inity)?$/i.test(operands.at(-1)!) && step.units > 0n;
  const last = isEndless ? first : parseDecimal(operands.at(-1)!);
  if (step.units === 0n) throw new UsageError("the step can't be 0");
  const places = Math.max(first.places, step.places);
  const widthOf = (number: Decimal): number => Math.max(number.width, format(scaled(number, 0), 0, 0).length);
  const width = isPadded ? Math.max(widthOf(first), widthOf(last)) : 0;
  const stride = scaled(step, places);
  const finest = Math.max(places, last.places);
  const distance = scaled(last, finest) - scaled(first, finest);
  let left = isEndless ? Infinity : distance * stride < 0n ? 0 : Number(distance / scaled(step, finest)) + 1;
  for (let units = scaled(first, places); left-- > 0; units += stride) yield format(units, places, width);
}

export const commands: readonly CommandSpec[] = [{
  name: "seq",
  topic: "text",
  summary: "print the numbers from FIRST to LAST",
  options: {
    w: { help: "pad them with zeros to one width" },
    s: { value: "TEXT", help: "put this between them, instead of a newline", completes: "none" },
  },
  operands: "[FIRST [STEP]] LAST",
  completes: "none",
  details: "FIRST and STEP are 1 unless given. They may be negative or have decimals, and LAST may be inf.",
  example: "seq -s , 0 5 20",
  run: usingIo(async (io, { options, operands }) => {
    const separator = byteString(options.value("s") ?? "\n");
    let batch = "";
    let isFirst = true;
    for (const number of sequence(operands, options.has("w"))) {
      batch += isFirst ? number : separator + number;
      isFirst = false;
      if (batch.length < BATCH_BYTES) continue;
      await io.stdout.write(batch);
      batch = "";
    }
    if (!isFirst) await io.stdout.write(`${batch}\n`);
  }),
}];
