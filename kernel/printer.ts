// Output to descriptor 1 that never blocks. What a full pipe or a driver can't take at once waits, in order,
// for the thread's next awaited call.
import { fail } from "./arguments.ts";
import { S_IFIFO, S_IFMT, STDOUT_FILENO } from "./constants/files.ts";
import type { Thread } from "./core/thread.ts";
import { ErrnoError, isErrno } from "./errors.ts";
import type { OpenFile } from "./fs/open_file.ts";
import type { Kernel } from "./kernel.ts";
import { encodeText } from "./text.ts";

const MOST_BACKLOG_BYTES = 64 * 1024 * 1024;

interface Backlog {
  readonly writes: { readonly file: OpenFile; readonly bytes: Uint8Array }[];
  size: number;
}

/** The function gives the number of bytes. */
export function createPrinter({ core, files }: Kernel): (text: string) => number {
  const backlogs = core.threads.local<Backlog | undefined>(() => undefined);

  async function flush(thread: Thread, { writes }: Backlog): Promise<void> {
    backlogs.set(thread, undefined);
    try {
      for (const { file, bytes } of writes) {
        for (let done = 0; done < bytes.length;) {
          done += await core.calls.perform("printf", () => file.write(bytes.subarray(done)));
        }
      }
    } catch (error) {
      // The printf that could have reported a failed write has long returned.
      if (!(error instanceof ErrnoError)) core.threads.failCall(thread, error);
    } finally {
      for (const { file } of writes) file.release();
    }
  }

  function postpone(thread: Thread, file: OpenFile, bytes: Uint8Array): void {
    const backlog = backlogs.peek(thread) ?? { writes: [], size: 0 };
    if (backlog.size > MOST_BACKLOG_BYTES) {
      fail("ENOSPC", "too much is printed without an await for the reader to run in");
    }
    if (backlog.writes.push({ file: file.hold(), bytes }) === 1) {
      core.threads.defer(thread, () => flush(thread, backlog));
    }
    backlog.size += bytes.length;
    backlogs.set(thread, backlog);
  }

  return (text) => {
    const file = files.context.get(STDOUT_FILENO);
    const bytes = encodeText(text);
    const thread = core.interrupts.active ? undefined : core.executing;
    const done = thread && backlogs.peek(thread) ? 0 : writeAtOnce(file, bytes);
    if (thread && done < bytes.length) postpone(thread, file, bytes.subarray(done));
    return bytes.length;
  };
}

function writeAtOnce(file: OpenFile, bytes: Uint8Array): number {
  const { channel } = file;
  // A channel with requests of its own is a user's driver, whose entries may block.
  if (channel.control !== undefined) return 0;
  const isPipe = !channel.isSeekable && (channel.attributes().mode & S_IFMT) === S_IFIFO;
  try {
    return (isPipe && bytes.length > 0 ? channel.write(bytes, 0, false) : file.write(bytes)) as number;
  } catch (error) {
    if (isErrno(error, "EAGAIN")) return 0;
    throw error;
  }
}
