// cd, chdir, pwd and umask.
import { S_IFDIR } from "../../kernel/constants/files.ts";
import { orNothing } from "../../kernel/errors.ts";
import { blame, CommandError } from "../command.ts";
import { formatMode, parseMode } from "../modes.ts";
import type { Options } from "../options.ts";
import type { Builtin, State } from "../state.ts";
import { print } from "../streams.ts";
import { assignOrFail } from "./read.ts";

const topic = "files";

/** The real path of a folder, if it is one. */
function folderAt(sh: State, path: string): string | undefined {
  const place = orNothing(() => sh.runtime.kernel.files.system.locate(path));
  return place?.node?.type === "folder" ? place.path : undefined;
}

/** The folder as it was reached, unless a command has since gone elsewhere without `cd`. */
function logicalFolder(sh: State): string {
  const { folder } = sh.descriptors.context;
  return folderAt(sh, sh.folder) === folder ? sh.folder : folder;
}

/** Takes out "." and "..", without following symbolic links. What comes before a ".." must still be a folder. */
function simplify(sh: State, path: string): string {
  const start = path.startsWith("/") ? "" : logicalFolder(sh);
  const names = start.split("/").filter((name) => name !== "");
  let inherited = names.length;
  for (const name of path.split("/")) {
    if (name === "..") {
      if (names.length > inherited) sh.runtime.kernel.files.system.stat(`/${names.join("/")}/`);
      names.pop();
      inherited = Math.min(inherited, names.length);
    } else if (name !== "" && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}

function searchCdPath(sh: State, path: string): string | undefined {
  if (/^(\/|\.\.?(\/|$))/.test(path)) return undefined;
  const found = sh.variables.get("CDPATH")?.split(":").find((folder) => folderAt(sh, `${folder || "."}/${path}`));
  return found ? `${found}/${path}` : undefined;
}

const isPhysical = (options: Options): boolean => options.given.at(-1)?.[0] === "P";

const cd: Builtin = {
  name: "cd",
  topic,
  summary: "change the shell's folder",
  options: {
    L: { help: "let .. go back the way that was taken, which is the default" },
    P: { help: "follow symbolic links first" },
  },
  operands: "[FOLDER]",
  completes: "folder",
  details: "With no folder it goes to $HOME, and with - to the one before. It looks in the folders of CDPATH too.",
  example: "cd /tmp; pwd",
  run(sh, [operand], options) {
    const variable = operand === "-" ? "OLDPWD" : "HOME";
    const path = operand === undefined || operand === "-" ? sh.variables.get(variable) : operand;
    if (path === undefined) throw new CommandError(`${variable} is not set`);
    const found = searchCdPath(sh, path);
    const old = logicalFolder(sh);
    try {
      const target = isPhysical(options) ? found ?? (path || ".") : simplify(sh, found ?? path);
      sh.runtime.kernel.files.system.changeFolder(target);
      sh.folder = isPhysical(options) ? sh.descriptors.context.folder : target;
    } catch (error) {
      throw blame(path, error);
    }
    assignOrFail(sh, "OLDPWD", old);
    assignOrFail(sh, "PWD", sh.folder);
    return print(sh, operand === "-" || found ? `${sh.folder}\n` : "");
  },
};

/** A mask in letters says what new files may have: the opposite of the number. */
function parseMask(text: string, mask: number): number {
  const mode = parseMode(text, 0)(S_IFDIR | ~mask & 0o777);
  return (/^\d/.test(text) ? mode : ~mode) & 0o777;
}

function symbolic(mask: number): string {
  return formatMode(~mask & 0o777).replace(/.(...)(...)(...)/, "u=$1,g=$2,o=$3").replaceAll("-", "");
}

export const builtins: readonly Builtin[] = [
  cd,
  { ...cd, name: "chdir", summary: "change the shell's folder: RTEMS's name for cd", example: "chdir /dev; pwd" },
  {
    name: "pwd",
    topic,
    summary: "print the shell's folder",
    options: { L: { help: "as it was reached, which is the default" }, P: { help: "with no symbolic links" } },
    example: "pwd",
    run: (sh, _, options) => print(sh, `${isPhysical(options) ? sh.descriptors.context.folder : logicalFolder(sh)}\n`),
  },
  {
    name: "umask",
    topic,
    summary: "print or set the permissions that new files don't get",
    options: { S: { help: "print what they may get, in letters" } },
    operands: "[MASK]",
    completes: "none",
    example: "umask 027; umask -S",
    run(sh, [mask], options) {
      const { context } = sh.descriptors;
      if (mask !== undefined) context.umask = parseMask(mask, context.umask);
      const text = options.has("S") ? symbolic(context.umask) : context.umask.toString(8).padStart(4, "0");
      return print(sh, mask === undefined ? `${text}\n` : "");
    },
  },
];
