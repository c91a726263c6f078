// Calls that may nest without end: functions, `eval`, `.` and traps. They are counted against a limit, and now and
// then one starts on a fresh JavaScript stack, so that the limit is reached long before that overflows.
import { DEEPEST_CALLS, LimitError, MOST_HELD_TEXT } from "./errors.ts";
import type { Eventually } from "./eventually.ts";
import { Positionals } from "./positionals.ts";
import type { Run, ShellFunction, State } from "./state.ts";

/** The nesting that may build up on one stack. */
const STACK_LOAD = 200;
/** The room that a word takes beyond its text, in characters. */
const WORD_OVERHEAD = 16;

/** What a call puts back when it ends. */
class Frame {
  readonly depth: number;
  readonly stackLoad: number;
  readonly heldText: number;

  constructor(protected readonly sh: State, words: readonly string[]) {
    this.depth = sh.depth;
    this.stackLoad = sh.stackLoad;
    this.heldText = hold(sh, words);
  }

  run(body: Run, nesting: number, isTested: boolean): Eventually<number> {
    const { sh } = this;
    let status: Eventually<number> = 0;
    try {
      checkDepth(sh);
      const needsFreshStack = sh.stackLoad > STACK_LOAD;
      sh.depth++;
      sh.stackLoad = (needsFreshStack ? 0 : sh.stackLoad) + nesting + 2;
      status = needsFreshStack ? this.#onFreshStack(body, isTested) : body(sh, isTested);
      return typeof status === "number" ? status : status.finally(this.leave.bind(this));
    } finally {
      if (typeof status === "number") this.leave();
    }
  }

  protected leave(): void {
    this.sh.heldText = this.heldText;
    this.sh.depth = this.depth;
    this.sh.stackLoad = this.stackLoad;
  }

  #onFreshStack(body: Run, isTested: boolean): Promise<number> {
    return Promise.resolve().then(() => body(this.sh, isTested));
  }
}

class FunctionFrame extends Frame {
  readonly args: Positionals;
  readonly loops: number;
  readonly functionScope: number | undefined;

  constructor(sh: State, fields: readonly string[]) {
    super(sh, fields);
    this.args = sh.args;
    this.loops = sh.loops;
    this.functionScope = sh.functionScope;
    sh.args = new Positionals(fields, 1);
    sh.loops = 0;
    sh.functionScope = sh.variables.scope;
  }

  protected override leave(): void {
    const { sh } = this;
    sh.variables.leaveScope(sh.functionScope ?? 0);
    sh.args = this.args;
    sh.loops = this.loops;
    sh.functionScope = this.functionScope;
    sh.jump = undefined;
    super.leave();
  }
}

/** The first field is its name. */
export function callFunction(
  sh: State,
  { run, nesting }: ShellFunction,
  fields: readonly string[],
  isTested: boolean,
): Eventually<number> {
  return new FunctionFrame(sh, fields).run(run, nesting, isTested);
}

/** Runs something that may come to run itself again, and holds these words meanwhile. */
export function descend(sh: State, words: readonly string[], work: () => Eventually<number>): Eventually<number> {
  return new Frame(sh, words).run(work, 0, false);
}

/** Runs text as part of the present command, as `eval` does. */
export function evaluate(sh: State, text: string, isTested: boolean): Eventually<number> {
  return descend(sh, [text], () => sh.runtime.interpret(sh, { ...sh.place, text }, isTested));
}

/** Counts words against the limit, and gives what to set `heldText` back to once they are let go. */
export function hold(sh: State, words: readonly string[]): number {
  const { heldText } = sh;
  for (let index = 0; index < words.length; index++) sh.heldText += WORD_OVERHEAD + words[index].length;
  return heldText;
}

export function checkDepth({ depth, heldText }: State): void {
  if (heldText > MOST_HELD_TEXT) {
    throw new LimitError(`nested calls and loops hold more than the limit of ${MOST_HELD_TEXT} characters`);
  }
  if (depth >= DEEPEST_CALLS) throw new LimitError(`recursion is deeper than the limit of ${DEEPEST_CALLS} calls`);
}
