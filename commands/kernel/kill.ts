// kill.
import { SIGTERM } from "../../kernel/constants/signals.ts";
import { ErrnoError } from "../../kernel/errors.ts";
import { ALL_SIGNALS, parseSignal, signalName } from "../../kernel/posix/signal_names.ts";
import { shown } from "../../kernel/text.ts";
import { CommandError, type CommandSpec, type Invocation } from "../../shell/command.ts";
import { UsageError } from "../../shell/options.ts";
import { shellOf } from "../../shell/shell.ts";
import { signalArgument } from "./values.ts";

const shortName = (signo: number): string => signalName(signo).slice("SIG".length);

/** Rewrites -SIG as -s SIG. Once a signal has been given, a negative number is a pid. */
function normalize(args: readonly string[]): readonly string[] {
  for (let index = 0; args[index]?.startsWith("-") && args[index].length > 1; index++) {
    const word = args[index];
    const isOption = /^-[-slqt]/.test(word) && parseSignal(word.slice(1)) === undefined && !/^-sig/i.test(word);
    if (!isOption) return args.toSpliced(index, 1, "-s", word.slice(1));
    if (/^-[-s]/.test(word)) break;
    if (word === "-q" || word === "-t") index++;
  }
  return args;
}

/** A name gives its number; a number, or a status that a signal caused, gives its name. */
async function list({ operands, print }: Invocation): Promise<void> {
  if (operands.length === 0) await print(ALL_SIGNALS.map(shortName).join("\n"));
  for (const text of operands) {
    const isNumber = /^\d+$/.test(text);
    const signo = signalArgument(isNumber && Number(text) > 128 ? String(Number(text) - 128) : text);
    await print(isNumber ? shortName(signo) : String(signo));
  }
}

/** An id as `task` lists it, with 0x, or in decimal; or else a name. */
function threadArgument({ kernel }: Invocation, text: string): number {
  if (/^0[\da-f]{7}$/i.test(text)) return parseInt(text, 16);
  if (/^(0x[\da-f]+|\d+)$/i.test(text)) return Number(text);
  const named = kernel.core.snapshot().filter(({ name }) => name.trimEnd() === text);
  if (named.length === 1) return named[0].id;
  throw new CommandError(
    `${named.length > 1 ? "several threads are" : "no thread is"} called ${shown(text)}: see task and pthread`,
  );
}

async function send({ sys, kernel, options }: Invocation, target: string, signo: number): Promise<void> {
  if (!/^(%|-?\d+$)/.test(target)) throw new UsageError(`${shown(target)} is not a process id or a job`);
  if (shellOf(kernel)?.signalJob(target, signo)) return;
  const value = options.value("q");
  if (value === undefined) await sys.kill(Number(target), signo);
  else await sys.sigqueue(Number(target), signo, /^-?\d{1,15}$/.test(value) ? Number(value) : value);
}

async function kill(invocation: Invocation): Promise<number | void> {
  const { sys, options, operands, warn } = invocation;
  if (options.has("l")) return await list(invocation);
  const name = options.value("s");
  const signo = name === undefined ? SIGTERM : name === "0" ? 0 : signalArgument(name);
  if (options.has("t") && (operands.length > 0 || options.has("q"))) throw new UsageError("-t takes no PID and no -q");
  if (!options.has("t") && operands.length === 0) throw new UsageError("PID is missing");
  for (const thread of options.values("t")) await sys.pthread_kill(threadArgument(invocation, thread), signo);
  let status = 0;
  for (const target of operands) {
    try {
      await send(invocation, target, signo);
    } catch (error) {
      if (!(error instanceof ErrnoError || error instanceof CommandError)) throw error;
      await warn(error instanceof ErrnoError ? error.reason : error.message);
      status = 1;
    }
  }
  return status;
}

export const commands: readonly CommandSpec[] = [{
  name: "kill",
  topic: "signals",
  summary: "send a signal to the process, a thread or a job",
  usage: "kill [-s SIG | -SIG] [-q VALUE] PID… | kill [-SIG] -t THREAD | kill -l [SIG…]",
  options: {
    s: {
      value: "SIG",
      help: "a name, with or without SIG and in any case, or a number; default TERM",
      completes: "signal",
    },
    q: { value: "VALUE", help: "send it with sigqueue, carrying this value", completes: "none" },
    t: { value: "THREAD", help: "send it to one thread, given by its id or name", completes: "none" },
    l: { help: "list the signals, or turn names into numbers and back" },
  },
  operands: "[PID…]",
  completes: "signal",
  details: "There is one process, $$. A job is %1, or its $!. Signal 0 only checks that the target exists.",
  example: "trap 'echo got' USR1; kill -USR1 $$",
  normalize,
  run: kill,
}];
