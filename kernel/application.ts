// Starts an application's entry points, as the first threads of the machine.
import { BootError } from "./core/configuration.ts";
import type { ObjectTable } from "./core/objects.ts";
import type { Thread } from "./core/thread.ts";
import { createTaskStates } from "./classic/task_state.ts";
import { RTEMS_NO_PREEMPT } from "./constants/classic.ts";
import type { Kernel } from "./kernel.ts";
import { fromPosixPriority } from "./posix/outcome.ts";
import { createThreadLives } from "./posix/thread_life.ts";
import { createSystem, type System } from "./system.ts";

/**
 * Where an application starts. It may have any of these, and they start in this order.
 * @internal
 */
export interface EntryPoints {
  /** Runs as the Classic task "UI1 ": priority 1, RTEMS_NO_PREEMPT, no signal blocked. */
  Init?(sys: System): unknown;
  /** Runs as a POSIX thread: SCHED_FIFO, priority 2, no signal blocked. */
  POSIX_Init?(sys: System): unknown;
  /** Runs like `POSIX_Init`, and its result goes to `exit`. */
  main?(sys: System, argv: string[]): unknown;
}

const POSIX_INIT_PRIORITY = 2;

function create({ core }: Kernel, table: ObjectTable<Thread>, name: string, priority: number): Thread {
  const thread = core.threads.create(table, { name, priority });
  if (thread === undefined) throw new BootError(`${name.trim()} can't start: there is ${table.shortage}`);
  return thread;
}

/** Starts a thread like POSIX_Init. */
export function startPosixThread(kernel: Kernel, name: string, body: (sys: System) => unknown): Thread {
  const sys = kernel.use(createSystem);
  const thread = create(kernel, kernel.core.threads.pthreads, name, fromPosixPriority(POSIX_INIT_PRIORITY));
  kernel.core.threads.start(thread, () => body(sys));
  return thread;
}

export function startApplication(kernel: Kernel, application: EntryPoints, argv: readonly string[]): void {
  const { core } = kernel;
  const startJoinable = (name: string, body: (sys: System) => unknown): void => {
    kernel.use(createThreadLives).of(startPosixThread(kernel, name, body)).joining = "joinable";
  };
  if (application.Init) {
    const sys = kernel.use(createSystem);
    const task = create(kernel, core.threads.tasks, "UI1 ", core.settings.CONFIGURE_INIT_TASK_PRIORITY);
    const states = kernel.use(createTaskStates);
    states.prepare(task, RTEMS_NO_PREEMPT);
    states.start(task, () => application.Init!(sys), undefined);
  }
  if (application.POSIX_Init) startJoinable("POSIX_Init", (sys) => application.POSIX_Init!(sys));
  if (application.main) {
    startJoinable("main", async (sys) => {
      const result = await application.main!(sys, [...argv]);
      await sys.exit(typeof result === "number" ? result : 0);
    });
  }
}
