// Alarms, the signal mask, and waiting for signals.
import { UINT32_MAX } from "../../kernel/arguments.ts";
import { SI_QUEUE, SIG_BLOCK, SIG_SETMASK, SIG_UNBLOCK } from "../../kernel/constants/signals.ts";
import { ErrnoError } from "../../kernel/errors.ts";
import { signalName } from "../../kernel/posix/signal_names.ts";
import { printable, shown } from "../../kernel/text.ts";
import type { CommandSpec, Invocation } from "../../shell/command.ts";
import { parseWhole, UsageError } from "../../shell/options.ts";
import { secondsArgument, signalArgument, signalList } from "./values.ts";

const MASK_CHANGES: ReadonlyMap<string, number> = new Map([
  ["block", SIG_BLOCK],
  ["unblock", SIG_UNBLOCK],
  ["set", SIG_SETMASK],
  ["setmask", SIG_SETMASK],
]);

const count = (what: string, text: string): number => parseWhole(what, text, 0, UINT32_MAX);

async function printUnlessZero({ print }: Invocation, left: number): Promise<void> {
  if (left > 0) await print(String(left));
}

export const commands: readonly CommandSpec[] = [
  {
    name: "alarm",
    topic: "signals",
    summary: "send SIGALRM after some seconds; 0 cancels",
    operands: "SECONDS",
    completes: "none",
    details:
      "Prints the seconds that were left of an alarm that it replaces. In a script, an untrapped SIGALRM ends the run.",
    example: "trap 'echo ring' ALRM; alarm 2; sleep 500; echo $?",
    run: (invocation) => printUnlessZero(invocation, invocation.sys.alarm(count("SECONDS", invocation.operands[0]))),
  },
  {
    name: "ualarm",
    topic: "signals",
    summary: "send SIGALRM after some microseconds, and then at each interval",
    operands: "MICROSECONDS [INTERVAL]",
    completes: "none",
    details: "0 cancels. Prints the microseconds that were left. Its timer is not that of alarm.",
    example: "trap 'echo tick' ALRM; ualarm 500000 500000; pause; pause; ualarm 0",
    run(invocation) {
      const [delay, interval = "0"] = invocation.operands;
      return printUnlessZero(
        invocation,
        invocation.sys.ualarm(count("MICROSECONDS", delay), count("INTERVAL", interval)),
      );
    },
  },
  {
    name: "sigprocmask",
    topic: "signals",
    summary: "show or change which signals the shell blocks",
    usage: "sigprocmask [block|unblock|set SIG…]",
    operands: "[HOW SIG…]",
    completes: "signal",
    example: "sigprocmask block USR1; sigprocmask",
    async run({ sys, stdout, operands: [word, ...names] }) {
      if (word === undefined) return await stdout.write(signalList(await sys.sigprocmask(SIG_BLOCK, null)));
      const how = MASK_CHANGES.get(word.toLowerCase().replace(/^sig_/, ""));
      if (how === undefined) throw new UsageError(`the first word must be block, unblock or set, not ${shown(word)}`);
      await sys.sigprocmask(how, names.map(signalArgument));
    },
  },
  {
    name: "sigpending",
    topic: "signals",
    summary: "list the signals that are blocked and pending",
    example: "sigprocmask block USR1; kill -USR1 $$; sigpending",
    run: ({ sys, stdout }) => stdout.write(signalList(sys.sigpending())),
  },
  {
    name: "sigwait",
    topic: "signals",
    summary: "wait for one of the signals, and print it in place of its action",
    options: { t: { value: "SECONDS", help: "give up after this long, with status 1", completes: "none" } },
    operands: "SIG…",
    completes: "signal",
    interruptible: true,
    details: "The value of a signal from kill -q is printed after its name.",
    example: "alarm 1; sigwait -t 5 ALRM",
    async run({ sys, options, operands, print }) {
      const timeout = options.has("t") ? secondsArgument("SECONDS", options.value("t")!) : null;
      const { si_signo, si_code, si_value } = await sys.sigtimedwait(operands.map(signalArgument), timeout);
      await print(signalName(si_signo) + (si_code === SI_QUEUE ? ` ${printable(String(si_value))}` : ""));
    },
  },
  {
    name: "pause",
    topic: "signals",
    summary: "wait until a trapped signal comes",
    interruptible: true,
    details: "The status is 128 + the signal's number.",
    example: "trap 'echo ring' ALRM; alarm 1; pause; echo $?",
    async run({ sys }) {
      await sys.pause();
      throw new ErrnoError("EINTR");
    },
  },
];
