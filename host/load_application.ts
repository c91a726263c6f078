// Imports an application's module, and words what can go wrong with that.
import { BootError } from "../kernel/core/configuration.ts";
import { describeError } from "../kernel/error_text.ts";
import { printable } from "../kernel/text.ts";
import { type Application, applicationIn, hasEntryPoint, misspeltEntryPoint } from "./boot_options.ts";
import { withHostFile } from "./host_files.ts";

const COPIES_PER_BATCH = 32;

/**
 * Each `copy` is evaluated afresh, so that its variables start over. Beside a shell, commands or devices alone will do.
 */
export async function loadApplication(file: string, needsEntryPoint: boolean, copy?: number): Promise<Application> {
  const path = withHostFile(file, () => Deno.realPathSync(file));
  if (Deno.statSync(path).isDirectory) throw new BootError(`${printable(file)}: Is a directory`);
  const url = new URL("file:///");
  url.pathname = path.replaceAll("%", "%25").replaceAll("\\", Deno.build.os === "windows" ? "/" : "%5C");
  let module: Record<string, unknown>;
  try {
    if (copy !== undefined && copy % COPIES_PER_BATCH === 2) await prepareCopies(url, copy);
    module = await import(copy === undefined ? url.href : `${url}#${copy}`);
  } catch (error) {
    throw new BootError(`${printable(file)} could not be loaded: ${describeLoadError(error)}`);
  }
  const application = applicationIn(module);
  const addsToShell = application.commands ?? application.devices ?? application.configuration;
  if (hasEntryPoint(application) || (!needsEntryPoint && addsToShell)) return application;
  const misspelt = misspeltEntryPoint(module);
  throw new BootError(
    `${printable(file)} has no entry point: it must export a function called Init, POSIX_Init or main` +
      (misspelt ? `, and exports ${misspelt}` : ""),
  );
}

/**
 * Each import of a new URL costs Deno time in proportion to all the modules so far. A module that only mentions a batch
 * of them pays that once, and evaluates none.
 */
async function prepareCopies(url: URL, first: number): Promise<void> {
  const mentions = Array.from(
    { length: COPIES_PER_BATCH },
    (_, at) => `import(${JSON.stringify(`${url}#${first + at}`)})`,
  );
  await import(`data:text/javascript,${encodeURIComponent(`() => [${mentions}]`)}`);
}

/** Deno calls every fault of the module graph a TypeError, and its hint is for a project with its own import map. */
function describeLoadError(error: unknown): string {
  return describeError(error).replace(/^TypeError: (?=SyntaxError|Module not found)/, "").replace(
    /^TypeError: Import (".*?") not a dependency.*(\n +hint:.*)?/,
    'can\'t import $1: use "rtsh", a relative path, or a full specifier such as npm:name or node:name',
  );
}
