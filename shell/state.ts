// What POSIX calls a shell execution environment: all that a subshell gets a copy of. Also the shapes of what runs in it.
import type { Thread } from "../kernel/core/thread.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { CommandTable, Manual } from "./command.ts";
import { Descriptors } from "./descriptors.ts";
import type { Eventually } from "./eventually.ts";
import { ForkableMap } from "./forkable_map.ts";
import { Jobs } from "./jobs.ts";
import type { Options } from "./options.ts";
import { Positionals } from "./positionals.ts";
import type { SignalRouter } from "./signal_router.ts";
import type { Source } from "./syntax/scanner.ts";
import type { Place } from "./syntax/tree.ts";
import type { Task } from "./task.ts";
import { DEFAULT_IFS, type Variables } from "./variables.ts";

/** A compiled command. `isTested` says that its status is being looked at, so `set -e` doesn't apply. */
export type Run = (sh: State, isTested: boolean) => Eventually<number>;

export interface ShellFunction {
  readonly run: Run;
  /** How deep its commands lie in each other. */
  readonly nesting: number;
}

/** A command that works on the shell itself. */
export interface Builtin extends Manual {
  /** Every argument is data, even "--help". `run` gets them as they are. */
  readonly isRaw?: boolean;
  run(sh: State, operands: string[], options: Options): Eventually<number>;
}

/** What all the threads of one shell share. */
export interface Runtime {
  readonly kernel: Kernel;
  readonly commands: CommandTable;
  readonly builtins: {
    names(): Iterable<string>;
    /** No function can take a special builtin's name, its assignments last, and its failure ends a script. */
    isSpecial(name: string): boolean;
    find(name: string): Eventually<Builtin> | undefined;
  };
  readonly router: SignalRouter;
  /** The shell and its subshells, by their threads. */
  readonly states: Map<Thread, State>;
  /** Parses and runs text, a line at a time. */
  interpret(sh: State, source: Source, isTested: boolean): Eventually<number>;
  /** Tells the person at the prompt, if there is one. */
  notice(line: string): void;
  /** A subshell has passed a limit or met an error of the program's, which ends all that its script started. */
  abandon(sh: State, error: unknown): Eventually<void>;
}

/** Each option of `set -o`, with its letter. */
export const OPTION_LETTERS = {
  allexport: "a",
  errexit: "e",
  ignoreeof: "",
  monitor: "m",
  noclobber: "C",
  noexec: "n",
  noglob: "f",
  nolog: "",
  notify: "b",
  nounset: "u",
  pipefail: "",
  hashall: "h",
  verbose: "v",
  xtrace: "x",
} as const;
export type OptionName = keyof typeof OPTION_LETTERS;

const NO_OPTIONS = Object.fromEntries(Object.keys(OPTION_LETTERS).map((name) => [name, false])) as Record<
  OptionName,
  boolean
>;

export class State {
  functions: ForkableMap<ShellFunction> = new ForkableMap();
  aliases: ForkableMap<string> = new ForkableMap();
  options: Record<OptionName, boolean> = { ...NO_OPTIONS };
  jobs: Jobs;
  /** `$0`, and `$1` onwards. */
  name = "rtsh";
  args: Positionals = new Positionals([]);
  /** `$?`. */
  status = 0;
  /** The status of the present command's last substitution. */
  substitutionStatus = 0;
  place: Place = { file: "", line: 0 };
  /** The folder as `cd` was told it, with any symbolic links. */
  folder = "/";

  /** A `break`, `continue` or `return` on its way out, and how many loops it has yet to leave. */
  jump: "break" | "continue" | "return" | undefined = undefined;
  loopsToLeave = 0;
  /** The loops around the present command, within its function. */
  loops = 0;
  /** Where the present function's variables begin, if there is one. */
  functionScope: number | undefined = undefined;
  /** Whether the status of the builtin that is running is being tested. */
  isTested = false;
  /** How many calls deep it is, and roughly how much of the JavaScript stack those use. */
  depth = 0;
  stackLoad = 0;
  /** How much text those calls have as arguments, and their `for` loops as words. */
  heldText = 0;

  /** The traps that are running, innermost last, each with the `$?` from before it. */
  readonly runningTraps: { readonly signo: number; readonly status: number; readonly depth: number }[] = [];
  /** What `trap` lists in a subshell that has set none. */
  inheritedTraps: ReadonlyMap<number, string> | undefined = undefined;
  /** Whether its traps catch the process's signals, and whether it blocks those that it doesn't trap. */
  catchesSignals = false;
  blocksUntrapped = true;
  isInteractive = false;
  isBackground = false;
  /** Stands for the script or entry that started it. */
  origin: object = this;

  constructor(
    readonly runtime: Runtime,
    readonly task: Task,
    readonly descriptors: Descriptors,
    readonly variables: Variables,
  ) {
    this.jobs = new Jobs(runtime.kernel.core);
  }

  /** Starts a message about the present command. */
  get where(): string {
    return this.place.file === "" ? "" : `${this.place.file}:${this.place.line}: `;
  }

  /** The state of a subshell, or the much emptier one of a script. */
  fork(task: Task): State {
    const variables = task.isScript ? this.variables.forkExported() : this.variables.fork();
    const copy = new State(this.runtime, task, new Descriptors(this.descriptors.context.copy()), variables);
    for (const [signo, text] of this.task.traps) if (text === "" && signo > 0) task.traps.set(signo, text);
    copy.place = this.place;
    copy.folder = this.folder;
    copy.depth = this.depth + 1;
    copy.heldText = this.heldText;
    copy.origin = this.origin;
    copy.isBackground = this.isBackground;
    if (task.isScript) return copy;
    copy.functions = this.functions.fork();
    copy.aliases = this.aliases.fork();
    copy.options = { ...this.options };
    copy.jobs = new Jobs(this.runtime.kernel.core, this.jobs);
    copy.name = this.name;
    copy.args = this.args;
    copy.status = this.status;
    copy.loops = this.loops;
    copy.functionScope = this.functionScope === undefined ? undefined : 0;
    copy.inheritedTraps = this.inheritedTraps ?? new Map(this.task.traps);
    return copy;
  }

  /** Takes an option's name or its letter. Gives false if there is no such option. */
  setOption(option: string, isOn: boolean): boolean {
    const [name] =
      Object.entries(OPTION_LETTERS).find((spellings: string[]) => option !== "" && spellings.includes(option)) ?? [];
    if (name !== undefined) this.options[name as OptionName] = isOn;
    this.variables.exportsAll = this.options.allexport;
    return name !== undefined;
  }

  /** Every name that runs without a search of PATH. */
  commandNames(): string[] {
    const { commands, builtins } = this.runtime;
    const own = [...this.functions.entries(), ...this.aliases.entries()].map(([name]) => name);
    return [...new Set([...builtins.names(), ...commands.names(), ...own])].sort();
  }

  /** Comes out of every call and redirection, for a thread that was ended without unwinding. */
  reset(args: Positionals): void {
    this.descriptors.restore(0);
    this.variables.leaveScope(0);
    if (this.functionScope !== undefined) this.args = args;
    this.jump = this.functionScope = this.task.stopping = undefined;
    this.loops =
      this.depth =
      this.stackLoad =
      this.heldText =
        0;
    this.runningTraps.length = 0;
  }

  /** Sets the variables that every new shell has. */
  setDefaults(): void {
    const { variables } = this;
    for (const [name, value] of [["HOME", "/"], ["PATH", "/bin:/usr/bin"], ["PS4", "+ "], ["PPID", "0"]]) {
      if (variables.get(name) === undefined) variables.set(name, value);
    }
    for (const [name, value] of [["IFS", DEFAULT_IFS], ["OPTIND", "1"], ["PWD", this.folder]]) {
      variables.set(name, value);
    }
  }
}
