// A map that a subshell can copy without paying for its size. What both sides had at the fork is shared, and frozen.

interface Layer<V> {
  /** An undefined value hides the layers below. */
  readonly entries: ReadonlyMap<string, V | undefined>;
  readonly below: Layer<V> | undefined;
}

export class ForkableMap<V> {
  #own = new Map<string, V | undefined>();
  #shared: Layer<V> | undefined;

  get(key: string): V | undefined {
    const value = this.#own.get(key);
    if (value !== undefined || this.#shared === undefined || this.#own.has(key)) return value;
    let layer: Layer<V> | undefined = this.#shared;
    while (layer !== undefined && !layer.entries.has(key)) layer = layer.below;
    return layer?.entries.get(key);
  }

  /** The value, if no other map shares it, so that it may be changed in place. */
  getUnshared(key: string): V | undefined {
    return this.#own.get(key);
  }

  /** Undefined removes the key. */
  set(key: string, value: V | undefined): void {
    if (value === undefined && this.#shared === undefined) this.#own.delete(key);
    else this.#own.set(key, value);
  }

  /** Sorted by key. */
  entries(): [string, V][] {
    const keys = new Set(this.#own.keys());
    for (let layer = this.#shared; layer; layer = layer.below) for (const key of layer.entries.keys()) keys.add(key);
    return [...keys].sort().map((key) => [key, this.get(key)]).filter((entry): entry is [string, V] =>
      entry[1] !== undefined
    );
  }

  fork(): ForkableMap<V> {
    if (this.#own.size > 0) this.#freeze();
    const copy = new ForkableMap<V>();
    copy.#shared = this.#shared;
    return copy;
  }

  /** Each layer is kept over twice the size of the one above, so there are only ever a few. */
  #freeze(): void {
    let entries = this.#own;
    let below = this.#shared;
    for (; below !== undefined && below.entries.size <= 2 * entries.size; below = below.below) {
      entries = new Map([...below.entries, ...entries]);
    }
    if (below === undefined) { for (const [key, value] of entries) if (value === undefined) entries.delete(key); }
    this.#shared = { entries, below };
    this.#own = new Map();
  }
}
