// The builtins for signals, jobs and time: trap, jobs, wait and time.
import { parseSignal, signalName } from "../../kernel/posix/signal_names.ts";
import { formatC } from "../../kernel/printf.ts";
import { printable, shown } from "../../kernel/text.ts";
import { descend } from "../calls.ts";
import { CommandError } from "../command.ts";
import type { Eventually } from "../eventually.ts";
import { execute } from "../execute.ts";
import { type Job, stateOf, titleOf } from "../jobs.ts";
import { parseWhole } from "../options.ts";
import { NOT_FOUND } from "../scripts.ts";
import type { Builtin, State } from "../state.ts";
import { print, warn } from "../streams.ts";
import { quote } from "../syntax/tree.ts";
import { EXIT } from "../task.ts";
import { nextTrap, setTrap } from "../traps.ts";

const topic = "shell";

function conditionOf(text: string): number | undefined {
  return text === "0" || text.toUpperCase() === "EXIT" ? EXIT : parseSignal(text);
}

function listTraps(sh: State, wanted: (signo: number) => boolean): Eventually<number> {
  const traps = [...sh.inheritedTraps ?? sh.task.traps].filter(([signo]) => wanted(signo)).sort(([a], [b]) => a - b);
  return print(
    sh,
    traps.map(([signo, text]) => `trap -- ${quote(text)} ${signo === EXIT ? "EXIT" : signalName(signo).slice(3)}\n`)
      .join(""),
  );
}

/** An id that is not a job's gives nothing. */
function findJob({ jobs }: State, target: string): Job | undefined {
  return target.startsWith("%") ? jobs.find(target) : jobs.byId(parseWhole("JOB", target));
}

/** Gives the status that `wait` has if a trap cuts it short, and otherwise nothing. */
async function waitFor(sh: State, job: Job | undefined): Promise<number | undefined> {
  const hasEnded = await sh.runtime.kernel.core.calls.perform("wait", () => sh.jobs.wait(job, () => nextTrap(sh) >= 0));
  return hasEnded ? undefined : 128 + sh.task.pending[nextTrap(sh)];
}

/** Board time. It takes a call to bring the real clock up to date. */
function uptime({ runtime: { kernel: { core } } }: State): Eventually<bigint> {
  return core.calls.perform("clock_gettime", () => core.clock.now);
}

export const builtins: readonly Builtin[] = [
  {
    name: "trap",
    topic: "signals",
    summary: "run commands when a signal comes, or when the shell exits",
    options: { p: { help: "list the traps of the signals that are named" } },
    operands: "[ACTION SIGNAL…]",
    optionsComeFirst: true,
    completes: "signal",
    details:
      "An empty action ignores the signal, and - puts its default back. EXIT stands for the end of the shell or " +
      "script. The action runs between commands; it cuts sleep, wait and read short, with 128 plus the signal's " +
      "number. With no arguments, lists the traps.",
    example: "trap 'echo ring' ALRM; alarm 2; sleep 500; echo $?",
    async run(sh, operands, options) {
      if (operands.length === 0) return listTraps(sh, () => true);
      if (options.has("p")) return listTraps(sh, (signo) => operands.map(conditionOf).includes(signo));
      const action = operands.length === 1 || /^\d+$/.test(operands[0]) ? "-" : operands.shift();
      let status = 0;
      for (const operand of operands) {
        const signo = conditionOf(operand);
        if (signo !== undefined) setTrap(sh, signo, action === "-" ? undefined : action);
        else {
          await warn(sh, `${sh.where}trap: ${shown(operand)} is not a signal; kill -l lists them`);
          status = 1;
        }
      }
      // A signal that was pending is delivered by the next call.
      return sh.runtime.kernel.core.calls.perform("sigaction", () => status);
    },
  },
  {
    name: "jobs",
    topic,
    summary: "list the background jobs",
    options: { l: { help: "show each one's id too" }, p: { help: "print only the ids" } },
    operands: "[JOB…]",
    completes: "none",
    details: "A job is %N, %% for the newest, %- for the one before, %TEXT for the one that starts so, or its id, $!.",
    example: "sleep 5 & jobs; wait",
    run(sh, targets, options) {
      const { listed } = sh.jobs;
      const jobs = targets.length === 0 ? listed : targets.map((target) => {
        const job = findJob(sh, target);
        if (job === undefined) throw new CommandError(`${printable(target)}: no such job`);
        return job;
      });
      const lines = jobs.map((job) => {
        if (options.has("p")) return `${job.id}\n`;
        if (job.status !== undefined || job.task.stopping !== undefined) sh.jobs.unlist(job);
        const rank = job === listed.at(-1) ? "+" : job === listed.at(-2) ? "-" : " ";
        return `[${job.number}] ${rank} ${options.has("l") ? `${job.id} ` : ""}${stateOf(job).padEnd(10)} ${
          titleOf(job)
        }\n`;
      });
      return print(sh, lines.join(""));
    },
  },
  {
    name: "wait",
    topic,
    summary: "wait for background jobs",
    operands: "[JOB…]",
    completes: "none",
    details:
      "The status is that of the last job named, or 127 if it is not known. With no job it waits for all, and gives 0.",
    example: "{ sleep 1; exit 3; } & wait $!; echo $?",
    async run(sh, targets) {
      if (targets.length === 0) return await waitFor(sh, undefined) ?? (sh.jobs.forgetEnded(), 0);
      let status = 0;
      for (const target of targets) {
        let job: Job | undefined;
        try {
          job = findJob(sh, target);
        } catch (error) {
          throw error instanceof CommandError ? new CommandError(error.message, NOT_FOUND) : error;
        }
        status = NOT_FOUND;
        if (job === undefined || sh.jobs.byId(job.id) !== job) continue;
        const cutShort = await waitFor(sh, job);
        if (cutShort !== undefined) return cutShort;
        status = job.status!;
        sh.jobs.unlist(job);
      }
      return status;
    },
  },
  {
    name: "time",
    topic,
    summary: "run a command, and print how much board time it took",
    operands: "COMMAND [ARG…]",
    optionsComeFirst: true,
    completes: "command",
    details: "The time goes to standard error. To time a pipeline or a loop, put it in a function or give it to eval.",
    example: "time sleep 1.5",
    async run(sh, fields) {
      const { isTested } = sh;
      const start = await uptime(sh);
      const status = await descend(sh, fields, () => execute(sh, fields, isTested));
      const ms = (await uptime(sh) - start) / 1_000_000n;
      await warn(
        sh,
        formatC("time: %d:%02d:%02d.%03d", [ms / 3_600_000n, ms / 60_000n % 60n, ms / 1000n % 60n, ms % 1000n]),
      );
      return status;
    },
  },
];
