// A booted machine, as the host holds it.
import { toMilliseconds } from "../board/clock.ts";
import { startApplication, startPosixThread } from "../kernel/application.ts";
import type { Board } from "../kernel/board_access.ts";
import type { Thread } from "../kernel/core/thread.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { System } from "../kernel/system.ts";
import { shown } from "../kernel/text.ts";
import { createTrace, type Trace } from "../kernel/trace/trace.ts";
import { applicationEnd, shellEnd } from "./application_end.ts";
import { type BootOptions, hasEntryPoint } from "./boot_options.ts";
import { ConsolePort } from "./console_port.ts";
import type { Exit } from "./errors.ts";
import { type ExecResult, LastingShell } from "./lasting_shell.ts";
import { powerOff, powerOn, putFile } from "./power_on.ts";
import { startPrompt } from "./prompt_session.ts";
import { exitOf, type Goal, Runner } from "./runner.ts";

/**
 * A board with its kernel. Durations are milliseconds of board time, and may have fractions. A call that passes its
 * `within` fails with a TimeLimitError, and one that can never finish with a DeadlockError.
 */
export interface Machine extends AsyncDisposable {
  /** Runs shell text in one lasting shell: variables, traps, jobs and the folder carry over. */
  exec(script: string, options?: { stdin?: string | Uint8Array; within?: number }): Promise<ExecResult>;
  /** Runs `body` as a new thread like POSIX_Init, and gives its result or its error. The machine lives on. */
  run<T>(body: (sys: System) => T | Promise<T>, options?: { within?: number }): Promise<T>;
  /** Lets time pass, and runs all that is due up to and at its end. */
  advance(ms: number): Promise<void>;
  /** Runs until `exit`, a fatal signal, or the end of the last application thread. */
  wait(options?: { within?: number }): Promise<Exit>;
  /** The time since boot. */
  readonly uptime: number;
  /** The far end of the serial cable. Using `send` or `expect` starts a prompt, unless the application reads the console. */
  readonly console: {
    /** All that the UART has sent, with lines ending in "\n". */
    readonly output: string;
    /** Types. The board sees it when it next runs. */
    send(text: string | Uint8Array): void;
    /** Runs until the output since the last match has another, and stops time there. */
    expect(pattern: string | RegExp, options?: { within?: number }): Promise<RegExpMatchArray>;
  };
  /** Reads a file, whatever its permissions, also after the application has ended. */
  readFile(path: string): Uint8Array;
  /** Makes or replaces a file, and makes its folders. */
  writeFile(path: string, data: string | Uint8Array): void;
  /** The emulated hardware. */
  readonly board: Board;
  /** What the kernel did, if the machine was booted with `trace: true`. */
  readonly trace: Trace;
}

function expectType(call: string, holds: boolean, expected: string, value: unknown): void {
  if (!holds) throw new TypeError(`${call} takes ${expected}, not ${shown(value)}`);
}

function expectData(call: string, data: unknown): void {
  expectType(call, typeof data === "string" || data instanceof Uint8Array, "a string or a Uint8Array", data);
}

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

function threadEnd<T>(kernel: Kernel, body: (sys: System) => unknown, within: number | undefined): Goal<T> {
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

export function createMachine(options: BootOptions): Machine {
  const kernel = powerOn(options);
  const { core, files, process } = kernel;
  startApplication(kernel, options, options.argv ?? []);
  const runner = new Runner(kernel, hasEntryPoint(options));
  // The real clock runs from now on, and the virtual one only when the runner has a goal.
  core.dispatcher.wake();
  let shell: LastingShell | undefined;

  // An application that reads the console keeps it.
  const promptIfFree = (): void => void (files.console.hasBeenRead || startPrompt(kernel, options, {}));
  const port = new ConsolePort(kernel, runner, () => runner.afterStartUp(promptIfFree));

  return {
    async exec(script, { stdin = "", within } = {}) {
      expectType("exec", typeof script === "string", "a string", script);
      expectData("stdin", stdin);
      return await runner.pursue((shell ??= new LastingShell(kernel, runner, options)).exec(script, stdin, within));
    },
    async run<T>(body: (sys: System) => unknown, { within }: { within?: number } = {}) {
      expectType("run", typeof body === "function", "a function", body);
      return await runner.pursue(threadEnd<T>(kernel, body, within));
    },
    async advance(ms) {
      expectType("advance", ms !== undefined, "a number of milliseconds", ms);
      const nothing = (): void => {};
      await runner.pursue({
        name: "advance()",
        within: ms,
        outwaitsStandstill: true,
        begin: nothing,
        atTimeLimit: nothing,
        atExit: nothing,
      });
    },
    async wait({ within } = {}) {
      const end = !hasEntryPoint(options) && (shell || port.isInUse) ? shellEnd : applicationEnd;
      if (process.ending === undefined) return await runner.pursue(end(kernel, "wait()", within));
      const error = runner.takeUnreported();
      if (error) throw error;
      return exitOf(process.ending);
    },
    get uptime() {
      core.timekeeper.followHost();
      return toMilliseconds(core.clock.now);
    },
    console: {
      get output() {
        return port.output;
      },
      send: (text) => port.send(text),
      expect: (pattern, { within } = {}) => port.expect(pattern, within),
    },
    readFile: (path) => files.credentials.asRoot(() => files.system.readFile(path)),
    writeFile(path, data) {
      expectData("writeFile", data);
      putFile(kernel, path, data);
    },
    board: kernel.board,
    trace: createTrace(core),
    [Symbol.asyncDispose]() {
      const error = runner.takeUnreported();
      runner.stop();
      powerOff(kernel);
      return error ? Promise.reject(error) : Promise.resolve();
    },
  };
}
