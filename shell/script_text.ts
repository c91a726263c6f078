// A script as it was saved, with CRLF, a byte-order mark or in UTF-16, made into plain text.
import { decodeText } from "../kernel/text.ts";

/** Goes by the byte-order mark, or else by the zeros beside the first two characters. */
export function utf16Encoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && d === 0 && c > 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
}

export function scriptText(source: string | Uint8Array): string {
  if (typeof source === "string") return source.replace(/^\ufeff|\0|\r(?=\n)/g, "");
  const encoding = utf16Encoding(source);
  const text = scriptText(encoding ? new TextDecoder(encoding).decode(source) : decodeText(source));
  return text.includes("\n") ? text.replace(/\r$/, "") : text.replaceAll("\r", "\n");
}
