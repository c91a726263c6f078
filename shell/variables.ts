// A shell's variables, and how its exported ones reach the one environment. The top shell's are written to it.
// A subshell's, and any that last only for a function or a command, lie over it.
import type { Environment } from "../kernel/posix/environment.ts";
import { checkLength, LimitError, MOST_VARIABLE_TEXT, MOST_VARIABLES, ShellError } from "./errors.ts";
import { ForkableMap } from "./forkable_map.ts";

/** One is changed in place only while no other shell shares it. */
export interface Variable {
  /** A variable can be exported or read-only before it has a value. */
  value: string | undefined;
  isExported: boolean;
  readonly isReadOnly: boolean;
  /** Above 0 if it goes when its function or command ends: how many were hidden once it had been made. */
  readonly level: number;
}

export const DEFAULT_IFS = " \t\n";

const UNSET: Variable = { value: undefined, isExported: false, isReadOnly: false, level: 0 };

export class Variables {
  /** `set -a`. */
  exportsAll = false;
  /** Where `getopts` is within a word. Setting OPTIND starts it afresh. */
  optionOffset = 0;
  /** IFS or its default, kept at hand since nearly every command needs it. */
  ifs = DEFAULT_IFS;
  /** What each scoped variable hides, oldest first. */
  readonly #hidden: { readonly name: string; variable: Variable | undefined }[] = [];
  #count = 0;
  #size = 0;

  constructor(
    private readonly environment: Environment,
    private readonly isTop: boolean,
    private readonly map: ForkableMap<Variable> = new ForkableMap(),
    readonly overlay: ForkableMap<string | null> = new ForkableMap(),
  ) {}

  /** For a subshell. */
  fork(): Variables {
    const copy = new Variables(this.environment, false, this.map.fork(), this.overlay.fork());
    copy.exportsAll = this.exportsAll;
    copy.optionOffset = this.optionOffset;
    copy.ifs = this.ifs;
    copy.#count = this.#count;
    copy.#size = this.#size;
    return copy;
  }

  /** For a script, which gets only what is exported. */
  forkExported(): Variables {
    const copy = new Variables(this.environment, false, new ForkableMap(), this.overlay.fork());
    for (const [name, { value, isExported }] of this.entries()) if (isExported) copy.adopt(name, value, false);
    return copy;
  }

  get(name: string): string | undefined {
    return this.map.get(name)?.value;
  }

  entries(): [string, Variable][] {
    return this.map.entries();
  }

  set(name: string, value: string): void {
    const variable = checkWritable(name, this.map.getUnshared(name) ?? this.#unshare(name));
    const size = this.#size + value.length - (variable.value?.length ?? 0);
    checkLength(value.length);
    if (size > MOST_VARIABLE_TEXT && size > this.#size) {
      throw new LimitError(`the variables are over the limit of ${MOST_VARIABLE_TEXT} characters`);
    }
    this.#size = size;
    variable.value = value;
    if (name === "IFS") this.ifs = value;
    if (name === "OPTIND") this.optionOffset = 0;
    variable.isExported ||= this.exportsAll;
    if (variable.isExported) this.#publish(name, variable, variable);
  }

  unset(name: string): void {
    const old = checkWritable(name, this.map.get(name));
    this.#replace(name, old, old?.level ? { ...UNSET, level: old.level } : undefined);
  }

  mark(name: string, attribute: "isExported" | "isReadOnly"): void {
    const old = this.map.get(name);
    this.#replace(name, old, { ...old ?? UNSET, [attribute]: true });
  }

  /** What `leaveScope` takes to undo every `hide` from now on. */
  get scope(): number {
    return this.#hidden.length;
  }

  /** Puts a new variable, with no value yet, in front of any of that name. */
  hide(name: string): void {
    const variable = checkWritable(name, this.map.get(name));
    this.#hidden.push({ name, variable });
    this.#replace(name, variable, { ...variable ?? UNSET, value: undefined, level: this.scope });
    this.#size += variable?.value?.length ?? 0;
  }

  isHiddenSince(scope: number, name: string): boolean {
    const level = this.map.get(name)?.level ?? 0;
    return level > scope && this.#hidden[level - 1]?.name === name;
  }

  leaveScope(scope: number): void {
    while (this.#hidden.length > scope) {
      const { name, variable } = this.#hidden.pop()!;
      this.#size -= variable?.value?.length ?? 0;
      this.#replace(name, this.map.get(name), variable && { ...variable });
    }
  }

  /** Follows a `setenv` or `unsetenv`. One made by another thread leaves this shell's own values alone. */
  adopt(name: string, value: string | undefined, isOwnCall: boolean): void {
    const follow = (old: Variable | undefined): Variable | undefined =>
      value === undefined && !old?.level ? undefined : { ...old ?? UNSET, value, isExported: value !== undefined };
    const old = this.map.get(name);
    for (const entry of old?.level ? this.#hidden : []) {
      if (entry.name === name && !entry.variable?.level) entry.variable = follow(entry.variable);
    }
    const isOwnValue = old !== undefined &&
      (old.level > 0 || (!this.isTop && (!old.isExported || this.overlay.get(name) !== undefined)));
    if (isOwnCall || !isOwnValue) this.#store(name, old, follow(old));
  }

  #unshare(name: string): Variable {
    const old = this.map.get(name);
    if (old === undefined && this.#count >= MOST_VARIABLES) {
      throw new LimitError(`there are more variables than the limit of ${MOST_VARIABLES}`);
    }
    const variable = { ...old ?? UNSET };
    this.#store(name, old, variable);
    return variable;
  }

  #replace(name: string, old: Variable | undefined, variable: Variable | undefined): void {
    this.#store(name, old, variable);
    this.#publish(name, old, variable);
  }

  /** Shows a change in the environment, or in what lies over it. */
  #publish(name: string, old: Variable | undefined, variable: Variable | undefined): void {
    if (!old?.isExported && !variable?.isExported && !old?.level) return;
    const value = variable?.isExported ? variable.value ?? null : null;
    if (this.isTop && !variable?.level) {
      if (!old?.level || value !== null) this.environment.store(name, value);
      this.overlay.set(name, undefined);
    } else if (old?.isExported || variable?.isExported) this.overlay.set(name, value);
  }

  #store(name: string, old: Variable | undefined, variable: Variable | undefined): void {
    const added = Number(variable !== undefined) - Number(old !== undefined);
    this.#count += added;
    this.#size += added * name.length + (variable?.value?.length ?? 0) - (old?.value?.length ?? 0);
    this.map.set(name, variable);
    if (name === "IFS") this.ifs = variable?.value ?? DEFAULT_IFS;
  }
}

function checkWritable<V extends Variable | undefined>(name: string, variable: V): V {
  if (variable?.isReadOnly) throw new ShellError(`${name}: is read-only`);
  return variable;
}
