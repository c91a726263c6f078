// Byte counts as people write and read them.
import { shown } from "../../kernel/text.ts";
import { UsageError } from "../../shell/options.ts";

const UNITS: ReadonlyMap<string, number> = new Map(
  Object.entries(
    { "": 1, c: 1, w: 2, b: 512, k: 2 ** 10, K: 2 ** 10, m: 2 ** 20, M: 2 ** 20, g: 2 ** 30, G: 2 ** 30 },
  ).concat(Object.entries({ kB: 1e3, KB: 1e3, MB: 1e6, GB: 1e9, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 })),
);

/** Reads a count such as 512, 0x200, 4k or 1M. */
export function parseSize(what: string, text: string): number {
  const [, digits, unit] = /^(0x[\da-fA-F]+|\d+)([a-zA-Z]*)$/.exec(text) ?? [];
  const size = Number(digits) * (UNITS.get(unit) ?? NaN);
  if (size <= Number.MAX_SAFE_INTEGER) return size;
  throw new UsageError(`${what} must be a count, such as 20, 4k or 1M, not ${shown(text)}`);
}

/** Such as "512", "1.5K" or "20M", rounded up. */
export function formatSize(bytes: number): string {
  let power = 0;
  while (Math.ceil(bytes / 1024 ** power) >= 1024) power++;
  if (power === 0) return String(bytes);
  const tenths = Math.ceil(bytes * 10 / 1024 ** power);
  return (tenths < 100 ? (tenths / 10).toFixed(1) : Math.ceil(tenths / 10)) + " KMGTPE"[power];
}
