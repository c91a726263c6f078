// Keeps the prompt's history in a file of the host.
// The format is for ever: UTF-8, oldest first, an entry a line, and a tab before each further line of an entry.
import { encodeText } from "../kernel/text.ts";
import type { HistoryStore } from "../shell/editor/history.ts";
import { attempt, hostVariable, isPermitted } from "./permitted.ts";
import { writeFully } from "./say.ts";

/** A file that grows past this many bytes is cut to its newest half. */
export const LARGEST_HISTORY_FILE = 1_048_576;
/** An entry of more bytes is not saved. */
export const LONGEST_SAVED_ENTRY = 16_384;

const NEWLINE = 0x0a;
/** How long to wait for another rtsh to finish writing. */
const LOCK_WAIT_MS = 100;

/** The user's history file, if there is a place for one and permission to use it. */
export function hostHistory(): HistoryStore | undefined {
  const path = hostVariable("RTSH_HISTORY") ?? usualPath();
  return path && isPermitted({ name: "read", path }) && isPermitted({ name: "write", path })
    ? historyFile(path)
    : undefined;
}

function usualPath(): string | undefined {
  const home = hostVariable("HOME");
  const given = hostVariable("XDG_STATE_HOME");
  // The XDG rules say to ignore a path that is not absolute.
  const state = given?.startsWith("/") ? given : hostVariable("LOCALAPPDATA") ?? (home && `${home}/.local/state`);
  return state && `${state}/rtsh/history`;
}

export function historyFile(path: string): HistoryStore {
  return {
    load: () => attempt(() => withFile(path, { read: true }, (file) => entriesOf(readText(file)))) ?? [],
    append(entry) {
      const record = encodeText(recordOf(entry));
      if (record.length > LONGEST_SAVED_ENTRY) return;
      const folder = path.replace(/[^/\\]*$/, "");
      if (folder && isPermitted({ name: "write", path: folder })) {
        attempt(() => Deno.mkdirSync(folder, { recursive: true, mode: 0o700 }));
      }
      attempt(() =>
        withFile(path, { read: true, append: true, create: true, mode: 0o600 }, (file) => add(file, record))
      );
    },
  };
}

function withFile<T>(path: string, options: Deno.OpenOptions, use: (file: Deno.FsFile) => T): T | undefined {
  // Opening a pipe or a device could block.
  if (attempt(() => Deno.statSync(path).isFile) === false) return undefined;
  using file = Deno.openSync(path, options);
  return use(file);
}

/** Appending is safe by itself. The lock is for rewriting, which would lose what another rtsh appended meanwhile. */
function add(file: Deno.FsFile, record: Uint8Array): void {
  const giveUpAt = performance.now() + LOCK_WAIT_MS;
  let isLocked: boolean | undefined = false;
  while (isLocked === false && performance.now() < giveUpAt) isLocked = attempt(() => file.tryLockSync(true));
  const { size } = file.statSync();
  if (isLocked !== false && (size + record.length > LARGEST_HISTORY_FILE || encodingOf(file) !== "utf-8")) {
    const kept = encodeText(entriesOf(readText(file, LARGEST_HISTORY_FILE / 2)).map(recordOf).join(""));
    file.truncateSync(0);
    writeFully(file, kept);
  } else if (size > 0 && readAt(file, size - 1, 1)[0] !== NEWLINE) writeFully(file, Uint8Array.of(NEWLINE));
  writeFully(file, record);
}

function recordOf(entry: string): string {
  return `${entry.replaceAll("\n", "\n\t")}\n`;
}

/** An entry that is damaged is left out, with no harm to the others. */
function entriesOf(text: string): string[] {
  return text.replaceAll("\r\n", "\n").split(/\n(?!\t)/).filter((record) =>
    /^\S/.test(record) && !/[\0\ufffd]/.test(record)
  )
    .map((record) => record.replaceAll("\n\t", "\n"));
}

/** The whole lines among the last `most` bytes. */
function readText(file: Deno.FsFile, most = LARGEST_HISTORY_FILE): string {
  const { size } = file.statSync();
  const start = Math.max(size - most + size % 2, 0);
  const text = new TextDecoder(encodingOf(file)).decode(readAt(file, start, size - start));
  return start === 0 ? text : text.replace(/^[^\n]*/, "");
}

/** An editor may have saved it as UTF-16. */
function encodingOf(file: Deno.FsFile): string {
  const mark = readAt(file, 0, 2).toHex();
  return mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
}

function readAt(file: Deno.FsFile, start: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let done = 0;
  file.seekSync(start, Deno.SeekMode.Start);
  for (let count; done < length && (count = file.readSync(bytes.subarray(done)));) done += count;
  return bytes.subarray(0, done);
}
