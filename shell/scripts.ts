// Scripts on the board: finding one by its path or through PATH, and running it in a shell of its own.
import { S_IFMT, S_IFREG, X_OK } from "../kernel/constants/files.ts";
import { ErrnoError, orNothing } from "../kernel/errors.ts";
import { nearest } from "../kernel/suggest.ts";
import { printable } from "../kernel/text.ts";
import { checkLength } from "./errors.ts";
import { Positionals } from "./positionals.ts";
import { scriptText, utf16Encoding } from "./script_text.ts";
import type { State } from "./state.ts";
import { warn } from "./streams.ts";
import { runSubshell } from "./subshells.ts";

export const NOT_FOUND = 127;
const NOT_EXECUTABLE = 126;

/** The first regular file of that name in PATH that may be used as `wanted`. A name with a slash is not searched for. */
export function findFile(sh: State, name: string, wanted: number): string | undefined {
  const { system, credentials } = sh.runtime.kernel.files;
  const folders = (sh.variables.get("PATH") ?? "").split(":");
  const paths = name.includes("/") ? [name] : folders.map((folder) => `${(folder || ".").replace(/\/$/, "")}/${name}`);
  return paths.find((path) => {
    const file = orNothing(() => system.stat(path));
    return file !== undefined && (file.mode & S_IFMT) === S_IFREG && credentials.permits(file, wanted);
  });
}

/** Fails with ENOEXEC for a file that is not text. */
export function readScript(sh: State, path: string): string {
  const { system } = sh.runtime.kernel.files;
  const { size, mode } = system.stat(path);
  checkLength(size);
  if (path === "/dev/null" && (mode & S_IFMT) !== S_IFREG) return "";
  const bytes = system.readFile(path);
  const firstLine = bytes.subarray(0, bytes.indexOf(0x0a) + 1 || bytes.length);
  if (firstLine.includes(0) && !utf16Encoding(bytes)) throw new ErrnoError("ENOEXEC", "not a shell script");
  return scriptText(bytes);
}

/** Runs a command that is neither the shell's nor the table's. */
export function runScriptFile(sh: State, name: string, args: readonly string[]): Promise<number> {
  const path = name.includes("/") ? name : findFile(sh, name, X_OK) ?? findFile(sh, name, 0);
  const refuse = async (problem: string, status: number): Promise<number> => {
    await warn(sh, `${sh.where}${printable(name.slice(0, 300))}: ${problem}`);
    return status;
  };
  if (path === undefined) return refuse(`command not found${suggestion(sh, name)}`, NOT_FOUND);
  let text: string;
  try {
    const { system } = sh.runtime.kernel.files;
    system.require(system.locate(path), X_OK);
    text = readScript(sh, path);
  } catch (error) {
    if (!(error instanceof ErrnoError)) throw error;
    if (error.code === "ENOENT" || error.code === "ENOTDIR") return refuse("not found", NOT_FOUND);
    return refuse(error.reason + (error.code === "EACCES" ? "; chmod +x lets a script run" : ""), NOT_EXECUTABLE);
  }
  const [, interpreter = "sh", flags = ""] =
    /^#![ \t]*(?:\S*\/env[ \t]+)?(\S+)(?:[ \t]+-([aCefux]+)$)?/m.exec(text.startsWith("#!") ? text : "") ?? [];
  if (!interpreter.endsWith("sh")) {
    return refuse(`needs ${printable(interpreter)}, and the board has only sh`, NOT_EXECUTABLE);
  }
  return runAsScript(sh, { file: path, text, name: path, args, flags });
}

/** Runs text in a new shell, which has only the exported variables. `flags` are letters or names for `set`. */
export function runAsScript(
  parent: State,
  { file, text, name, args, flags }: {
    file: string;
    text: string;
    name: string;
    args: readonly string[];
    flags: Iterable<string>;
  },
): Promise<number> {
  return runSubshell(parent, (sh) => {
    sh.name = name;
    sh.args = new Positionals(args);
    sh.setDefaults();
    for (const flag of flags) sh.setOption(flag, true);
    return sh.runtime.interpret(sh, { file: printable(file), text }, false);
  }, "script");
}

function suggestion(sh: State, name: string): string {
  if (name !== "" && findFile(sh, `./${name}`, X_OK) !== undefined) return `; did you mean ./${printable(name)}?`;
  if (name === "[[") return '; POSIX sh has "[" and "case"';
  const meant = nearest(name, sh.commandNames().filter((known) => /^\w\w/.test(known)));
  return meant === undefined || name.length < 2 ? "" : `; did you mean ${printable(meant)}?`;
}
