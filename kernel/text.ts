// Text to and from bytes without loss, and users' text made safe for a listing.
// A byte that is not valid UTF-8 travels through a string as a lone surrogate, U+DC80 to U+DCFF.

const ENCODER = new TextEncoder();
const STRICT_DECODER = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const STRAY_BYTE_BASE = 0xdc00;
/** How many code points are made into a string at once. */
const CODES_PER_PART = 8192;

const isStray = (code: number): boolean => code >= 0xdc80 && code <= 0xdcff;

/** UTF-8, with each stray byte of `decodeText` put back. */
export function encodeText(text: string): Uint8Array {
  if (text.isWellFormed()) return ENCODER.encode(text);
  // A stray byte is first encoded as U+FFFD, whose three bytes it then takes the place of.
  const bytes = ENCODER.encode(text);
  let length = 0;
  for (let at = 0, from = 0; at < text.length; at++) {
    const code = text.codePointAt(at)!;
    const end = from + (code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4);
    if (isStray(code)) bytes[length++] = code - STRAY_BYTE_BASE;
    else while (from < end) bytes[length++] = bytes[from++];
    from = end;
    if (code >= 0x10000) at++;
  }
  return bytes.slice(0, length);
}

/** Reads UTF-8 so that `encodeText` gives the same bytes again, whatever they are. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return STRICT_DECODER.decode(bytes);
  } catch {
    return decodeWithStrays(bytes);
  }
}

function decodeWithStrays(bytes: Uint8Array): string {
  const parts: string[] = [];
  const codes: number[] = [];
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    let code = length === 0 ? STRAY_BYTE_BASE + bytes[at] : length === 1 ? bytes[at] : bytes[at] & 0x7f >> length;
    for (let next = 1; next < length; next++) code = code << 6 | bytes[at + next] & 0x3f;
    at += length || 1;
    if (codes.push(code) === CODES_PER_PART) parts.push(String.fromCodePoint(...codes.splice(0)));
  }
  return parts.join("") + String.fromCodePoint(...codes);
}

/** The length of the valid UTF-8 sequence that starts at `at`, or 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The second byte's range rules out overlong forms, surrogates and code points past U+10FFFF.
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[at + 1] >= lowest && bytes[at + 1] <= highest)) return 0;
  for (let next = 2; next < length; next++) if ((bytes[at + next] & 0xc0) !== 0x80) return 0;
  return length;
}

export function toBytes(data: string | Uint8Array): Uint8Array {
  return typeof data === "string" ? encodeText(data) : data;
}

export function concatBytes(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((total, chunk) => total + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** Spells out control characters, so that a name can't move the cursor or break a line. */
export function printable(text: string): string {
  // Ranges, since the first use of a Unicode property takes a millisecond of every start.
  // deno-lint-ignore no-control-regex
  return text.replace(/[\0-\x1f\x7f-\x9f\ud800-\udfff\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    const isByte = code < 0x100 || isStray(code);
    return isByte ? `\\x${(code & 0xff).toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

/** A caller's wrong argument, as a message shows it. */
export function shown(value: unknown): string {
  if (typeof value === "string") return `"${printable(value.length > 80 ? `${value.slice(0, 80)}…` : value)}"`;
  if (typeof value === "function") return "a function";
  if (value instanceof Promise) return "a promise (is an await missing?)";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
