// The command line: picks what to run, and loads only that.
import { BootError } from "../kernel/core/configuration.ts";
import { VERSION } from "../kernel/version.ts";
import { UsageError } from "../shell/options.ts";
import { HELP, parseCommandLine } from "./arguments.ts";
import { say } from "./say.ts";

const WRONG_USE = 2;

export async function main(): Promise<never> {
  Deno.exit(await run(Deno.args));
}

async function run(words: readonly string[]): Promise<number> {
  const [tool, ...rest] = words;
  if (tool === "packhex" || tool === "unhex") return await (await import("./hex_tool.ts")).runHexTool(tool, rest);
  try {
    const request = parseCommandLine(words);
    if (typeof request === "string") return say(Deno.stdout, request === "help" ? HELP : `rtsh ${VERSION}\n`) ? 0 : 1;
    const { status, report } = request.seeds === undefined
      ? await (await import("./run_once.ts")).runOnce(request)
      : await (await import("./run_seeds.ts")).runSeeds(request, request.seeds, words);
    if (report) say(Deno.stderr, `rtsh: ${report}\n`);
    return status;
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof BootError)) throw error;
    say(Deno.stderr, `rtsh: ${error.message}\n${error instanceof UsageError ? "Try rtsh --help.\n" : ""}`);
    return WRONG_USE;
  }
}
