// rm and rmdir.
import { isErrno } from "../../kernel/errors.ts";
import { type CommandSpec, FileError } from "../../shell/command.ts";
import { UsageError } from "../../shell/options.ts";
import { type Io, usingIo } from "../io.ts";
import { baseName, dirName, isFolder, joinPath } from "../paths.ts";

/** Gives whether all of it went. A mount is never emptied: `rm -rf /*` must not reach the host's files. */
export async function removeTree(io: Io, path: string, asks = false): Promise<boolean> {
  const { sys } = io;
  const isTree = isFolder(sys.lstat(path));
  if (isTree && io.mounts.has(sys.realpath(path))) {
    throw new FileError(path, "is a mount point, so it is left as it is; name what is in it to remove that");
  }
  if (asks && !await io.confirm(`remove ${path}`)) return false;
  let isEmpty = true;
  for (const name of isTree ? sys.scandir(path) : []) {
    const inner = joinPath(path, name);
    if (!await io.attempt(inner, () => removeTree(io, inner, asks))) isEmpty = false;
  }
  if (isEmpty) sys[isTree ? "rmdir" : "unlink"](path);
  return isEmpty;
}

async function removeFolder(io: Io, path: string, andParents: boolean): Promise<void> {
  io.sys.rmdir(path);
  const parent = dirName(path);
  if (andParents && parent !== "." && parent !== "/") await io.attempt(parent, () => removeFolder(io, parent, true));
}

export const commands: readonly CommandSpec[] = [
  {
    name: "rm",
    topic: "files",
    summary: "remove files",
    options: {
      r: { help: "remove folders with all that is in them" },
      R: { help: "the same as -r" },
      d: { help: "remove empty folders too" },
      f: { help: "pass over files that don't exist, and never ask" },
      i: { help: "ask before each removal" },
    },
    operands: "[FILE…]",
    details: "It never follows a symbolic link, and never empties a mount point such as / or /host.",
    example: "mkdir -p /tmp/build/out; rm -r /tmp/build",
    run: usingIo((io, { sys, options, operands }) => {
      if (operands.length === 0 && !options.has("f")) throw new UsageError("FILE is missing");
      const choice = options.lastOf("fi")?.[0];
      return io.each(operands, async (path) => {
        if (/^\.\.?$/.test(baseName(path))) throw new FileError(path, '"." and ".." may not be removed');
        try {
          if (isFolder(sys.lstat(path)) && !options.has("r") && !options.has("R")) {
            if (!options.has("d")) throw new FileError(path, "is a folder; remove it with -r");
            if (sys.scandir(path).length > 0) throw new FileError(path, "Directory not empty");
          }
          await removeTree(io, path, choice === "i");
        } catch (error) {
          if (choice !== "f" || !isErrno(error, "ENOENT", "ENOTDIR")) throw error;
        }
      });
    }),
  },
  {
    name: "rmdir",
    topic: "files",
    summary: "remove empty folders",
    options: { p: { help: "then remove each folder that the path names above it" } },
    operands: "FOLDER…",
    completes: "folder",
    example: "mkdir /tmp/empty; rmdir /tmp/empty",
    run: usingIo((io, { options, operands }) => io.each(operands, (path) => removeFolder(io, path, options.has("p")))),
  },
];
