// The one environment of the one process.
import type { Core } from "../core/core.ts";
import type { ThreadLocal } from "../core/thread.ts";
import { ErrnoError } from "../errors.ts";
import { shown } from "../text.ts";

/** Values that lie over the environment for one thread, such as a subshell's exports. Null hides a variable. */
export interface Overlay {
  get(name: string): string | null | undefined;
  /** Undefined uncovers the name. */
  set(name: string, value: undefined): void;
  entries(): Iterable<[string, string | null]>;
}

export class Environment {
  /** The variables, oldest first. */
  readonly values: Map<string, string> = new Map();
  readonly overlays: ThreadLocal<Overlay | undefined>;
  /** Told of each `set`, in the thread that made it. */
  readonly watchers: Set<(name: string, value: string | null) => void> = new Set();

  constructor(private readonly core: Core) {
    this.overlays = core.threads.local(() => undefined);
  }

  get(name: string): string | null {
    const value = this.#overlay?.get(name);
    return value !== undefined ? value : this.values.get(name) ?? null;
  }

  /** What the caller sees. */
  entries(): [string, string][] {
    const seen = new Map([...this.values, ...this.#overlay?.entries() ?? []]);
    return [...seen].filter((entry): entry is [string, string] => entry[1] !== null);
  }

  /** Writes the one environment, and uncovers the name for the caller. Null removes the variable. */
  set(name: string, value: string | null): void {
    checkVariableName(name);
    this.store(name, value);
    this.#overlay?.set(name, undefined);
    for (const watcher of this.watchers) watcher(name, value);
  }

  /** The write alone, for a shell that exports a variable of its own. */
  store(name: string, value: string | null): void {
    if (value === null) this.values.delete(name);
    else this.values.set(name, value);
  }

  get #overlay(): Overlay | undefined {
    return this.core.interrupts.active ? undefined : this.overlays.peek(this.core.executing);
  }
}

export function checkVariableName(name: string): void {
  if (typeof name === "string" && /^[^=\0]+$/.test(name)) return;
  throw new ErrnoError("EINVAL", `${shown(name)} can't name a variable: a name is not empty and has no "="`);
}
