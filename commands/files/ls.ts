// ls and dir: which files are listed, and in what order.
import type { CommandSpec, Invocation } from "../../shell/command.ts";
import { type Io, usingIo } from "../io.ts";
import { isFolder, joinPath, statIfAny } from "../paths.ts";
import { byteString } from "../stream.ts";
import { type Entry, Layout } from "./listing.ts";

class Lister {
  readonly #layout: Layout;
  #hasPrinted = false;

  constructor(private readonly io: Io, private readonly invocation: Invocation) {
    this.#layout = new Layout(invocation);
  }

  async list(operands: readonly string[]): Promise<void> {
    const { sys, options } = this.invocation;
    // An operand that links to a folder stands for the folder, unless it is the link that is asked about.
    const opensLinks = !this.#layout.isLong && !options.has("d") && !options.has("F");
    const entries: Entry[] = [];
    await this.io.each(operands, (path) => {
      const target = opensLinks ? statIfAny(sys, path) : undefined;
      entries.push(isFolder(target) ? { name: path, path, file: target! } : this.#entry(path, path));
    });
    const isOpened = ({ file }: Entry): boolean => isFolder(file) && !options.has("d");
    const sorted = this.#sorted(entries);
    await this.#print(this.#layout.lines(sorted.filter((entry) => !isOpened(entry))));
    for (const { path } of sorted.filter(isOpened)) {
      await this.#listFolder(path, operands.length > 1 || options.has("R"));
    }
  }

  async #listFolder(folder: string, hasHeading: boolean): Promise<void> {
    const { io, invocation: { sys, options } } = this;
    const names = await io.attempt(folder, () => sys.scandir(folder));
    if (names === undefined) return;
    const shown = options.has("a")
      ? [".", "..", ...names]
      : names.filter((name) => options.has("A") || name[0] !== ".");
    const entries: Entry[] = [];
    for (const name of shown) {
      const path = joinPath(folder, name);
      await io.attempt(path, () => entries.push(this.#entry(name, path)));
    }
    const sorted = this.#sorted(entries);
    const kibibytes = Math.floor(entries.reduce((total, { file }) => total + file.st_size, 0) / 1024);
    await this.#print([
      ...hasHeading ? [`${this.#hasPrinted ? "\n" : ""}${this.#layout.text(folder)}:`] : [],
      ...this.#layout.isLong ? [`total ${kibibytes}`] : [],
      ...this.#layout.lines(sorted),
    ]);
    for (const { name, path } of options.has("R") ? sorted.filter(({ file }) => isFolder(file)) : []) {
      if (name !== "." && name !== ".." && isFolder(statIfAny(sys, path, "lstat"))) await this.#listFolder(path, true);
    }
  }

  #entry(name: string, path: string): Entry {
    const { sys, options } = this.invocation;
    return { name, path, file: options.has("L") ? sys.stat(path) : sys.lstat(path) };
  }

  #sorted(entries: readonly Entry[]): Entry[] {
    const { options } = this.invocation;
    const order = options.lastOf("tS")?.[0];
    const compare = ({ file: a }: Entry, { file: b }: Entry): number => {
      if (order === "t") return b.st_mtim.tv_sec - a.st_mtim.tv_sec || b.st_mtim.tv_nsec - a.st_mtim.tv_nsec;
      return order === "S" ? b.st_size - a.st_size : 0;
    };
    const sorted = entries.map((entry) => ({ ...entry, key: byteString(entry.name) }))
      .sort((a, b) => compare(a, b) || (a.key < b.key ? -1 : 1));
    return options.has("r") ? sorted.reverse() : sorted;
  }

  async #print(lines: readonly string[]): Promise<void> {
    this.#hasPrinted ||= lines.length > 0;
    await this.io.stdout.writeLines(lines.map((line) => byteString(line)));
  }
}

const ls: CommandSpec = {
  name: "ls",
  topic: "files",
  summary: "list files",
  options: {
    1: { help: "one to a line, as when the output is not a terminal" },
    C: { help: "in columns, as on a terminal" },
    a: { help: "include names that start with a dot" },
    A: { help: "like -a, without . and .." },
    d: { help: "list a folder itself, not what is in it" },
    l: { help: "show mode, links, owner, group, size and time" },
    n: { help: "like -l, with numbers for owner and group" },
    h: { help: "with -l, show sizes such as 1.5M" },
    i: { help: "show inode numbers" },
    F: { help: "mark folders /, programs *, links @ and pipes |" },
    p: { help: "mark folders /" },
    L: { help: "tell about what symbolic links lead to" },
    R: { help: "list the folders inside too" },
    t: { help: "newest first" },
    S: { help: "largest first" },
    r: { help: "reverse the order" },
  },
  operands: "[PATH…]",
  details: "Names are in the order of their bytes. Times are in UTC, and the total of -l is in whole KiB.",
  example: "ls -l /etc",
  run: usingIo((io, invocation) =>
    new Lister(io, invocation).list(invocation.operands.length > 0 ? invocation.operands : ["."])
  ),
};

export const commands: readonly CommandSpec[] = [
  ls,
  { ...ls, name: "dir", summary: "list files, under RTEMS's name for ls", example: "dir /dev" },
];
