// Writing to the host's standard output and error.
import { toBytes } from "../kernel/text.ts";

export type HostOutput = typeof Deno.stdout | typeof Deno.stderr;

export function writeFully(output: HostOutput | Deno.FsFile, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += output.writeSync(done === 0 ? bytes : bytes.subarray(done));
}

/** Writes rtsh's own words, and says whether it could. */
export function say(output: HostOutput, data: string | Uint8Array): boolean {
  try {
    writeFully(output, toBytes(data));
    return true;
  } catch {
    return false;
  }
}
