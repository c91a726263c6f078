// mount, unmount and df.
import { RTEMS_FILESYSTEM_READ_ONLY, RTEMS_FILESYSTEM_READ_WRITE } from "../../kernel/constants/files.ts";
import { isWithin } from "../../kernel/fs/paths.ts";
import { printable, shown } from "../../kernel/text.ts";
import { CommandError, type CommandSpec } from "../../shell/command.ts";
import { UsageError } from "../../shell/options.ts";
import { type Io, usingIo } from "../io.ts";
import { formatSize } from "./sizes.ts";

function mountPointOf({ sys, mounts }: Io, path: string): string {
  const real = sys.realpath(path);
  return [...mounts.keys()].filter((point) => isWithin(point, real)).sort((a, b) => b.length - a.length)[0];
}

function usageRow(io: Io, point: string, format: (bytes: number) => string): string {
  const { f_frsize, f_blocks, f_bfree, f_bavail } = io.sys.statvfs(point);
  const used = f_blocks - f_bfree;
  const [size, taken, free] = [f_blocks, used, f_bavail].map((blocks) => format(blocks * f_frsize));
  const percent = f_blocks === 0 ? "-" : `${Math.ceil(100 * used / f_blocks)}%`;
  const figures = [size.padStart(13), taken.padStart(11), free.padStart(11), percent.padStart(10)];
  return `${io.mounts.get(point)!.type.padEnd(10)} ${figures.join(" ")}     ${printable(point)}`;
}

export const commands: readonly CommandSpec[] = [
  {
    name: "mount",
    topic: "files",
    summary: "list the mounts, or mount an empty in-memory file system",
    options: {
      r: { help: "make it read-only" },
      L: { help: "list the types that can be mounted" },
      t: { value: "TYPE", help: "its type, which must be imfs", completes: ["imfs"] },
    },
    operands: "[[SOURCE] FOLDER]",
    completes: "folder",
    details: "A host folder can be mounted only from the host's side: with --mount, or the mounts option of boot().",
    example: "mkdir /ram; mount -t imfs /ram; mount",
    run: usingIo(async (io, { sys, options, operands, print }) => {
      if (options.has("L")) return print("File systems: imfs");
      if (operands.length === 0) {
        if (options.given.length > 0) throw new UsageError("FOLDER is missing");
        for (const [point, { source, type, isReadOnly }] of io.mounts) {
          await print(printable(`${source} on ${point} type ${type} (${isReadOnly ? "ro" : "rw"})`));
        }
        return;
      }
      const type = options.value("t") ?? (operands.length === 1 ? "imfs" : undefined);
      if (type !== "imfs") {
        const what = shown(type ?? operands[0]);
        throw new CommandError(
          `can't mount ${what}: the board mounts only -t imfs. For a host folder, use rtsh --mount`,
        );
      }
      const access = options.has("r") ? RTEMS_FILESYSTEM_READ_ONLY : RTEMS_FILESYSTEM_READ_WRITE;
      await io.each(operands.slice(-1), (folder) => sys.mount(null, folder, type, access));
    }),
  },
  {
    name: "unmount",
    topic: "files",
    summary: "take mounts away",
    operands: "FOLDER…",
    completes: "folder",
    details: "The files of an in-memory mount are lost. A mount is busy while it holds an open file, " +
      "another mount or a thread's current folder.",
    example: "mkdir /scratch; mount /scratch; unmount /scratch",
    run: usingIo((io, { sys, operands }) => io.each(operands, (folder) => sys.unmount(folder))),
  },
  {
    name: "df",
    topic: "files",
    summary: "show the room on each mount, or on those that hold the paths",
    options: { h: { help: "show sizes such as 1.5M" }, k: { help: "show sizes in KiB, as is the default" } },
    operands: "[PATH…]",
    details: "All in-memory mounts draw on the same 512 MiB.",
    example: "df -h",
    run: usingIo(async (io, { options, operands, print }) => {
      const format = options.has("h") ? formatSize : (bytes: number) => String(Math.ceil(bytes / 1024));
      const size = options.has("h") ? "Size     " : "1K-blocks";
      await print(`Filesystem     ${size}        Used   Available       Use%     Mounted on`);
      const paths = operands.length > 0 ? operands : [...io.mounts.keys()];
      await io.each(paths, (path) => print(usageRow(io, mountPointOf(io, path), format)));
    }),
  },
];
