// cp, mv and ln: the commands that take sources and a target.
import { W_OK } from "../../kernel/constants/files.ts";
import { isErrno } from "../../kernel/errors.ts";
import { printable } from "../../kernel/text.ts";
import { blame, type CommandSpec, FileError } from "../../shell/command.ts";
import type { Options } from "../../shell/options.ts";
import { type Io, usingIo } from "../io.ts";
import { baseName, dirName, isFolder, isLink, isSameStat, joinPath, statIfAny } from "../paths.ts";
import { Copier } from "./copier.ts";
import { removeTree } from "./remove.ts";

/** The last operand is the new name, or a folder in which each source keeps its own. */
function eachPair(
  io: Io,
  operands: readonly string[],
  work: (from: string, to: string) => unknown,
  call: "stat" | "lstat" = "stat",
): Promise<void> {
  const target = operands.at(-1)!;
  const isInto = isFolder(statIfAny(io.sys, target, call));
  if (!isInto && operands.length > 2) throw new FileError(target, "the target of several files must be a folder");
  const nameIn = (from: string): string => joinPath(target, baseName(from) === ".." ? "." : baseName(from));
  return io.each(operands.slice(0, -1), (from) => work(from, isInto ? nameIn(from) : target));
}

/** Of the options among `letters`, the last one given decides. */
function mayReplace(io: Io, options: Options, letters: string, path: string): boolean | Promise<boolean> {
  const choice = options.lastOf(letters)?.[0];
  return choice === "i" ? io.confirm(`replace ${path}`) : choice !== "n";
}

function isWritable({ sys }: Io, path: string): boolean {
  try {
    sys.access(path, W_OK);
    return true;
  } catch (error) {
    if (isErrno(error, "EACCES")) return false;
    throw error;
  }
}

async function move(io: Io, options: Options, from: string, to: string): Promise<void> {
  const { sys } = io;
  const source = sys.lstat(from);
  const target = statIfAny(sys, to, "lstat");
  if (target && !await mayReplace(io, options, "fin", to)) return;
  if (target && (isSameStat(source, target) || isSameStat(target, statIfAny(sys, from)))) {
    throw new FileError(from, `is the same file as ${printable(to)}`);
  }
  try {
    return sys.rename(from, to);
  } catch (error) {
    if (!isErrno(error, "EXDEV")) throw blame(`${from} to ${to}`, error);
  }
  if (isFolder(source) && isFolder(target) && sys.scandir(to).length > 0) {
    throw new FileError(to, "Directory not empty");
  }
  if (isLink(target) && !isFolder(source)) sys.unlink(to);
  const { failures } = io;
  const rules = {
    isRecursive: true,
    followsLinks: false,
    preserves: true,
    removes: () => true,
    mayReplace: () => true,
  };
  await new Copier(io, rules).copy(from, to);
  // The source goes only once all of it has arrived.
  if (io.failures === failures) await removeTree(io, from);
}

function link(io: Io, options: Options, from: string, to: string): void {
  const { sys } = io;
  const isSymbolic = options.has("s");
  if (!isSymbolic && isFolder(sys.lstat(from))) throw new FileError(from, "a folder can't have a hard link; use -s");
  try {
    const target = options.has("f") ? statIfAny(sys, to, "lstat") : undefined;
    if (target) {
      const source = isSymbolic && !from.startsWith("/") ? joinPath(dirName(to), from) : from;
      const isSame = isSameStat(target, statIfAny(sys, source, "lstat"));
      if (isSame && target.st_nlink === 1) throw new FileError(from, `is the same file as ${printable(to)}`);
      if (isSame && !isSymbolic) return;
      sys.unlink(to);
    }
    if (isSymbolic) sys.symlink(from, to);
    else sys.link(from, to);
  } catch (error) {
    throw blame(to, error);
  }
}

const ASK = { help: "ask before replacing a file" };
const KEEP = { help: "never replace a file" };

export const commands: readonly CommandSpec[] = [
  {
    name: "cp",
    topic: "files",
    summary: "copy files",
    options: {
      r: { help: "copy folders with all that is in them, and symbolic links as links" },
      R: { help: "the same as -r" },
      p: { help: "keep modes, owners and times" },
      a: { help: "the same as -rp" },
      P: { help: "copy symbolic links as links" },
      L: { help: "copy what symbolic links lead to" },
      f: { help: "remove a target that can't be written" },
      i: ASK,
      n: KEEP,
    },
    operands: "SOURCE… TARGET",
    details: "If TARGET is a folder, each SOURCE is copied into it.",
    example: "mkdir /tmp/logs; echo ok > /tmp/logs/boot; cp -r /tmp/logs /tmp/saved",
    run: usingIo((io, { options, operands }) => {
      const isRecursive = options.has("r") || options.has("R") || options.has("a");
      const copier = new Copier(io, {
        isRecursive,
        followsLinks: options.has("L") || !(isRecursive || options.has("P")),
        preserves: options.has("p") || options.has("a"),
        removes: (path) => options.has("f") && !isWritable(io, path),
        mayReplace: (path) => mayReplace(io, options, "in", path),
      });
      return eachPair(io, operands, (from, to) => copier.copy(from, to));
    }),
  },
  {
    name: "mv",
    topic: "files",
    summary: "move or rename files",
    options: { f: { help: "replace without asking, as is the default" }, i: ASK, n: KEEP },
    operands: "SOURCE… TARGET",
    details: "If TARGET is a folder, each SOURCE is moved into it. From one mount to another it copies, and " +
      "removes SOURCE only if all of it was copied.",
    example: "echo ok > /tmp/log; mv /tmp/log /tmp/log.1",
    run: usingIo((io, { options, operands }) => eachPair(io, operands, (from, to) => move(io, options, from, to))),
  },
  {
    name: "ln",
    topic: "files",
    summary: "give a file another name",
    options: {
      s: { help: "make a symbolic link instead of a hard one" },
      f: { help: "remove what has the new name" },
      n: { help: "don't take a symbolic link to a folder for that folder" },
    },
    operands: "SOURCE… [TARGET]",
    details:
      "If TARGET is a folder, each link is made in it. With one operand, the link is made in the current folder.",
    example: "echo v2 > /tmp/app-2; ln -sf app-2 /tmp/app; cat /tmp/app",
    run: usingIo((io, { options, operands }) =>
      eachPair(
        io,
        operands.length === 1 ? [operands[0], "."] : operands,
        (from, to) => link(io, options, from, to),
        options.has("n") ? "lstat" : "stat",
      )
    ),
  },
];
