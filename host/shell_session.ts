// Starts a shell on a machine, for the library and the command line alike.
import { commandTable } from "../commands/table.ts";
import { FileContext } from "../kernel/fs/context.ts";
import type { OpenFile } from "../kernel/fs/open_file.ts";
import { ensureUserFiles } from "../kernel/fs/users.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { Shell, type ShellOptions } from "../shell/shell.ts";
import { type Application, hasEntryPoint } from "./boot_options.ts";

/** However few descriptors the application has configured, the shell has this many. */
const LEAST_DESCRIPTORS = 256;

/** It starts in the root folder, with `streams` as its descriptors 0 to 2. */
export function startShell(
  kernel: Kernel,
  application: Application,
  streams: readonly OpenFile[],
  options: Pick<ShellOptions, "interactive" | "name" | "args"> = {},
): Shell {
  const { limit, family } = kernel.files.applicationContext;
  const context = new FileContext(Math.max(limit, LEAST_DESCRIPTORS), family);
  streams.forEach((file, fd) => context.set(fd, file));
  ensureUserFiles(kernel.files);
  const commands = commandTable(application.commands);
  return new Shell(kernel, { commands, besideApplication: hasEntryPoint(application), context, ...options });
}
