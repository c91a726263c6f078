// Writing to the host's standard output and error.
import { toBytes } from "../kernel/text.ts";

export type HostOutput = typeof Deno.stdout | typeof Deno.stderr;

export function writeFully(output: HostOutput, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += output.writeSync(done === 0 ? bytes : bytes.subarray(done));
}

/** Writes rtsh's own words. */
export function say(output: HostOutput, data: string | Uint8Array): void {
  try {
    writeFully(output, toBytes(data));
  } catch {
    // There is nowhere left to say that this failed.
  }
}
