// Descriptors that lead to the host: a pair of functions, made into an open file.
import { O_RDONLY, O_WRONLY, S_IFCHR, S_IFSOCK } from "../kernel/constants/files.ts";
import { CONSOLE_PATH } from "../kernel/fs/console.ts";
import { type Channel, streamAttributes } from "../kernel/fs/node.ts";
import { OpenFile } from "../kernel/fs/open_file.ts";

/** The access mode keeps the missing direction from ever being called. */
export function hostStream(direction: Pick<Channel, "read"> | Pick<Channel, "write">, isTerminal = false): OpenFile {
  const channel = {
    isSeekable: false,
    terminalPath: isTerminal ? CONSOLE_PATH : undefined,
    attributes: () => streamAttributes((isTerminal ? S_IFCHR : S_IFSOCK) | 0o666),
    ...direction,
  };
  return new OpenFile(channel as Channel, "read" in direction ? O_RDONLY : O_WRONLY);
}

/** Bytes that are given out a buffer at a time. */
export class ByteSource {
  constructor(public unread: Uint8Array = new Uint8Array()) {}

  read(buffer: Uint8Array): number {
    const count = Math.min(buffer.length, this.unread.length);
    buffer.set(this.unread.subarray(0, count));
    this.unread = this.unread.subarray(count);
    return count;
  }
}
