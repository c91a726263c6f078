// One script or entry of the top shell. Whatever stops it, in whichever of its threads, the shell can go on afterwards.
import { LimitError, Stop } from "./errors.ts";
import type { Eventually } from "./eventually.ts";
import type { State } from "./state.ts";
import { warn } from "./streams.ts";
import type { Task } from "./task.ts";
import { attend, runToEnd } from "./traps.ts";

/** Runs text with the traps that are due around it, and says whether it asked to exit. */
export async function runTopLevel(sh: State, body: () => Eventually<unknown>): Promise<boolean> {
  const { task, task: { thread } } = sh;
  // Code can still unwind to here when its thread, or the machine, has been ended for a misuse.
  const isAlive = (): boolean => thread.stage !== "ended" && !sh.runtime.kernel.core.dispatcher.halted;
  sh.origin = {};
  task.activity = "text";
  task.pace.restart();
  try {
    return await runToEnd(sh, async () => {
      await attend(sh);
      await body();
      await attend(sh);
    });
  } catch (thrown) {
    if (!isAlive()) throw thrown;
    const error = task.stopping?.cause ?? thrown;
    // It waits for the jobs that it stops, so that they no longer count against a limit.
    for (const job of error instanceof Stop ? [] : stopSiblings(sh, new Stop(2))) task.adopt(job);
    await task.recover();
    if (!(error instanceof Stop || error instanceof LimitError)) {
      sh.status = 1;
      throw error;
    }
    if (error instanceof LimitError && error.message) await warn(sh, (error.where ?? sh.where) + error.message);
    sh.status = error.status;
    return false;
  } finally {
    if (isAlive()) await task.recover();
    sh.origin = sh;
  }
}

/** A subshell or job has passed a limit, or met an error of the program's. */
export async function abandon(top: State, sh: State, error: unknown): Promise<void> {
  const isLimit = error instanceof LimitError;
  if (isLimit) error.where ??= sh.where;
  // Once the script that started a job is over, there is nobody else to tell.
  const isOrphan = sh.origin !== top.origin;
  if (isOrphan && !isLimit) return sh.runtime.kernel.process.escape(error, "a job of the shell");
  sh.task.activity = "none";
  stopSiblings(sh, new Stop(2, "", { cause: error }));
  if (isOrphan && isLimit && error.message) await warn(sh, error.where + error.message);
}

/** Stops every thread of the same script, and gives their tasks. */
function stopSiblings({ runtime, origin }: State, reason: Stop): Task[] {
  const tasks = [...runtime.states.values()].filter((sh) => sh.origin === origin).map(({ task }) => task);
  for (const task of tasks) if (task.stopping === undefined) task.stop(reason);
  return tasks;
}
