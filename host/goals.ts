// What the host can wait for: a thread's end, a length of time, or the application's end.
import { startPosixThread } from "../kernel/application.ts";
import type { Thread } from "../kernel/core/thread.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { System } from "../kernel/system.ts";
import type { Exit } from "./errors.ts";
import type { Goal } from "./runner.ts";

/** What to tell when each thread of `run` ends. */
function createRunWatch({ core }: Kernel): Map<Thread, (result: unknown) => void> {
  const listeners = new Map<Thread, (result: unknown) => void>();
  core.threads.hooks.push({
    ended(thread, result) {
      listeners.get(thread)?.(result);
      listeners.delete(thread);
    },
  });
  return listeners;
}

export function threadEnd<T>(kernel: Kernel, body: (sys: System) => unknown, within: number | undefined): Goal<T> {
  return {
    name: "run()",
    within,
    begin(succeed, fail) {
      const thread = startPosixThread(kernel, "run", body);
      thread.onError = fail;
      kernel.use(createRunWatch).set(thread, (result) => succeed(result as T));
      return () => kernel.core.threads.end(thread);
    },
  };
}

export function timePassed(ms: number): Goal<void> {
  return { name: "advance()", within: ms, outwaitsStandstill: true, begin() {}, atTimeLimit() {}, atExit() {} };
}

/** Calls each listener once, when the application has no thread left. */
function createEndWatch({ core }: Kernel): Set<() => void> {
  const listeners = new Set<() => void>();
  core.threads.hooks.push({
    ended() {
      if (core.threads.applicationCount > 0) return;
      const waiting = [...listeners];
      listeners.clear();
      for (const listener of waiting) listener();
    },
  });
  return listeners;
}

/** As in POSIX, the end of the last thread is an `exit(0)`, so exit handlers run. But the machine lives on. */
export function applicationEnd(kernel: Kernel, name: string, within?: number): Goal<Exit> {
  const { core: { threads }, process } = kernel;
  const listeners = kernel.use(createEndWatch);
  return {
    name,
    within,
    atExit: (exit) => exit,
    begin(succeed) {
      const check = (): void => {
        if (threads.applicationCount === 0 && process.exitHandlers.length === 0) return succeed({ code: 0 });
        listeners.add(check);
        if (threads.applicationCount > 0) return;
        const thread = threads.create(threads.pthreads, { name: "exit", priority: 1, isExempt: true })!;
        threads.start(thread, () => process.runExitHandlers());
      };
      check();
      return () => listeners.delete(check);
    },
  };
}

/** With no application loaded the shell is one, and it has ended when nothing more can happen. */
export function shellEnd({ core }: Kernel, name: string, within?: number): Goal<Exit> {
  const atStandstill = (): Exit | undefined => core.threads.applicationCount === 0 ? { code: 0 } : undefined;
  return { name, within, begin() {}, atExit: (exit) => exit, atStandstill };
}
