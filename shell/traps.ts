// What happens between commands: traps run, a stop takes effect, `set -e` ends the script, and time is charged.
import { bitOf } from "../kernel/posix/pending_signals.ts";
import { evaluate } from "./calls.ts";
import { Exit, ShellError } from "./errors.ts";
import { type Eventually, then } from "./eventually.ts";
import type { State } from "./state.ts";
import { report } from "./streams.ts";
import { EXIT } from "./task.ts";

/** Every command ends here. */
export function conclude(status: number, sh: State, isTested: boolean): Eventually<number> {
  sh.status = status;
  const mustPay = sh.task.pace.count();
  if (mustPay || sh.task.needsAttention) return then(attend(sh, mustPay), checkStatus, sh, isTested);
  return checkStatus(undefined, sh, isTested);
}

function checkStatus(_: void, { status, options, jump }: State, isTested: boolean): number {
  if (status !== 0 && options.errexit && !isTested && jump === undefined) throw new Exit(status, false);
  return status;
}

/** Runs the traps that are due. A trap doesn't break into itself: its signal waits until it has ended. */
export async function attend(sh: State, mustPay = false): Promise<void> {
  const { task } = sh;
  if (mustPay) await task.pace.pay();
  for (;;) {
    if (task.stopping !== undefined) throw task.stopping;
    task.needsAttention = false;
    const next = nextTrap(sh);
    if (next < 0) return;
    const [signo] = task.pending.splice(next, 1);
    task.needsAttention = task.pending.length > 0;
    await runTrap(sh, signo, task.traps.get(signo) ?? "");
  }
}

/** Where in the pending signals the next one to run is, or −1. */
export function nextTrap({ task, runningTraps }: State): number {
  return task.pending.findIndex((signo) => !runningTraps.some((trap) => trap.signo === signo));
}

async function runTrap(sh: State, signo: number, text: string): Promise<void> {
  const { status, jump, loopsToLeave, place } = sh;
  sh.jump = undefined;
  sh.runningTraps.push({ signo, status, depth: sh.depth + 1 });
  try {
    await evaluate(sh, text, false);
  } finally {
    sh.runningTraps.pop();
  }
  if (sh.jump === undefined) Object.assign(sh, { status, jump, loopsToLeave, place });
}

/** With no text, puts the default back. */
export function setTrap(sh: State, signo: number, text: string | undefined): void {
  const { task, runtime: { router, kernel: { signals } } } = sh;
  sh.inheritedTraps = undefined;
  if (text === undefined) task.traps.delete(signo);
  else task.traps.set(signo, text);
  if (signo === EXIT || !sh.catchesSignals) return;
  if (text === undefined) router.release(task, signo);
  else router.claim(task, signo, text === "" ? undefined : () => task.catch(signo));
  if (!sh.blocksUntrapped) return;
  const mask = signals.maskOf(task.thread);
  signals.setMask(task.thread, text ? mask & ~bitOf(signo) : mask | bitOf(signo));
}

/** Runs text until it ends, exits or fails, and leaves its status in `$?`. Says whether it asked to exit. */
export async function runToEnd(sh: State, body: () => Eventually<unknown>): Promise<boolean> {
  try {
    await body();
    return false;
  } catch (error) {
    if (!(error instanceof Exit || error instanceof ShellError)) throw error;
    await report(sh, error);
    sh.status = error.status;
    return error instanceof Exit && error.wasAsked;
  } finally {
    sh.jump = undefined;
  }
}

/** Runs the EXIT trap, once. It changes `$?` only by exiting or failing. */
export function runExitTrap(sh: State): Eventually<void> {
  const text = sh.task.traps.get(EXIT);
  sh.task.traps.delete(EXIT);
  if (text) return then(runToEnd(sh, () => runTrap(sh, EXIT, text)), () => {});
}
