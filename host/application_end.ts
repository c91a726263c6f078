// The goal of running an application to its end.
import type { Kernel } from "../kernel/kernel.ts";
import type { Exit } from "./errors.ts";
import type { Goal } from "./runner.ts";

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
