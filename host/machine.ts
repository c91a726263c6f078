// A booted machine, as the host holds it.
import { isDuration, toMilliseconds } from "../board/clock.ts";
import { startApplication } from "../kernel/application.ts";
import type { Board } from "../kernel/board_access.ts";
import { ErrnoError } from "../kernel/errors.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { System } from "../kernel/system.ts";
import { shown } from "../kernel/text.ts";
import { KernelTrace, type Trace } from "../kernel/trace/trace.ts";
import { type BootOptions, hasEntryPoint } from "./boot_options.ts";
import { ConsolePort } from "./console_port.ts";
import { type Exit, ExitError } from "./errors.ts";
import { applicationEnd, shellEnd, threadEnd, timePassed } from "./goals.ts";
import { type ExecResult, LastingShell } from "./lasting_shell.ts";
import { powerOff, powerOn, putFile } from "./power_on.ts";
import { exitOf, Runner } from "./runner.ts";
import { watchForStuckCode } from "./stuck_watch.ts";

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
  /** The far end of the serial cable. Typing, or expecting a prompt, starts one, unless the application reads the console. */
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

function expectDuration(call: string, ms: unknown): void {
  if (!isDuration(ms)) throw new RangeError(`${call} takes a time in milliseconds from 0 up, not ${shown(ms)}`);
}

function withinOf(call: string, options: { within?: number } = {}): number | undefined {
  expectType(call, typeof options === "object" && options !== null, "options such as { within: 100 }", options);
  if (options.within === undefined || options.within === Infinity) return undefined;
  expectDuration(`${call}'s within`, options.within);
  return options.within;
}

function namingPath<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ErrnoError) || typeof path !== "string") throw error;
    throw new ErrnoError(error.code, `${shown(path)}: ${error.reason}`);
  }
}

type Limits = { within?: number };
/** Makes a Machine call of `start`, so that a wrong argument rejects like any other failure. */
type Caller = <T>(start: () => T | Promise<T>) => Promise<T>;

class MachineConsole {
  readonly #port: ConsolePort;
  readonly #call: Caller;

  constructor(port: ConsolePort, call: Caller) {
    this.#port = port;
    this.#call = call;
  }

  get output(): string {
    return this.#port.output;
  }

  readonly send = (text: string | Uint8Array): void => {
    expectData("console.send", text);
    this.#port.send(text);
  };

  readonly expect = (pattern: string | RegExp, limits?: Limits): Promise<RegExpMatchArray> =>
    this.#call(() => {
      const isPattern = typeof pattern === "string" || pattern instanceof RegExp;
      expectType("console.expect", isPattern, "a string or a RegExp", pattern);
      return this.#port.expect(pattern, withinOf("console.expect", limits));
    });
}

/** Its calls are bound, so they can be passed around. */
export class BootedMachine implements Machine {
  readonly console: Machine["console"];
  readonly board: Board;
  readonly trace: Trace;
  readonly #options: BootOptions;
  readonly #kernel: Kernel;
  readonly #runner: Runner;
  readonly #port: ConsolePort;
  #shell: LastingShell | undefined;
  #isDisposed = false;

  constructor(options: BootOptions) {
    const kernel = this.#kernel = powerOn(options);
    startApplication(kernel, options, options.argv ?? []);
    this.#options = options;
    this.#runner = new Runner(kernel, hasEntryPoint(options));
    this.#runner.whileBusy = watchForStuckCode.bind(undefined, kernel.core);
    this.#port = new ConsolePort(kernel, this.#runner, options);
    this.console = new MachineConsole(this.#port, this.#call);
    this.board = kernel.board;
    this.trace = new KernelTrace(kernel.core);
    // The real clock runs from now on, and the virtual one only when the runner has a goal.
    kernel.core.dispatcher.wake();
  }

  get uptime(): number {
    const { timekeeper, clock } = this.#kernel.core;
    timekeeper.followHost();
    return toMilliseconds(clock.now);
  }

  readonly exec: Machine["exec"] = (script, limits) =>
    this.#call(() => {
      const within = withinOf("exec", limits);
      const stdin = limits?.stdin ?? "";
      expectType("exec", typeof script === "string", "a string", script);
      expectData("stdin", stdin);
      this.#shell ??= new LastingShell(this.#kernel, this.#runner, this.#options);
      return this.#runner.pursue(this.#shell.exec(script, stdin, within));
    });

  readonly run = <T>(body: (sys: System) => T | Promise<T>, limits?: Limits): Promise<T> =>
    this.#call(() => {
      expectType("run", typeof body === "function", "a function", body);
      return this.#runner.pursue(threadEnd<T>(this.#kernel, body, withinOf("run", limits)));
    });

  readonly advance: Machine["advance"] = (ms) =>
    this.#call(() => {
      expectDuration("advance", ms);
      return this.#runner.pursue(timePassed(ms));
    });

  readonly wait: Machine["wait"] = (limits) =>
    this.#call(() => {
      const within = withinOf("wait", limits);
      const { ending } = this.#kernel.process;
      const end = !hasEntryPoint(this.#options) && (this.#shell || this.#port.isInUse) ? shellEnd : applicationEnd;
      if (ending === undefined) return this.#runner.pursue(end(this.#kernel, "wait()", within));
      const error = this.#runner.takeUnreported();
      if (error) throw error;
      return exitOf(ending);
    });

  readonly readFile: Machine["readFile"] = (path) => {
    const { credentials, system } = this.#kernel.files;
    return namingPath(path, () => credentials.asRoot(() => system.readFile(path)));
  };

  readonly writeFile: Machine["writeFile"] = (path, data) => {
    expectData("writeFile", data);
    namingPath(path, () => putFile(this.#kernel, path, data));
  };

  [Symbol.asyncDispose](): Promise<void> {
    const error = this.#runner.takeUnreported();
    this.#isDisposed = true;
    this.#runner.stop();
    powerOff(this.#kernel);
    return error ? Promise.reject(error) : Promise.resolve();
  }

  /** A call may be left pending when the machine is disposed of. It then fails, but not as an unhandled rejection. */
  readonly #call: Caller = (start) => {
    const result = Promise.try(start).catch((error) => {
      if (this.#isDisposed && error instanceof ExitError) result.catch(() => {});
      throw error;
    });
    return result;
  };
}
