// Open files that have no name and lead only to a function: the host's streams, here-documents and captured output.
import { O_RDONLY, O_WRONLY, S_IFCHR, S_IFIFO } from "../constants/files.ts";
import { CONSOLE_PATH } from "./console.ts";
import { type Channel, streamAttributes } from "./node.ts";
import { OpenFile } from "./open_file.ts";

type Direction = Pick<Channel, "read" | "close"> | Pick<Channel, "write" | "close">;

/** The access mode keeps the missing direction from ever being called. */
export function oneWayFile(direction: Direction, isTerminal = false): OpenFile {
  const channel = {
    isSeekable: false,
    terminalPath: isTerminal ? CONSOLE_PATH : undefined,
    attributes: () => streamAttributes((isTerminal ? S_IFCHR : S_IFIFO) | 0o666),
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
