// Ending the one process, and the calls that would need a second.
import { callable, fail, INT32_MAX, whole } from "../arguments.ts";
import { SIGABRT } from "../constants/signals.ts";
import { after, CallOut, Computation } from "../core/thread.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { bitOf } from "./pending_signals.ts";

/**
 * Process creation, ending and dumps.
 * @internal
 */
export interface ProcessCalls {
  /** Fails with ENOSYS: there is one process. */
  fork(): never;
  /** Fails with ENOSYS. */
  execl(path: string, ...args: string[]): never;
  /** Fails with ENOSYS. */
  execlp(file: string, ...args: string[]): never;
  /** Fails with ENOSYS. */
  execle(path: string, ...argsThenEnvp: [...string[], string[]]): never;
  /** Fails with ENOSYS. */
  execv(path: string, argv: string[]): never;
  /** Fails with ENOSYS. */
  execvp(file: string, argv: string[]): never;
  /** Fails with ENOSYS. */
  execve(path: string, argv: string[], envp: string[]): never;
  /** Succeeds, and its handlers never run, since nothing forks. */
  pthread_atfork(prepare: (() => unknown) | null, parent: (() => unknown) | null, child: (() => unknown) | null): void;
  /** Fails with ENOSYS. */
  wait(): never;
  /** Fails with ENOSYS. */
  waitpid(pid: number, options: number): never;
  /** Ends the application at once. Fails with EINVAL unless the status is a whole number. */
  _exit(status: number): Promise<never>;
  /** Runs the exit handlers, newest first, and ends the application. Fails with EINVAL as `_exit` does. */
  exit(status: number): Promise<never>;
  /** Adds an exit handler. Fails with EINVAL. */
  atexit(handler: () => unknown): void;
  /** Raises SIGABRT, and ends the application with it even if a handler returns. */
  abort(): Promise<never>;
  /** The same as `_exit`. */
  rtems_shutdown_executive(result: number): Promise<never>;
  /**
   * Sets where the process dump goes; null turns dumps off. A failure keeps the old path. Fails with EACCES,
   * ENAMETOOLONG, ENOENT, ENOTDIR, EROFS or EISDIR.
   */
  dump_setpath(path: string | null): void;
}

function noSecondProcess(): never {
  fail("ENOSYS", "there is only one process");
}

function exitStatus(status: number): number {
  return whole("EINVAL", "the exit status", status, -INT32_MAX - 1);
}

export function processDirectives({ core, process, signals, dump }: Kernel): Directives<ProcessCalls> {
  const endNow = (status: number): never => process.end({ code: exitStatus(status) }) as never;
  return {
    immediate: {
      fork: noSecondProcess,
      execl: noSecondProcess,
      execlp: noSecondProcess,
      execle: noSecondProcess,
      execv: noSecondProcess,
      execvp: noSecondProcess,
      execve: noSecondProcess,
      wait: noSecondProcess,
      waitpid: noSecondProcess,
      pthread_atfork() {},
      atexit: (handler) => void process.exitHandlers.push(callable("EINVAL", "the handler", handler)),
      dump_setpath: (path) => dump.setPath(path),
    },
    awaited: {
      _exit: endNow,
      rtems_shutdown_executive: endNow,
      exit(status) {
        exitStatus(status);
        if (process.exitHandlers.length === 0) return endNow(status);
        return after(new CallOut(() => process.runExitHandlers()), () => endNow(status));
      },
      abort() {
        const thread = core.executing;
        if (core.interrupts.active) return process.kill(SIGABRT) as never;
        signals.setMask(thread, signals.maskOf(thread) & ~bitOf(SIGABRT));
        signals.send(SIGABRT, { thread });
        return new Computation(0n, () => process.kill(SIGABRT) as never);
      },
    },
  };
}
