// C's printf conversions, for `sys.printf` and for the shell's printf. As in C, widths and precisions count bytes.
import { ErrnoError } from "./errors.ts";
import { decodeText, encodeText } from "./text.ts";

/** The largest width or precision. */
const WIDEST_FIELD = 1_000_000;

/** One "%…" of a format, with any "*" filled in. */
export interface Conversion {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** The length modifier, such as "ll". */
  readonly size: string;
  /** Empty if the format ends first. */
  readonly letter: string;
  /** Where the format goes on. */
  readonly end: number;
}

/** Reads the conversion whose "%" is at `at`. `star` gives the value for each "*". */
export function readConversion(format: string, at: number, star: () => number): Conversion {
  const shape = /%([-+ #0']*)(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hlLzjt]?)(.?)/suy;
  shape.lastIndex = at;
  const [, flags, widthText, precisionText, size, letter] = shape.exec(format)!;
  const width = widthText === "*" ? star() : Number(widthText);
  const precision = precisionText === "*" ? star() : Number(precisionText ?? -1);
  if (Math.abs(width) > WIDEST_FIELD || precision > WIDEST_FIELD) {
    throw new ErrnoError("EOVERFLOW", `a width or precision is over the limit of ${WIDEST_FIELD}`);
  }
  return {
    flags: width < 0 ? `${flags}-` : flags,
    width: Math.abs(width),
    precision: precision >= 0 ? precision : undefined,
    size,
    letter,
    end: shape.lastIndex,
  };
}

/** For %s. */
export function formatText({ flags, width, precision }: Conversion, text: string): string {
  if (width === 0 && precision === undefined) return text;
  const bytes = encodeText(text).subarray(0, precision);
  const gap = " ".repeat(Math.max(0, width - bytes.length));
  return flags.includes("-") ? decodeText(bytes) + gap : gap + decodeText(bytes);
}

/** For d, i, u, o, x and X. Under all but the first two, a negative value wraps to `bits`. */
export function formatInteger(conversion: Conversion, value: bigint, bits: number): string {
  const { flags, precision, letter } = conversion;
  const isSigned = letter === "d" || letter === "i";
  const magnitude = value >= 0n ? value : isSigned ? -value : BigInt.asUintN(bits, value);
  const radix = letter === "o" ? 8 : letter === "x" || letter === "X" ? 16 : 10;
  const digits = (precision === 0 && value === 0n ? "" : magnitude.toString(radix)).padStart(precision ?? 0, "0");
  const mark = radix === 16 && value !== 0n ? "0x" : radix === 8 && digits[0] !== "0" ? "0" : "";
  const prefix = isSigned ? signOf(flags, value < 0n) : flags.includes("#") ? mark : "";
  return padNumber(conversion, prefix, digits, precision === undefined);
}

/** For f, e and g, in either case. */
export function formatFloat(conversion: Conversion, value: number): string {
  const { flags, precision = 6, letter } = conversion;
  const sign = signOf(flags, value < 0 || Object.is(value, -0));
  if (!Number.isFinite(value)) return padNumber(conversion, sign, Number.isNaN(value) ? "nan" : "inf", false);
  const style = letter.toLowerCase();
  const write = style === "f" ? fixed : style === "e" ? scientific : general;
  const digits = write(Math.abs(value), precision);
  if (flags.includes("#")) return padNumber(conversion, sign, digits, true);
  // Every style writes a point, so the zeros that end the digits are always a fraction's.
  const trimmed = style === "g" ? digits.replace(/(?<![0e+-])0+(?=e|$)(?<!e.*)/, "") : digits;
  return padNumber(conversion, sign, trimmed.replace(/\.(?!\d)/, ""), true);
}

/** Formats as C would. A conversion that C doesn't have is left as it stands. */
export function formatC(format: string, values: readonly unknown[]): string {
  let taken = 0;
  let output = "";
  let from = 0;
  for (let at = format.indexOf("%"); at >= 0; at = format.indexOf("%", from)) {
    const conversion = readConversion(format, at, () => Number(toInteger(values[taken++])));
    output += format.slice(from, at) + (convert(conversion, () => values[taken++]) ?? format.slice(at, conversion.end));
    from = conversion.end;
  }
  return output + format.slice(from);
}

const BITS: Readonly<Record<string, number>> = { hh: 8, h: 16, ll: 64, j: 64 };

function convert(conversion: Conversion, take: () => unknown): string | undefined {
  const { letter, size } = conversion;
  if (letter === "%") return "%";
  if (letter === "s") return formatText(conversion, String(take() ?? "(null)"));
  if (letter === "c") return formatText({ ...conversion, precision: undefined }, toCharacter(take()));
  if (letter === "p") return formatText(conversion, `0x${formatC("%x", [take()])}`);
  if (/[feg]/i.test(letter)) return formatFloat(conversion, Number(take()));
  if (!/[diuoxX]/.test(letter)) return undefined;
  const bits = BITS[size] ?? 32;
  const value = toInteger(take());
  return formatInteger(conversion, bits < 32 ? BigInt.asIntN(bits, value) : value, bits);
}

function toInteger(value: unknown): bigint {
  if (typeof value === "bigint") return value;
  const number = Math.trunc(Number(value));
  return Number.isFinite(number) ? BigInt(number) : 0n;
}

function toCharacter(value: unknown): string {
  if (typeof value === "string") return /^./su.exec(value)?.[0] ?? "";
  return decodeText(Uint8Array.of(Number(toInteger(value) & 0xffn)));
}

function signOf(flags: string, isNegative: boolean): string {
  return isNegative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function padNumber({ flags, width, letter }: Conversion, prefix: string, digits: string, takesZeros: boolean): string {
  const text = flags.includes("-")
    ? (prefix + digits).padEnd(width)
    : takesZeros && flags.includes("0")
    ? prefix + digits.padStart(width - prefix.length, "0")
    : (prefix + digits).padStart(width);
  return letter < "a" ? text.toUpperCase() : text;
}

/** The digits of value × 10^power, exact, with a tie going to the even one. `toFixed` rounds ties up. */
function scaledDigits(value: number, power: number): string {
  let denominator = 10n ** BigInt(Math.max(0, -power));
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  const numerator = BigInt(value) * 10n ** BigInt(Math.max(0, power));
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return String(excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient);
}

/** The power of ten of the first digit, once the value is rounded to `precision` more digits. */
function exponentOf(value: number, precision: number): number {
  const exponent = Number(value.toExponential(100).split("e")[1]);
  return scaledDigits(value, precision - exponent).length > precision + 1 ? exponent + 1 : exponent;
}

function withPoint(digits: string, decimals: number): string {
  const padded = digits.padStart(decimals + 1, "0");
  return `${padded.slice(0, padded.length - decimals)}.${padded.slice(padded.length - decimals)}`;
}

function fixed(value: number, precision: number): string {
  return withPoint(scaledDigits(value, precision), precision);
}

function scientific(value: number, precision: number): string {
  const exponent = exponentOf(value, precision);
  const power = `${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
  return `${withPoint(scaledDigits(value, precision - exponent), precision)}e${power}`;
}

function general(value: number, significant: number): string {
  const precision = Math.max(0, significant - 1);
  const exponent = exponentOf(value, precision);
  return exponent < -4 || exponent > precision ? scientific(value, precision) : fixed(value, precision - exponent);
}
