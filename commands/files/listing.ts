// How ls lays its entries out: one to a line, in columns, or in RTEMS's long form.
import { SECOND } from "../../board/clock.ts";
import type { Stat } from "../../kernel/fs/stat.ts";
import { groupName, userName } from "../../kernel/fs/users.ts";
import { printable } from "../../kernel/text.ts";
import { inColumns } from "../../kernel/text_width.ts";
import type { Invocation } from "../../shell/command.ts";
import { formatMode } from "../../shell/modes.ts";
import { isFolder, isLink, isRegular } from "../paths.ts";
import { formatSize } from "./sizes.ts";

export interface Entry {
  /** As it is listed. */
  readonly name: string;
  readonly path: string;
  readonly file: Stat;
}

/** A file changed within this many seconds shows its time of day, and any other its year. */
const HALF_A_YEAR = 182 * 86_400;

export class Layout {
  readonly isLong: boolean;
  readonly #isTerminal: boolean;
  readonly #inColumns: boolean;
  readonly #owners = new Map<string, string>();

  constructor(private readonly invocation: Invocation) {
    const { sys, options } = invocation;
    this.isLong = options.has("l") || options.has("n");
    this.#isTerminal = sys.isatty(1);
    this.#inColumns = !options.has("1") && (this.#isTerminal || options.has("C"));
  }

  /** A terminal must not obey a name, while a script needs it as it is. */
  text(name: string): string {
    return this.#isTerminal ? printable(name) : name;
  }

  lines(entries: readonly Entry[]): string[] {
    if (this.isLong) return this.#longLines(entries);
    const cells = entries.map((entry) => this.#inode(entry) + this.#name(entry));
    return this.#inColumns ? inColumns(cells, this.invocation.kernel.files.console.screen.columns) : cells;
  }

  #longLines(entries: readonly Entry[]): string[] {
    const { sys, options } = this.invocation;
    const rows = entries.map(({ file }) => [
      String(file.st_nlink),
      this.#owner(userName, file.st_uid),
      this.#owner(groupName, file.st_gid),
      options.has("h") ? formatSize(file.st_size) : String(file.st_size),
    ]);
    const widths = [0, 1, 2, 3].map((column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
    return entries.map((entry, index) => {
      const [links, user, group, size] = rows[index];
      const name = isLink(entry.file)
        ? `${this.text(entry.name)} -> ${this.text(sys.readlink(entry.path))}`
        : this.#name(entry);
      return `${this.#inode(entry)}${formatMode(entry.file.st_mode)}  ${links.padStart(widths[0])} ` +
        `${user.padEnd(widths[1])}  ${group.padEnd(widths[2])}  ${size.padStart(widths[3])} ${
          this.#date(entry)
        } ${name}`;
    });
  }

  #inode({ file }: Entry): string {
    return this.invocation.options.has("i") ? `${file.st_ino} ` : "";
  }

  #name({ name, file }: Entry): string {
    const { options } = this.invocation;
    if (isFolder(file) && (options.has("F") || options.has("p"))) return `${this.text(name)}/`;
    return this.text(name) + (options.has("F") ? markOf(file) : "");
  }

  #owner(lookUp: typeof userName, id: number): string {
    const { kernel, options } = this.invocation;
    if (options.has("n")) return String(id);
    const key = `${lookUp.name} ${id}`;
    if (!this.#owners.has(key)) this.#owners.set(key, this.text(lookUp(kernel.files, id) ?? String(id)));
    return this.#owners.get(key)!;
  }

  #date({ file: { st_mtim: { tv_sec } } }: Entry): string {
    const age = Number(this.invocation.kernel.core.calendar.now / SECOND) - tv_sec;
    const [, day, month, year, time] = new Date(tv_sec * 1000).toUTCString().split(" ");
    return `${month} ${day.replace(/^0/, " ")} ${Math.abs(age) < HALF_A_YEAR ? time.slice(0, 5) : year.padStart(5)}`;
  }
}

function markOf(file: Stat): string {
  if (isRegular(file)) return file.st_mode & 0o111 ? "*" : "";
  return { l: "@", p: "|", s: "=" }[formatMode(file.st_mode)[0]] ?? "";
}
