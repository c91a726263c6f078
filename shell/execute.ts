// Finds what a command's name stands for, and runs it: a function, a builtin, one of the table's commands, or a script.
import { SIGPIPE } from "../kernel/constants/signals.ts";
import { ErrnoError, isErrno } from "../kernel/errors.ts";
import { printable } from "../kernel/text.ts";
import { callFunction } from "./calls.ts";
import { failureOf, helpOf } from "./command.ts";
import { checkDisk, Exit, ShellError } from "./errors.ts";
import { type Eventually, then } from "./eventually.ts";
import { Options, parseArguments } from "./options.ts";
import type { Builtin, State } from "./state.ts";
import { print, warn } from "./streams.ts";

const NO_OPTIONS = new Options([]);

/** The first field is the name. No function has the name of a special builtin. */
export function execute(
  sh: State,
  fields: readonly string[],
  isTested: boolean,
  usesFunctions = true,
): Eventually<number> {
  const name = fields[0];
  const definition = usesFunctions ? sh.functions.get(name) : undefined;
  if (definition !== undefined) return callFunction(sh, definition, fields, isTested);
  const builtin = sh.runtime.builtins.find(name);
  sh.isTested = isTested;
  if (builtin === undefined) return runProgram(sh, name, fields.slice(1));
  if (!(builtin instanceof Promise)) return callBuiltin(builtin, sh, fields);
  return then(sh.runtime.kernel.core.timekeeper.whileLoading(builtin), callBuiltin, sh, fields);
}

function callBuiltin(builtin: Builtin, sh: State, fields: readonly string[]): Eventually<number> {
  const { refusals } = sh.runtime.kernel.files.disk;
  try {
    const status = runBuiltin(sh, builtin, fields.slice(1));
    return typeof status === "number" ? status : status.catch(explain.bind(undefined, sh, builtin, refusals));
  } catch (error) {
    return explain(sh, builtin, refusals, error);
  }
}

function runBuiltin(sh: State, builtin: Builtin, args: string[]): Eventually<number> {
  if (builtin.isRaw) return builtin.run(sh, args, NO_OPTIONS);
  if (args[0] === "--help") return print(sh, helpOf(builtin));
  const { operands, options } = parseArguments(builtin, args);
  return builtin.run(sh, operands, options);
}

/** Words a builtin's failure as a command's is worded. A special builtin's ends the script. */
function explain(sh: State, builtin: Builtin, refusals: number, error: unknown): Eventually<number> {
  if (isErrno(error, "EPIPE", "EINTR")) return cutShort(sh, builtin.name, error);
  const { problem, status } = failureOf(builtin, error);
  if (sh.runtime.builtins.isSpecial(builtin.name) && !(error instanceof ErrnoError)) {
    throw new ShellError(`${builtin.name}: ${problem}`);
  }
  return then(
    warn(sh, `${sh.where}${builtin.name}: ${problem}`),
    () => checkDisk(sh.runtime.kernel.files.disk, refusals, status),
  );
}

/** A caught signal ends a command. A broken pipe ends the shell that wrote to it, as SIGPIPE would, unless trapped. */
function cutShort(sh: State, name: string, error: ErrnoError): Eventually<number> {
  if (error.code === "EINTR") return 128 + sh.task.lastSignal;
  const trap = sh.task.traps.get(SIGPIPE);
  if (trap === undefined) throw new Exit(128 + SIGPIPE, false);
  if (trap) sh.task.catch(SIGPIPE);
  return then(warn(sh, `${name}: ${error.reason}`), () => 1);
}

/** Through `Kernel.use`, since even a repeated import is slow. */
const importRunCommand = (): Promise<typeof import("./run_command.ts")> => import("./run_command.ts");

async function runProgram(sh: State, name: string, args: string[]): Promise<number> {
  const { kernel, commands } = sh.runtime;
  const { timekeeper } = kernel.core;
  // Neither is needed by a script that has only builtins, and `sys` is slow to load.
  if (!commands.has(name)) return (await timekeeper.whileLoading(import("./scripts.ts"))).runScriptFile(sh, name, args);
  const [command, { runCommand }] = await timekeeper.whileLoading(
    Promise.all([commands.load(name), kernel.use(importRunCommand)]),
  );
  if (sh.task.stopping !== undefined) throw sh.task.stopping;
  const { disk, disk: { refusals } } = kernel.files;
  try {
    const status = await sh.task.runCommand(command.interruptible === true, () => runCommand(kernel, command, args));
    return checkDisk(disk, refusals, status);
  } catch (error) {
    if (isErrno(error, "EPIPE", "EINTR")) return cutShort(sh, printable(name), error);
    throw error;
  }
}
