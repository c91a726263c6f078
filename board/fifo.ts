// The first-in, first-out queue. Taking from the front of a long array or Set costs time in proportion to its length.

interface Link<T> {
  readonly item: T;
  next: Link<T> | undefined;
}

/** Every operation takes constant time. */
export class Fifo<T> {
  length = 0;
  #head: Link<T> | undefined = undefined;
  #tail: Link<T> | undefined = undefined;

  get first(): T | undefined {
    return this.#head?.item;
  }

  push(item: T): void {
    const link = { item, next: undefined };
    if (this.length++ === 0) this.#head = link;
    else this.#tail!.next = link;
    this.#tail = link;
  }

  /** Puts an item before all others. */
  unshift(item: T): void {
    this.#head = { item, next: this.#head };
    if (this.length++ === 0) this.#tail = this.#head;
  }

  shift(): T | undefined {
    const link = this.#head;
    if (link === undefined) return undefined;
    this.#head = link.next;
    if (--this.length === 0) this.#tail = undefined;
    return link.item;
  }
}
