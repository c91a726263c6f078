// The priority queue behind the board's events and the kernel's timeouts.

/** An item remembers its place, so that it can be taken out of the middle. */
export interface HeapItem<T> {
  /** Its index in the heap, or -1 while it is in none. */
  slot: number;
  precedes(other: T): boolean;
}

/** A binary min-heap with removal of any item in logarithmic time. */
export class Heap<T extends HeapItem<T>> {
  readonly #items: T[] = [];

  get first(): T | undefined {
    return this.#items.length === 0 ? undefined : this.#items[0];
  }

  /** The items, in no particular order. */
  toArray(): T[] {
    return [...this.#items];
  }

  add(item: T): void {
    this.#rise(item, this.#items.push(item) - 1);
  }

  /** Does nothing for an item that is not here. */
  remove(item: T): void {
    let hole = item.slot;
    if (hole < 0) return;
    item.slot = -1;
    const items = this.#items;
    const last = items.pop()!;
    if (last === item) return;
    // The last item nearly always belongs near a leaf, so sinking the hole all the way first saves comparisons.
    for (let child = 2 * hole + 1; child < items.length; child = 2 * hole + 1) {
      if (child + 1 < items.length && items[child + 1].precedes(items[child])) child++;
      (items[hole] = items[child]).slot = hole;
      hole = child;
    }
    this.#rise(last, hole);
  }

  #rise(item: T, hole: number): void {
    const items = this.#items;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (!item.precedes(items[parent])) break;
      (items[hole] = items[parent]).slot = hole;
      hole = parent;
    }
    (items[hole] = item).slot = hole;
  }
}
