// User and group names, from /etc/passwd and /etc/group.
import { ErrnoError } from "../errors.ts";
import { decodeText } from "../text.ts";
import type { Files } from "./files.ts";

const FIRST_LINES = { "/etc/passwd": "root::0:0::::\n", "/etc/group": "root::0:\n" } as const;
type Database = keyof typeof FIRST_LINES;

export function userName(files: Files, uid: number): string | undefined {
  return entries(files, "/etc/passwd").find(({ id }) => id === uid)?.name;
}

export function groupName(files: Files, gid: number): string | undefined {
  return entries(files, "/etc/group").find(({ id }) => id === gid)?.name;
}

export function userId(files: Files, user: string): number | undefined {
  return entries(files, "/etc/passwd").find(({ name }) => name === user)?.id;
}

export function groupId(files: Files, group: string): number | undefined {
  return entries(files, "/etc/group").find(({ name }) => name === group)?.id;
}

/** Makes whichever of the two files is missing, as the first look-up does. */
export function ensureUserFiles({ system, credentials }: Files): void {
  credentials.asRoot(() => {
    system.makeFolders("/etc");
    for (const [path, line] of Object.entries(FIRST_LINES)) {
      if (system.locate(path).node === undefined) system.writeFile(path, line, 0o600);
    }
  });
}

function entries(files: Files, database: Database): { name: string; id: number }[] {
  let text: string = FIRST_LINES[database];
  try {
    ensureUserFiles(files);
    text = decodeText(files.credentials.asRoot(() => files.system.readFile(database)));
  } catch (error) {
    // A look-up never fails: with a full disk or a folder in the file's place, root is the only name.
    if (!(error instanceof ErrnoError)) throw error;
  }
  return text.split(/\r\n?|\n/).flatMap((line) => {
    const [name, , id] = line.trim().split(":");
    return /^\d+$/.test(id ?? "") && !name.startsWith("#") ? [{ name, id: Number(id) }] : [];
  });
}
