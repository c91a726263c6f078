// Signed 64-bit integers that wrap. Each is a number while that is exact, and a bigint only beyond.

export type Integer = number | bigint;

export function narrow(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
}

/** A few decimal digits with no leading zero, which is what nearly every number is. Otherwise −1. */
export function smallDecimal(text: string): number {
  const { length } = text;
  if (length === 0 || length > 15) return -1;
  let value = 0;
  for (let at = 0; at < length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9 || (value === 0 && at > 0)) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** `String` caches what it makes, and keeping a loop's every count alive doubles the cost of collecting garbage. */
export function toDecimal(value: Integer): string {
  if (typeof value !== "number" || value < 1000) return String(value);
  const low = value % 1000;
  return toDecimal((value - low) / 1000) + (low < 10 ? "00" : low < 100 ? "0" : "") + low;
}

/** Reads a C constant of any size, with a sign and blanks around it. */
export function parseConstant(text: string): bigint | undefined {
  const match = /^([-+]?)(?:0([0-7]{1,99})|(0x[\da-f]{1,99}|[1-9]\d{0,99}|0))$/i.exec(text.trim());
  if (match === null) return undefined;
  const magnitude = BigInt(match[3] ?? `0o${match[2]}`);
  return match[1] === "-" ? -magnitude : magnitude;
}

export function parseInteger(text: string): Integer | undefined {
  const small = smallDecimal(text);
  if (small >= 0) return small;
  const constant = parseConstant(text);
  return constant === undefined ? undefined : narrow(constant);
}

/** The operators that need both their sides. A divisor must not be 0, nor an exponent negative. */
export function calculate(a: Integer, operator: string, b: Integer): Integer {
  const result = typeof a === "number" && typeof b === "number" ? withNumbers(a, operator, b) : NaN;
  return Number.isSafeInteger(result) ? result + 0 : narrow(withBigInts(BigInt(a), operator, BigInt(b)));
}

/** Gives something that is not a safe integer where numbers are not enough. */
function withNumbers(a: number, operator: string, b: number): number {
  // deno-fmt-ignore
  switch (operator) {
    case "+": return a + b;
    case "-": return a - b;
    case "*": return a * b;
    case "/": return (a - a % b) / b;
    case "%": return a % b;
    case "&": return joinHalves(high(a) & high(b), a & b);
    case "|": return joinHalves(high(a) | high(b), a | b);
    case "^": return joinHalves(high(a) ^ high(b), a ^ b);
    case "<<": return a * 2 ** (b & 63);
    case ">>": return Math.floor(a / 2 ** (b & 63));
    case "**": return NaN;
    default: return Number(compare(a, operator, b));
  }
}

function withBigInts(a: bigint, operator: string, b: bigint): bigint {
  // deno-fmt-ignore
  switch (operator) {
    case "+": return a + b;
    case "-": return a - b;
    case "*": return a * b;
    case "/": return a / b;
    case "%": return a % b;
    case "&": return a & b;
    case "|": return a | b;
    case "^": return a ^ b;
    case "<<": return a << (b & 63n);
    case ">>": return a >> (b & 63n);
    case "**": return power(a, b);
    default: return BigInt(compare(a, operator, b));
  }
}

function compare(a: Integer, operator: string, b: Integer): boolean {
  return a === b
    ? operator !== "!=" && operator.endsWith("=")
    : operator === "!=" || operator[0] === (a < b ? "<" : ">");
}

const high = (value: number): number => Math.floor(value / 2 ** 32);
const joinHalves = (upper: number, lower: number): number => upper * 2 ** 32 + (lower >>> 0);

function power(base: bigint, exponent: bigint): bigint {
  let result = 1n;
  for (; exponent > 0n; exponent >>= 1n, base = BigInt.asIntN(64, base * base)) if (exponent & 1n) result *= base;
  return result;
}
