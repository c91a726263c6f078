// One lasting shell, as the host and the prompt see it.
import { SIGINT } from "../kernel/constants/signals.ts";
import type { Thread } from "../kernel/core/thread.ts";
import type { FileContext } from "../kernel/fs/context.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { bitOf } from "../kernel/posix/pending_signals.ts";
import { ALL_SIGNALS, signalName } from "../kernel/posix/signal_names.ts";
import { EVERY_SIGNAL } from "../kernel/posix/signals.ts";
import { printable } from "../kernel/text.ts";
import { Builtins } from "./builtins/table.ts";
import { CommandError, type CommandTable, type Manual } from "./command.ts";
import { Descriptors } from "./descriptors.ts";
import { Stop } from "./errors.ts";
import type { Eventually } from "./eventually.ts";
import { interpret } from "./interpret.ts";
import { Pace } from "./pace.ts";
import { Positionals } from "./positionals.ts";
import { scriptText } from "./script_text.ts";
import { SignalRouter } from "./signal_router.ts";
import { type Runtime, State } from "./state.ts";
import { attach, SHELL_PRIORITY } from "./subshells.ts";
import { Task } from "./task.ts";
import { abandon, runTopLevel } from "./top_level.ts";
import { runExitTrap } from "./traps.ts";
import { Variables } from "./variables.ts";
import { WorkQueue } from "./work_queue.ts";

export { builtinManuals } from "./builtins/table.ts";

export interface ShellOptions {
  commands: CommandTable;
  /** It then blocks every signal that it doesn't trap. */
  besideApplication: boolean;
  /** The shell's own: it closes it. */
  context: FileContext;
  interactive?: boolean;
  /** `$0`. */
  name?: string;
  args?: readonly string[];
}

export interface Outcome {
  status: number;
  /** The shell has left, and its EXIT trap has run. */
  exited: boolean;
}

/** A machine's open shells: see `Kernel.use`. */
const openShells = (): Set<Shell> => new Set();

/** The shell whose thread, job or stage is calling. */
export function shellOf(kernel: Kernel): Shell | undefined {
  return kernel.use(openShells).values().find((shell) => shell.owns(kernel.core.executing));
}

export class Shell {
  readonly commands: CommandTable;
  /** When it is interactive: gets lines such as "[signal] SIGALRM" and "[1] Done sleep 5". */
  onNotice: ((line: string) => void) | undefined;
  readonly #runtime: Runtime;
  readonly #followEnvironment = this.#follow.bind(this);
  readonly #works: WorkQueue;
  readonly #sh: State;
  #hasLeft = false;

  constructor(private readonly kernel: Kernel, private readonly options: ShellOptions) {
    const { core, environment } = kernel;
    this.commands = options.commands;
    this.#works = new WorkQueue(core);
    this.#runtime = {
      kernel,
      commands: options.commands,
      builtins: new Builtins(options.commands),
      router: new SignalRouter(kernel),
      states: new Map(),
      interpret,
      notice: (line) => this.onNotice?.(line),
      abandon: (sh, error) => abandon(this.#sh, sh, error),
    };
    // The idle thread stands in until the shell has a thread of its own.
    const task = new Task(core, core.scheduler.idle, new Pace(core));
    const sh = this.#sh = new State(
      this.#runtime,
      task,
      new Descriptors(options.context),
      new Variables(environment, true),
    );
    sh.name = options.name ?? sh.name;
    sh.args = new Positionals(options.args ?? []);
    sh.folder = options.context.folder;
    sh.isInteractive = options.interactive === true;
    sh.catchesSignals = true;
    sh.blocksUntrapped = options.besideApplication;
    for (const [name, value] of environment.values) sh.variables.adopt(name, value, false);
    sh.setDefaults();
    environment.watchers.add(this.#followEnvironment);
    kernel.use(openShells).add(this);
  }

  /**
   * From the host. Queues `run` for the shell's thread, and calls `done` or `failed` in that thread.
   * `cancel` drops the work or stops it like Ctrl-C, and then neither is called.
   */
  submit(
    run: () => Promise<number>,
    done: (status: number) => void,
    failed: (error: unknown) => void,
  ): { cancel(): void } {
    const work = { run, done, failed, isCancelled: false };
    this.#works.add(work);
    this.#ensureThread();
    this.kernel.core.dispatcher.wake();
    return {
      cancel: () => {
        work.isCancelled = true;
        if (this.#works.current !== work || this.#sh.task.activity === "none") return;
        this.#sh.task.stop(new Stop(128 + SIGINT));
        this.kernel.core.dispatcher.wake();
      },
    };
  }

  /** In the shell's thread. `exit` or an error ends only this text, and the EXIT trap runs when it ends. */
  async runScript(source: string | Uint8Array | { fd: number }, name: string): Promise<number> {
    const sh = this.#sh;
    const file = printable(name);
    const body = typeof source === "string" || source instanceof Uint8Array
      ? () => interpret(sh, { file, text: scriptText(source) }, false)
      : async () => (await import("./piped_script.ts")).runPipedScript(sh, source.fd, file);
    await this.#run(body);
    await this.#run(() => runExitTrap(sh));
    // No later text could turn it off.
    sh.options.noexec = false;
    return sh.status;
  }

  /** In the shell's thread. One entry typed at a prompt: an error ends only the entry. */
  runEntry(text: string): Promise<Outcome> {
    const sh = this.#sh;
    const isBlank = /^\s*(#.*)?$/.test(text.trimEnd());
    return this.#runAtPrompt(() => isBlank || interpret(sh, { file: "", text: scriptText(text) }, false));
  }

  /** In the shell's thread. Runs the EXIT trap and gives the last status. The shell closes when its work is done. */
  async leave(): Promise<number> {
    this.#hasLeft = true;
    await this.#run(() => runExitTrap(this.#sh));
    return this.#sh.status;
  }

  get hasPendingTraps(): boolean {
    return this.#sh.task.pending.length > 0;
  }

  /** In the shell's thread. Runs the traps of signals that came while it waited at the prompt. */
  runPendingTraps(): Promise<Outcome> {
    return this.#runAtPrompt(() => {});
  }

  /** Ctrl-C, from anywhere. Stops the foreground command with 130, and leaves the jobs alone. */
  interrupt(): void {
    const { task } = this.#sh;
    if (task.activity !== "none") task.interrupt();
    this.kernel.core.dispatcher.wake();
  }

  /** In the shell's thread. Ctrl-C while an entry is typed counts as a command that it stopped. */
  cancelEntry(): void {
    const { task } = this.#sh;
    this.#sh.status = 128 + SIGINT;
    if (task.traps.get(SIGINT)) task.catch(SIGINT);
  }

  /** Signals a job, named as %1 or by its id, and gives true. Gives false if `target` is not one. Signal 0 only checks. */
  signalJob(target: string, signo: number): boolean {
    const { jobs } = this.#caller;
    const job = target.startsWith("%")
      ? jobs.find(target)
      : /^\d+$/.test(target)
      ? jobs.byId(Number(target))
      : undefined;
    if (job?.status !== undefined) throw new CommandError(`${printable(target)}: the job has ended`);
    const thread = /^\d+$/.test(target) ? this.kernel.core.threads.find(Number(target)) : undefined;
    const task = job?.task ?? (thread && this.#runtime.states.get(thread)?.task);
    if (task === undefined || task === this.#sh.task) return false;
    if (signo !== 0) task.signal(signo);
    this.kernel.core.dispatcher.wake();
    return true;
  }

  /** From within a command: runs text where that command stands, as `eval` would. */
  evaluate(text: string): Eventually<number> {
    return interpret(this.#caller, { file: "", text }, true);
  }

  variable(name: string): string | undefined {
    return this.#caller.variables.get(name);
  }

  alias(name: string): string | undefined {
    return this.#caller.aliases.get(name);
  }

  variableNames(): string[] {
    return this.#caller.variables.entries().filter(([, { value }]) => value !== undefined).map(([name]) => name);
  }

  commandNames(): string[] {
    return this.#caller.commandNames();
  }

  /** Of a builtin, or of a command of the table. */
  async manualOf(name: string): Promise<Manual | undefined> {
    return await (this.#runtime.builtins.find(name) ??
      (this.commands.has(name) ? this.commands.load(name) : undefined));
  }

  owns(thread: Thread): boolean {
    return this.#runtime.states.has(thread);
  }

  get #caller(): State {
    return this.#runtime.states.get(this.kernel.core.executing) ?? this.#sh;
  }

  #follow(name: string, value: string | null): void {
    const { core } = this.kernel;
    const caller = core.interrupts.active ? undefined : this.#runtime.states.get(core.executing);
    for (const sh of new Set([this.#sh, ...this.#runtime.states.values()])) {
      // The shells that wait for the caller see the change too, as they would if it were their own.
      const isOwnCall = caller !== undefined && sh.task.pace === caller.task.pace;
      if (isOwnCall) sh.variables.overlay.set(name, undefined);
      sh.variables.adopt(name, value ?? undefined, isOwnCall);
    }
  }

  #ensureThread(): void {
    const { core, signals, process } = this.kernel;
    const sh = this.#sh;
    const { task } = sh;
    if (this.owns(task.thread)) return;
    const isFirst = task.thread === core.scheduler.idle;
    const thread = core.threads.create(core.threads.tasks, { name: "SHLL", priority: SHELL_PRIORITY, isSystem: true });
    if (thread === undefined) throw new Error(core.threads.tasks.shortage);
    task.thread = thread;
    const trapped = [...task.traps.keys()].reduce((bits, signo) => signo > 0 ? bits | bitOf(signo) : bits, 0);
    signals.setMask(thread, sh.blocksUntrapped ? EVERY_SIGNAL & ~trapped : 0);
    if (isFirst && sh.isInteractive && !sh.blocksUntrapped) this.#reportSignals();
    const fail = (error: unknown): unknown => this.#works.failCurrent(error) || process.escape(error, "the shell");
    thread.onError = fail;
    attach(sh, () => this.#afterThreadEnds());
    core.threads.start(thread, () => this.#serve(thread));
  }

  #reportSignals(): void {
    const { task } = this.#sh;
    const report = (signo: number): void => {
      task.lastSignal = signo;
      this.onNotice?.(`[signal] ${signalName(signo)}`);
    };
    for (const signo of ALL_SIGNALS) this.#runtime.router.claim(task, signo, report);
  }

  async #serve(thread: Thread): Promise<void> {
    const { core } = this.kernel;
    while (thread.stage !== "ended" && !core.dispatcher.halted && !this.#hasLeft) {
      await core.calls.perform("pause", () => this.#works.wait(() => this.hasPendingTraps));
      await (this.#works.isEmpty ? this.#run(() => {}) : this.#works.runNext());
    }
  }

  /** After leaving, the shell closes. Otherwise its thread was deleted or misused, and a new one takes over. */
  #afterThreadEnds(): void {
    const sh = this.#sh;
    this.#works.failCurrent(new Error("the shell's thread was deleted"));
    if (this.#hasLeft) {
      for (const { task } of this.#runtime.states.values()) task.stop(new Stop(2));
      this.#runtime.router.releaseAll(sh.task);
      this.kernel.environment.watchers.delete(this.#followEnvironment);
      this.kernel.use(openShells).delete(this);
      sh.jobs.close();
      return sh.descriptors.close();
    }
    sh.reset(new Positionals(this.options.args ?? []));
    if (!this.#works.isEmpty) this.#ensureThread();
  }

  async #runAtPrompt(body: () => Eventually<unknown>): Promise<Outcome> {
    const exited = await this.#run(body);
    return { exited, status: exited ? await this.leave() : this.#sh.status };
  }

  /** Says whether the text asked to exit. */
  #run(body: () => Eventually<unknown>): Eventually<boolean> {
    return !this.#works.current?.isCancelled && runTopLevel(this.#sh, body);
  }
}
