// dump_setpath and shutdown.
import { ErrnoError } from "../../kernel/errors.ts";
import { printable, shown } from "../../kernel/text.ts";
import { CommandError, type CommandSpec } from "../../shell/command.ts";
import { parseWhole, UsageError } from "../../shell/options.ts";

export const commands: readonly CommandSpec[] = [
  {
    name: "dump_setpath",
    topic: "kernel",
    summary: "show or set where the process dump is written",
    options: { n: { help: "write no dump" } },
    operands: "[PATH]",
    details:
      "A signal such as SIGABRT, or an error that escapes a thread, writes the dump. Put it under /host to keep it.",
    example: "dump_setpath /tmp/core; dump_setpath",
    async run({ sys, kernel, options, print, operands: [path] }) {
      if (options.has("n") && path !== undefined) throw new UsageError("give -n or PATH, not both");
      if (!options.has("n") && path === undefined) return await print(printable(kernel.dump.path ?? "dumps are off"));
      try {
        sys.dump_setpath(path ?? null);
      } catch (error) {
        throw error instanceof ErrnoError ? new CommandError(`${shown(path)}: ${error.reason}`) : error;
      }
    },
  },
  {
    name: "shutdown",
    topic: "kernel",
    summary: "end the application and the shell at once",
    operands: "[STATUS]",
    completes: "none",
    example: "shutdown",
    async run({ sys, print, operands: [text = "0"] }) {
      const status = parseWhole("STATUS", text, 0, 255);
      await print("System shutting down at user request");
      await sys.rtems_shutdown_executive(status);
    },
  },
];
