// mkdir, mkfifo, touch and chmod: making files, and setting their modes and times.
import { O_CREAT, O_WRONLY, S_IFDIR } from "../../kernel/constants/files.ts";
import { isErrno } from "../../kernel/errors.ts";
import type { System } from "../../kernel/system.ts";
import { shown } from "../../kernel/text.ts";
import { blame, CommandError, type CommandSpec } from "../../shell/command.ts";
import { parseMode } from "../../shell/modes.ts";
import type { Options } from "../../shell/options.ts";
import { type Io, usingIo } from "../io.ts";
import { dirName, isFolder, isLink, joinPath, statIfAny } from "../paths.ts";

function umaskOf(sys: System): number {
  const mask = sys.umask(0);
  sys.umask(mask);
  return mask;
}

/** What -m makes of the mode that a new file would have with no umask. */
function modeOption(sys: System, options: Options, usual: number): number | undefined {
  const text = options.value("m");
  return text === undefined ? undefined : parseMode(text, umaskOf(sys))(usual);
}

/** Each gets what its owner needs to make the next, whatever the umask. */
function makeParents(sys: System, path: string): void {
  const parent = dirName(path);
  if (parent === path || statIfAny(sys, parent)) return;
  makeParents(sys, parent);
  if (statIfAny(sys, parent)) return;
  sys.mkdir(parent, 0o777);
  if (umaskOf(sys) & 0o300) sys.chmod(parent, sys.stat(parent).st_mode | 0o300);
}

async function changeMode(io: Io, path: string, change: (mode: number) => number, isRecursive: boolean): Promise<void> {
  const { sys } = io;
  const file = sys.stat(path);
  await io.attempt(path, () => sys.chmod(path, change(file.st_mode)));
  if (!isRecursive || !isFolder(file)) return;
  const inner = sys.scandir(path).map((name) => joinPath(path, name));
  await io.each(inner, (path) => isLink(sys.lstat(path)) || changeMode(io, path, change, true));
}

/** Reads -t's [[CC]YY]MMDDhhmm[.ss] or -d's YYYY-MM-DD[ hh:mm[:ss]], in UTC, and gives seconds since 1970. */
function parseStamp(letter: string, text: string, thisYear: number): number {
  const form = letter === "t"
    ? /^(\d\d|\d{4})?(\d\d)(\d\d)(\d\d)(\d\d)(?:\.(\d\d))?$/
    : /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?)?Z?$/;
  const [, given = String(thisYear), month, day, hour = "00", minute = "00", second = "00"] = form.exec(text) ?? [];
  const year = given.length === 2 ? (given < "69" ? "20" : "19") + given : given;
  const stamp = `${year}-${month}-${day}T${hour}:${minute}:${second}.000Z`;
  if (new Date(stamp).toJSON() === stamp) return Date.parse(stamp) / 1000;
  throw new CommandError(
    `${shown(text)} is not a time, such as ${letter === "t" ? "199412312359" : "1994-12-31T23:59:00"}`,
  );
}

function timesOption(sys: System, options: Options, now: Date): { actime: number; modtime: number } | null {
  const [letter, text] = options.lastOf("rtd") ?? [];
  if (letter === undefined) return null;
  if (letter !== "r") {
    const time = parseStamp(letter, text!, now.getUTCFullYear());
    return { actime: time, modtime: time };
  }
  try {
    const { st_atim, st_mtim } = sys.stat(text!);
    return { actime: st_atim.tv_sec, modtime: st_mtim.tv_sec };
  } catch (error) {
    throw blame(text!, error);
  }
}

const MODE = { value: "MODE", help: "give it this mode, in chmod's form", completes: "none" } as const;

export const commands: readonly CommandSpec[] = [
  {
    name: "mkdir",
    topic: "files",
    summary: "make folders",
    options: { p: { help: "make missing parents too, and accept a folder that exists" }, m: MODE },
    operands: "FOLDER…",
    completes: "folder",
    example: "mkdir -p /data/logs",
    run: usingIo((io, { sys, options, operands }) => {
      const mode = modeOption(sys, options, S_IFDIR | 0o777);
      return io.each(operands, (path) => {
        if (options.has("p")) makeParents(sys, path);
        if (options.has("p") && isFolder(statIfAny(sys, path))) return;
        sys.mkdir(path, mode ?? 0o777);
        if (mode !== undefined) sys.chmod(path, mode);
      });
    }),
  },
  {
    name: "mkfifo",
    topic: "files",
    summary: "make named pipes",
    options: { m: MODE },
    operands: "PATH…",
    example: "mkfifo /tmp/events; echo ready > /tmp/events & cat /tmp/events",
    run: usingIo((io, { sys, options, operands }) => {
      const mode = modeOption(sys, options, 0o666);
      return io.each(operands, (path) => {
        sys.mkfifo(path, 0o666);
        if (mode !== undefined) sys.chmod(path, mode);
      });
    }),
  },
  {
    name: "touch",
    topic: "files",
    summary: "set files' times to now, making those that are missing",
    options: {
      c: { help: "make no file" },
      a: { help: "set only the access time" },
      m: { help: "set only the modification time" },
      r: { value: "FILE", help: "use this file's times, to the second" },
      t: { value: "TIME", help: "use this time: [[CC]YY]MMDDhhmm[.ss]", completes: "none" },
      d: { value: "DATE", help: "use this time: YYYY-MM-DD[Thh:mm[:ss]]", completes: "none" },
    },
    operands: "FILE…",
    example: "touch /tmp/started",
    run: usingIo((io, { sys, kernel, options, operands }) => {
      const times = timesOption(sys, options, new Date(Number(kernel.core.calendar.now / 1_000_000n)));
      return io.each(operands, async (path) => {
        if (!options.has("c") && !statIfAny(sys, path)) await io.withFile(path, O_WRONLY | O_CREAT, () => {});
        try {
          const old = sys.stat(path);
          sys.utime(path, times);
          if (options.has("a") === options.has("m")) return;
          const set = sys.stat(path);
          const [accessed, modified] = options.has("a") ? [set, old] : [old, set];
          sys.utime(path, { actime: accessed.st_atim.tv_sec, modtime: modified.st_mtim.tv_sec });
        } catch (error) {
          if (!isErrno(error, "ENOENT")) throw error;
        }
      });
    }),
  },
  {
    name: "chmod",
    topic: "files",
    summary: "set files' permissions",
    options: { R: { help: "and those of all that is in each folder, passing over symbolic links" } },
    operands: "MODE FILE…",
    normalize(args) {
      // In `chmod -x FILE`, the mode looks like an option.
      const at = args.findIndex((word) => word !== "-R");
      if (!/^-[rwxXstugo]/.test(args[at] ?? "")) return args;
      return [...args.slice(0, at), "--", ...args.slice(at).filter((word, index) => index !== 1 || word !== "--")];
    },
    details: "MODE is octal, such as 644, or clauses joined by commas, such as u+x,go-w: who (ugoa), " +
      "an operator (+ - =) and permissions (rwxXst, or one of ugo to copy).",
    example: "touch /tmp/run; chmod u+x,o-r /tmp/run; ls -l /tmp/run",
    run: usingIo((io, { sys, options, operands: [mode, ...paths] }) => {
      const change = parseMode(mode, umaskOf(sys));
      return io.each(paths, (path) => changeMode(io, path, change, options.has("R")));
    }),
  },
];
