// The builtins that steer a script: :, true, false, break, continue, return, exit, logoff and eval.
import { shown } from "../../kernel/text.ts";
import { checkLength, Exit } from "../errors.ts";
import { parseWhole, UsageError } from "../options.ts";
import type { Builtin, State } from "../state.ts";
import { evaluate } from "../calls.ts";

const topic = "shell";

function constant(name: string, status: number, summary: string, example: string): Builtin {
  return { name, topic, summary, operands: "[ARG…]", isRaw: true, example, run: () => status };
}

function loopJump(name: "break" | "continue", summary: string, example: string): Builtin {
  return {
    name,
    topic,
    summary,
    operands: "[N]",
    completes: "none",
    details: "N counts loops outwards from the innermost, which is 1.",
    example,
    run(sh, [count = "1"]) {
      sh.loopsToLeave = Math.min(parseWhole("N", count, 1), sh.loops);
      if (sh.loops > 0) sh.jump = name;
      return 0;
    },
  };
}

/** Without a number, the last command's status; in a trap, that of the command before the trap. */
function statusOf(sh: State, text: string | undefined): number {
  const trap = sh.runningTraps.at(-1);
  if (text === undefined) return trap?.depth === sh.depth ? trap.status : sh.status;
  if (!/^[-+]?\d{1,19}$/.test(text)) throw new UsageError(`STATUS must be a whole number, not ${shown(text)}`);
  return Number(BigInt.asUintN(8, BigInt(text)));
}

const exit: Builtin = {
  name: "exit",
  topic,
  summary: "leave the shell, or end a script or subshell",
  operands: "[STATUS]",
  completes: "none",
  details: "The status is the last command's unless one is given. The EXIT trap runs first.",
  example: "(exit 3); echo $?",
  run(sh, [status]) {
    throw new Exit(statusOf(sh, status), true);
  },
};

export const builtins: readonly Builtin[] = [
  constant(":", 0, "do nothing but expand the arguments", ': "${BAUD:=9600}"; echo $BAUD'),
  constant("true", 0, "succeed", "true && echo yes"),
  constant("false", 1, "fail", "false || echo no"),
  loopJump("break", "leave a loop", "for n in 1 2 3; do [ $n = 2 ] && break; echo $n; done"),
  loopJump("continue", "go on to a loop's next round", "for n in 1 2 3; do [ $n = 2 ] && continue; echo $n; done"),
  {
    name: "return",
    topic,
    summary: "end a function, or a script that . is reading",
    operands: "[STATUS]",
    completes: "none",
    example: "is_even() { return $(($1 % 2)); }; is_even 4 && echo even",
    run(sh, [text]) {
      const status = statusOf(sh, text);
      sh.jump = "return";
      return status;
    },
  },
  exit,
  { ...exit, name: "logoff", summary: "leave the shell: RTEMS's name for exit", example: "(logoff); echo $?" },
  {
    name: "eval",
    topic,
    summary: "join the arguments and run them as shell text",
    operands: "[TEXT…]",
    takesNoOptions: true,
    completes: "command",
    example: 'name=MODE; eval "$name=safe"; echo $MODE',
    run(sh, words) {
      const text = words.join(" ");
      checkLength(text.length);
      return evaluate(sh, text, sh.isTested);
    },
  },
];
