// cd, chdir, pwd and umask.
import { ErrnoError } from "../../kernel/errors.ts";
import { printable, shown } from "../../kernel/text.ts";
import { CommandError } from "../command.ts";
import { type Options, UsageError } from "../options.ts";
import type { Builtin, State } from "../state.ts";
import { print } from "../streams.ts";
import { assignOrFail } from "./read.ts";

const topic = "files";

/** The real path of a folder, if it is one. */
function folderAt(sh: State, path: string): string | undefined {
  try {
    const place = sh.runtime.kernel.files.system.locate(path);
    return place.node?.type === "folder" ? place.path : undefined;
  } catch (error) {
    if (!(error instanceof ErrnoError)) throw error;
  }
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
      throw error instanceof ErrnoError ? new CommandError(`${printable(path.slice(0, 300))}: ${error.reason}`) : error;
    }
    assignOrFail(sh, "OLDPWD", old);
    assignOrFail(sh, "PWD", sh.folder);
    return print(sh, operand === "-" || found ? `${sh.folder}\n` : "");
  },
};

const SHIFTS: Readonly<Record<string, number>> = { u: 6, g: 3, o: 0 };
const RIGHTS: Readonly<Record<string, number>> = { r: 4, w: 2, x: 1, X: 1 };

/** A symbolic mask says what new files may have: the opposite of the number. */
function parseMask(text: string, mask: number): number {
  if (/^0*[0-7]{1,4}$/.test(text)) return parseInt(text, 8) & 0o777;
  let allowed = ~mask & 0o777;
  for (const clause of text.split(",")) {
    const [, who, actions] = /^([ugoa]*)((?:[-+=](?:[ugo]|[rwxX]*))+)$/.exec(clause) ?? [];
    if (actions === undefined) throw new UsageError(`MASK must be like 022 or u=rwx,go=rx, not ${shown(text)}`);
    const affected = [...who || "a"].reduce((bits, letter) => bits | (letter === "a" ? 0o777 : 7 << SHIFTS[letter]), 0);
    for (const [operator, ...letters] of actions.split(/(?=[-+=])/)) {
      const rights = letters.reduce((bits, letter) => bits | (RIGHTS[letter] ?? allowed >> SHIFTS[letter] & 7), 0);
      const bits = rights * 0o111 & affected;
      allowed = operator === "+" ? allowed | bits : operator === "-" ? allowed & ~bits : allowed & ~affected | bits;
    }
  }
  return ~allowed & 0o777;
}

function symbolic(mask: number): string {
  return Object.entries(SHIFTS).map(([who, shift]) =>
    `${who}=${[..."rwx"].filter((right) => !(mask >> shift & RIGHTS[right])).join("")}`
  ).join(",");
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
