// File modes as people write them (755, u+x,go-w) and as ls shows them.
import { S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFMT, S_IFSOCK } from "../kernel/constants/files.ts";
import { shown } from "../kernel/text.ts";
import { CommandError } from "./command.ts";

const WHO: Readonly<Record<string, number>> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const PERMISSIONS: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };
const SHIFTS: Readonly<Record<string, number>> = { u: 6, g: 3, o: 0 };
const TYPE_LETTERS: ReadonlyMap<number, string> = new Map(
  [[S_IFDIR, "d"], [S_IFLNK, "l"], [S_IFCHR, "c"], [S_IFBLK, "b"], [S_IFIFO, "p"], [S_IFSOCK, "s"]],
);

/** Gives a function from a file's whole mode to its new permissions. A clause that names nobody obeys `umask`. */
export function parseMode(text: string, umask: number): (mode: number) => number {
  if (/^0*[0-7]{1,4}$/.test(text)) return () => parseInt(text, 8);
  const clauses = text.split(",");
  if (!clauses.every((clause) => /^[ugoa]*([-+=]([ugo]|[rwxXst]*))+$/.test(clause))) {
    throw new CommandError(`${shown(text)} is not a mode, such as 644 or u+x,go-w`);
  }
  return (mode) => clauses.reduce((mode, clause) => applyClause(mode, clause, umask), mode) & 0o7777;
}

function applyClause(mode: number, clause: string, umask: number): number {
  const [names, ...actions] = clause.split(/([-+=])/);
  const who = [...names].reduce((bits, name) => bits | WHO[name], 0);
  for (let at = 0; at < actions.length; at += 2) {
    const bits = [...actions[at + 1]].reduce((bits, letter) => bits | bitsOf(letter, mode), 0) & (who || ~umask);
    if (actions[at] === "=") mode &= ~(who || WHO.a);
    mode = actions[at] === "-" ? mode & ~bits : mode | bits;
  }
  return mode;
}

function bitsOf(letter: string, mode: number): number {
  if (letter === "X") return (mode & S_IFMT) === S_IFDIR || mode & PERMISSIONS.x ? PERMISSIONS.x : 0;
  return PERMISSIONS[letter] ?? (mode >> SHIFTS[letter] & 7) * 0o111;
}

/** Such as "drwxr-xr-x". */
export function formatMode(mode: number): string {
  const triples = Object.entries(SHIFTS).map(([name, shift]) => {
    const isSpecial = mode & WHO[name] & 0o7000;
    const run = isSpecial ? (name === "o" ? "Tt" : "Ss") : "-x";
    return "-r"[mode >> shift + 2 & 1] + "-w"[mode >> shift + 1 & 1] + run[mode >> shift & 1];
  });
  return (TYPE_LETTERS.get(mode & S_IFMT) ?? "-") + triples.join("");
}
