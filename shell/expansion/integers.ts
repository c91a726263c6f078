// Signed 64-bit integers that wrap. Each is a number while that is exact, and a bigint only beyond.

export type Integer = number | bigint;
export type Operation = (a: Integer, b: Integer) => Integer;

export function narrow(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
}

/** A few decimal digits with no leading zero, which is what nearly every number is. Otherwise −1. */
export function smallDecimal(text: string): number {
  if (text.length === 0 || text.length > 15 || (text.length > 1 && text[0] === "0")) return -1;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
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

/** `small` may give anything that is not a safe integer, and `large` then decides. */
function operation(small: (a: number, b: number) => number, large: (a: bigint, b: bigint) => bigint): Operation {
  return (a, b) => {
    const result = typeof a === "number" && typeof b === "number" ? small(a, b) : NaN;
    return Number.isSafeInteger(result) ? result + 0 : narrow(large(BigInt(a), BigInt(b)));
  };
}

/** Applies a 32-bit operator to each half. */
function bitwise(apply: (a: number, b: number) => number, large: (a: bigint, b: bigint) => bigint): Operation {
  const high = (value: number): number => Math.floor(value / 2 ** 32);
  return operation((a, b) => apply(high(a), high(b)) * 2 ** 32 + (apply(a, b) >>> 0), large);
}

function power(base: bigint, exponent: bigint): bigint {
  let result = 1n;
  for (; exponent > 0n; exponent >>= 1n, base = BigInt.asIntN(64, base * base)) if (exponent & 1n) result *= base;
  return result;
}

/** A divisor must not be 0, nor an exponent negative. A value has only one form, so `===` compares. */
export const OPERATIONS: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  ["+", operation((a, b) => a + b, (a, b) => a + b)],
  ["-", operation((a, b) => a - b, (a, b) => a - b)],
  ["*", operation((a, b) => a * b, (a, b) => a * b)],
  ["/", operation((a, b) => (a - a % b) / b, (a, b) => a / b)],
  ["%", operation((a, b) => a % b, (a, b) => a % b)],
  ["**", operation(() => NaN, power)],
  ["<<", operation((a, b) => a * 2 ** (b & 63), (a, b) => a << (b & 63n))],
  [">>", operation((a, b) => Math.floor(a / 2 ** (b & 63)), (a, b) => a >> (b & 63n))],
  ["&", bitwise((a, b) => a & b, (a, b) => a & b)],
  ["|", bitwise((a, b) => a | b, (a, b) => a | b)],
  ["^", bitwise((a, b) => a ^ b, (a, b) => a ^ b)],
  ["<", (a, b) => Number(a < b)],
  ["<=", (a, b) => Number(a <= b)],
  [">", (a, b) => Number(a > b)],
  [">=", (a, b) => Number(a >= b)],
  ["==", (a, b) => Number(a === b)],
  ["!=", (a, b) => Number(a !== b)],
  [",", (_, b) => b],
]);
