// `rtsh packhex` and `rtsh unhex`: the shell's own tools, run on the host with no board.
import { ERASE_LINE } from "../commands/firmware/reporter.ts";
import type { ToolCalls, Workplace } from "../commands/firmware/workplace.ts";
import { STDERR_FILENO, STDOUT_FILENO } from "../kernel/constants/files.ts";
import { isErrno, orNothing } from "../kernel/errors.ts";
import { encodeText } from "../kernel/text.ts";
import { failureOf, helpOf, writeAll } from "../shell/command.ts";
import { parseArguments } from "../shell/options.ts";
import { hostCalls } from "./hex_files.ts";
import { hostVariable } from "./permitted.ts";

/** What a shell reports for a process that each of these has ended. */
const BROKEN_PIPE_STATUS = 141;
const STATUS_BY_SIGNAL = [["SIGHUP", 129], ["SIGINT", 130], ["SIGQUIT", 131], ["SIGTERM", 143]] as const;

/** Gives the exit status. */
export async function runHexTool(name: "packhex" | "unhex", args: readonly string[]): Promise<number> {
  const { tool } =
    await (name === "packhex" ? import("../commands/firmware/packhex.ts") : import("../commands/firmware/unhex.ts"));
  const sys = hostCalls();
  const workplace: Workplace = {
    sys,
    // With standard error closed or full, the status alone must tell.
    warn: (message) => writeAll(sys, STDERR_FILENO, `${name}: ${message}\n`).catch(() => {}),
    scratchFolder: () => hostVariable("TMPDIR") || hostVariable("TEMP") || "/tmp",
    removeIfKilled: removerOnSignal(sys),
  };
  // Caught, it leaves a write past the limit on file sizes to fail like any other.
  const stopListening = listen("SIGXFSZ", () => {});
  try {
    if (args[0] === "--help") await writeAll(sys, STDOUT_FILENO, helpOf(tool));
    else {
      const { options, operands } = parseArguments(tool, args);
      await tool.run(workplace, options, operands);
    }
    return 0;
  } catch (error) {
    if (isErrno(error, "EPIPE")) return BROKEN_PIPE_STATUS;
    const { problem, status } = failureOf(tool, error);
    await workplace.warn(problem);
    return status;
  } finally {
    stopListening();
  }
}

/** Signals are caught only once there has been a file to remove. Until then they end the process in the usual way. */
function removerOnSignal(sys: ToolCalls): Workplace["removeIfKilled"] {
  const paths = new Set<string>();
  let stops: (() => void)[] = [];
  const die = (status: number): never => {
    for (const path of paths) orNothing(() => sys.unlink(path));
    if (sys.isatty(STDERR_FILENO)) Deno.stderr.writeSync(encodeText(ERASE_LINE));
    return Deno.exit(status);
  };
  return (path) => {
    if (paths.size === 0) stops = STATUS_BY_SIGNAL.map(([signal, status]) => listen(signal, () => die(status)));
    paths.add(path);
    return () => {
      paths.delete(path);
      if (paths.size === 0) stops.forEach((stop) => stop());
    };
  };
}

/** Gives the way to stop listening. Windows has few of the signals. */
function listen(signal: Deno.Signal, handler: () => void): () => void {
  if (Deno.build.os === "windows" && signal !== "SIGINT") return () => {};
  Deno.addSignalListener(signal, handler);
  return () => Deno.removeSignalListener(signal, handler);
}
