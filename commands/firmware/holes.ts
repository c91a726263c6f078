// Writes a hole to a descriptor that someone else has opened. It may be a pipe, or a file that is appended to or
// overwritten, and whoever writes next must find it just after the hole. In a file, the hole takes no room.
import { CHUNK_BYTES } from "../../board/firmware/reader.ts";
import { PAGE_SIZE } from "../../board/memory.ts";
import { SEEK_END } from "../../kernel/constants/files.ts";
import { orNothing } from "../../kernel/errors.ts";
import { writeAll } from "../../shell/command.ts";
import { isRegular } from "../paths.ts";
import type { ToolCalls } from "./workplace.ts";

const ZEROS = new Uint8Array(CHUNK_BYTES);

/** `onProgress` is told now and then how much is left. */
export async function writeHole(
  sys: ToolCalls,
  fd: number,
  length: number,
  onProgress: (left: number) => Promise<void>,
): Promise<void> {
  let left = length;
  const put = async (most: number): Promise<void> => {
    const zeros = ZEROS.subarray(0, Math.min(most, left));
    await writeAll(sys, fd, zeros);
    left -= zeros.length;
  };
  const size = (): number => sys.fstat(fd).st_size;
  const resize = (to: number): boolean => orNothing(() => (sys.ftruncate(fd, to), true)) ?? false;

  let start: number | undefined;
  if (length > PAGE_SIZE && isRegular(orNothing(() => sys.fstat(fd)))) {
    // Only a write shows whether writes land at the file's end.
    const oldSize = size();
    await put(1);
    const end = oldSize + length;
    if (size() === oldSize + 1 && resize(end - 1)) {
      orNothing(() => sys.lseek(fd, 0, SEEK_END));
      await put(1);
      if (size() === end) return;
      start = oldSize;
    }
  }
  while (left > 0) {
    await put(ZEROS.length);
    // Where there is no seek, only writing moves the offset on. The room can still be given back.
    if (start !== undefined) resize(start);
    await onProgress(left);
  }
  if (start !== undefined) resize(start + length);
}
