// Copies files and trees, for cp and for a move from one mount to another.
import { O_RDONLY, S_IFIFO, S_IFMT, S_IRWXU } from "../../kernel/constants/files.ts";
import { isWithin } from "../../kernel/fs/paths.ts";
import type { Stat } from "../../kernel/fs/stat.ts";
import { printable } from "../../kernel/text.ts";
import { blame, FileError } from "../../shell/command.ts";
import { type Io, O_REPLACE } from "../io.ts";
import { dirName, isFolder, isLink, isRegular, isSameStat, joinPath, statIfAny } from "../paths.ts";

export interface CopyRules {
  readonly isRecursive: boolean;
  readonly followsLinks: boolean;
  /** Whether modes, owners and times are copied too. */
  readonly preserves: boolean;
  /** Whether a file that is in the way is removed, rather than written over. */
  removes(path: string): boolean;
  mayReplace(path: string): boolean | Promise<boolean>;
}

export class Copier {
  constructor(private readonly io: Io, private readonly rules: CopyRules) {}

  async copy(from: string, to: string): Promise<void> {
    const { io: { sys }, rules } = this;
    const source = rules.followsLinks ? sys.stat(from) : sys.lstat(from);
    const isMadeAnew = isLink(source) || (rules.isRecursive && !isRegular(source));
    const target = statIfAny(sys, to, isMadeAnew && !isFolder(source) ? "lstat" : "stat");
    if (isFolder(source) && !rules.isRecursive) throw new FileError(from, "is a folder; copy it with -r");
    if (isSameStat(source, target) || (target && isLink(source) && isSameStat(target, statIfAny(sys, from)))) {
      throw new FileError(from, `is the same file as ${printable(to)}`);
    }
    if (target && isFolder(source) !== isFolder(target)) {
      throw new FileError(to, isFolder(target) ? "Is a directory" : "Not a directory");
    }
    if (target && !isFolder(target) && !await rules.mayReplace(to)) return;
    try {
      if (isFolder(source)) await this.#copyFolder(from, to, source, target);
      else if (isMadeAnew) this.#copySpecial(from, to, source, target);
      else await this.#copyContents(from, to, source, target);
    } catch (error) {
      throw blame(to, error);
    }
  }

  #copyContents(from: string, to: string, source: Stat, target: Stat | undefined): Promise<void> {
    const { io, rules } = this;
    // The source is opened first, so that the target is not lost to one that can't be read.
    return io.withFile(from, O_RDONLY, (input) => {
      if (target && rules.removes(to)) io.sys.unlink(to);
      return io.withFile(to, O_REPLACE, async (output) => {
        await input.copyTo(output);
        if (rules.preserves && isRegular(io.sys.fstat(output.fd))) this.#preserve(output.fd, source);
      }, source.st_mode & 0o777);
    });
  }

  #copySpecial(from: string, to: string, source: Stat, target: Stat | undefined): void {
    const { sys } = this.io;
    if (!isLink(source) && (source.st_mode & S_IFMT) !== S_IFIFO) throw new FileError(from, "a device can't be copied");
    if (target) sys.unlink(to);
    if (isLink(source)) sys.symlink(sys.readlink(from), to);
    else sys.mkfifo(to, source.st_mode);
  }

  async #copyFolder(from: string, to: string, source: Stat, target: Stat | undefined): Promise<void> {
    const { io, io: { sys } } = this;
    if (isWithin(sys.realpath(from), sys.realpath(target ? to : dirName(to)))) {
      throw new FileError(from, "a folder can't be copied into itself");
    }
    // Its owner must be able to fill it, whatever its mode is to be.
    if (!target) sys.mkdir(to, source.st_mode | S_IRWXU);
    for (const name of await io.attempt(from, () => sys.scandir(from)) ?? []) {
      await io.attempt(joinPath(from, name), () => this.copy(joinPath(from, name), joinPath(to, name)));
    }
    if (this.rules.preserves) await io.withFile(to, O_RDONLY, ({ fd }) => this.#preserve(fd, source));
    else if (!target && ~source.st_mode & S_IRWXU) sys.chmod(to, sys.stat(to).st_mode & (source.st_mode | ~S_IRWXU));
  }

  #preserve(fd: number, source: Stat): void {
    const { sys } = this.io;
    const isRoot = sys.geteuid() === 0;
    sys.futimens(fd, [source.st_atim, source.st_mtim]);
    if (isRoot) sys.fchown(fd, source.st_uid, source.st_gid);
    sys.fchmod(fd, source.st_mode & (isRoot ? 0o7777 : 0o1777));
  }
}
