// What the command line needs only for an application: above all, to catch what it does wrong behind the kernel's back.
import { MisuseError } from "../kernel/core/dispatcher.ts";
import { escaped } from "../kernel/error_text.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { DeadlockError } from "./errors.ts";
import { cpuHolder, watchForStuckCode } from "./stuck_watch.ts";

export { startApplication } from "../kernel/application.ts";
export { applicationEnd } from "./goals.ts";

/** Awaits `run`, and meanwhile ends the application at an error that belongs to no thread. */
export async function catchingStrayFaults<T>({ core, process }: Kernel, run: Promise<T>): Promise<T> {
  let late: Error | undefined;
  const stray = (event: Event, thrown: unknown, where: string): void => {
    event.preventDefault();
    if (process.ending === undefined) process.escape(thrown, where);
    // Code that goes on after the end fails in its next call, which is no news.
    else if (event.type === "unhandledrejection" && !(thrown instanceof MisuseError)) late ??= escaped(thrown, where);
  };
  // Deno has nothing left to wait for, and would leave with status 0.
  const stalled = (event: Event): void => {
    event.preventDefault();
    const holder = cpuHolder(core) ?? "the application";
    const error = new DeadlockError(`deadlock: ${holder} awaits a promise that nothing can settle`);
    process.end({ code: 1, error });
  };
  const watch = new AbortController();
  const { signal } = watch;
  addEventListener("unhandledrejection", (event) => stray(event, event.reason, "a promise that nobody awaited"), {
    signal,
  });
  addEventListener("error", (event) => stray(event, event.error, "a callback of the host's"), { signal });
  addEventListener("beforeunload", stalled, { signal });
  const endWatch = watchForStuckCode(core);
  try {
    const result = await run;
    // A whole run on the virtual clock may fit in one turn of the event loop, and rejections are reported after it.
    await new Promise((resolve) => setImmediate(resolve));
    if (late) throw late;
    return result;
  } finally {
    endWatch();
    watch.abort();
  }
}
