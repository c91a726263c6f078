// Every builtin by name. The commonest are always there; another family's file is loaded on first use.
import { type CommandTable, type Families, loadersByName, type Manual } from "../command.ts";
import type { Eventually } from "../eventually.ts";
import type { Builtin } from "../state.ts";
import { builtins as flow } from "./flow.ts";

const FAMILIES: Families<{ readonly builtins: readonly Builtin[] }> = [
  ["test [", () => import("./test.ts")],
  ["echo printf", () => import("./printf.ts")],
  ["export readonly local unset set shift", () => import("./variables.ts")],
  ["read", () => import("./read.ts")],
  ["getopts", () => import("./getopts.ts")],
  ["cd chdir pwd umask", () => import("./folders.ts")],
  [". source exec command type hash sh alias unalias", () => import("./commands.ts")],
  ["trap jobs wait time", () => import("./jobs.ts")],
];

const LOADERS = loadersByName(FAMILIES);

const SPECIAL: ReadonlySet<string> = new Set(
  ": . break continue eval exec exit export readonly return set shift trap unset".split(" "),
);

export class Builtins {
  readonly #loaded = new Map<string, Builtin>();

  /** A command of the user's own takes the place of a builtin that is not special. */
  constructor(private readonly commands: CommandTable) {
    this.#add(flow);
  }

  names(): string[] {
    return [...flow.map(({ name }) => name), ...LOADERS.keys()];
  }

  isSpecial(name: string): boolean {
    return SPECIAL.has(name);
  }

  find(name: string): Eventually<Builtin> | undefined {
    return this.#loaded.get(name) ?? this.#load(name);
  }

  #load(name: string): Promise<Builtin> | undefined {
    return (this.#isReplaced(name) ? undefined : LOADERS.get(name)?.())?.then(({ builtins }) => {
      this.#add(builtins);
      return this.#loaded.get(name)!;
    });
  }

  #isReplaced(name: string): boolean {
    return this.commands.has(name) && !SPECIAL.has(name);
  }

  #add(builtins: readonly Builtin[]): void {
    for (const builtin of builtins) if (!this.#isReplaced(builtin.name)) this.#loaded.set(builtin.name, builtin);
  }
}

/** For `help` and the command reference. */
export async function builtinManuals(): Promise<Manual[]> {
  const families = await Promise.all(FAMILIES.map(([, load]) => load()));
  return [...flow, ...families.flatMap(({ builtins }) => builtins)];
}
