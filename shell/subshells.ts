// Subshells, substitutions, pipelines and jobs. Each is a thread with a copy of the shell's state.
import type { Thread } from "../kernel/core/thread.ts";
import { openPipe } from "../kernel/fs/pipe.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { checkDepth } from "./calls.ts";
import { LimitError, MOST_TASKS, Stop } from "./errors.ts";
import type { Eventually } from "./eventually.ts";
import { stateOf, titleOf } from "./jobs.ts";
import { Pace } from "./pace.ts";
import type { Run, State } from "./state.ts";
import { Capture, hereDocument } from "./streams.ts";
import { Task } from "./task.ts";
import { runExitTrap, runToEnd } from "./traps.ts";

type Kind = "subshell" | "script" | "stage" | "job";

const THREAD_NAMES: Readonly<Record<Kind, string>> = { subshell: "SUBS", script: "SCRP", stage: "PIPE", job: "JOB " };
export const SHELL_PRIORITY = 100;
/** The status of a thread that was deleted from outside: that of SIGKILL. */
const DELETED = 137;

/** What a shell thread needs to hear from the kernel. */
interface Watch {
  readonly task: Task;
  /** Gives true to keep the thread's id. */
  ended(): boolean | void;
}

/** Gives the function that starts watching a thread. A machine has one: see `Kernel.use`. */
function watcher({ core }: Kernel): (thread: Thread, watch: Watch) => void {
  const watches = core.threads.local<Watch | undefined>(() => undefined);
  core.threads.hooks.push({ ended: (thread) => watches.peek(thread)?.ended() });
  // This goes before the signal handlers, which set the thread's call aside.
  core.dispatcher.diversions.unshift((thread) => void watches.peek(thread)?.task.restartStreamCall());
  return (thread, watch) => watches.set(thread, watch);
}

/** Gives a state's thread its descriptors and its view of the environment, until the thread ends. */
export function attach(sh: State, ended: Watch["ended"]): void {
  const { kernel, states } = sh.runtime;
  const { thread } = sh.task;
  states.set(thread, sh);
  kernel.files.contexts.set(thread, sh.descriptors.context);
  kernel.environment.overlays.set(thread, sh.variables.overlay);
  kernel.use(watcher)(thread, {
    task: sh.task,
    ended() {
      states.delete(thread);
      sh.task.end();
      return ended();
    },
  });
}

/** Starts `body` in a new thread, which runs once the caller blocks. `ended` is called however it ends. */
function spawn(
  parent: State,
  kind: Kind,
  body: (sh: State) => Eventually<unknown>,
  ended?: (sh: State) => boolean,
): State {
  const { runtime } = parent;
  const { core } = runtime.kernel;
  checkDepth(parent);
  const isBackground = kind === "job" || parent.isBackground;
  const priority = kind === "job" ? SHELL_PRIORITY + 1 : parent.task.thread.basePriority;
  const thread = runtime.states.size > MOST_TASKS
    ? undefined
    : core.threads.create(core.threads.tasks, { name: THREAD_NAMES[kind], priority, isSystem: true });
  if (thread === undefined) throw new LimitError(`jobs and subshells are over the limit of ${MOST_TASKS} at once`);
  thread.timeslicing = isBackground ? "fresh" : "none";

  const task = new Task(core, thread, kind === "job" ? new Pace(core) : parent.task.pace);
  task.isScript = kind === "script";
  if (kind !== "job") parent.task.adopt(task);
  const sh = parent.fork(task);
  sh.isBackground = isBackground;
  sh.catchesSignals = task.isScript && !isBackground;
  let hasFinished = false;
  attach(sh, () => {
    if (!hasFinished) sh.status = DELETED;
    if (sh.catchesSignals) runtime.router.releaseAll(task);
    sh.descriptors.close();
    sh.jobs.close();
    return ended?.(sh);
  });
  thread.onError = runtime.abandon.bind(runtime, sh);
  core.threads.start(thread, async () => {
    await live(sh, body);
    hasFinished = true;
  });
  return sh;
}

async function live(sh: State, body: (sh: State) => Eventually<unknown>): Promise<void> {
  const { task } = sh;
  try {
    if (task.stopping !== undefined) throw task.stopping;
    task.activity = "text";
    await runToEnd(sh, () => body(sh));
    await runExitTrap(sh);
  } catch (error) {
    if (!(error instanceof Stop || error instanceof LimitError)) throw error;
    if (error instanceof LimitError && task.stopping === undefined) await sh.runtime.abandon(sh, error);
    sh.status = error.status;
  }
}

/** Waits for the subshells that have just been started. */
async function join({ task }: State): Promise<void> {
  await task.join();
  if (task.stopping !== undefined) throw task.stopping;
}

export async function runSubshell(
  sh: State,
  body: (sh: State) => Eventually<unknown>,
  kind: Kind = "subshell",
): Promise<number> {
  const child = spawn(sh, kind, body);
  await join(sh);
  return child.status;
}

/** Gives the output. */
export async function runSubstitution(sh: State, body: Run): Promise<string> {
  const { core } = sh.runtime.kernel;
  const child = spawn(sh, "subshell", (sh) => body(sh, false));
  const capture = new Capture(core);
  child.descriptors.context.set(1, capture.file);
  await join(sh);
  sh.substitutionStatus = child.status;
  return core.calls.perform("read", () => capture.finish());
}

export async function runPipeline(sh: State, stages: readonly Run[], isTested: boolean): Promise<number> {
  const children = stages.map((stage) => spawn(sh, "stage", (sh) => stage(sh, isTested)));
  for (let index = 1; index < children.length; index++) {
    const [reader, writer] = openPipe(sh.runtime.kernel.core);
    children[index - 1].descriptors.context.set(1, writer);
    children[index].descriptors.context.set(0, reader);
  }
  await join(sh);
  return children.findLast(({ status }) => status !== 0 || !sh.options.pipefail)?.status ?? 0;
}

export function startJob(sh: State, body: Run, text: string): void {
  const { jobs, runtime } = sh;
  const child = spawn(sh, "job", (sh) => body(sh, false), ({ status, task }) => {
    const isRemembered = jobs.end(job, status);
    // A job that a limit has ended is covered by that limit's one message.
    const isAbandoned = task.stopping !== undefined && task.stopping.status < 128;
    if (sh.isInteractive || isAbandoned) jobs.unlist(job);
    if (sh.isInteractive && !isAbandoned) runtime.notice(`[${job.number}] ${stateOf(job)} ${titleOf(job)}`);
    return isRemembered;
  });
  // As with /dev/null, there is nothing to read: a job must not take the keyboard's input.
  child.descriptors.context.set(0, hereDocument(""));
  const job = jobs.add(child.task, text);
  if (sh.isInteractive && sh.depth === 0) runtime.notice(`[${job.number}] ${job.id}`);
}
