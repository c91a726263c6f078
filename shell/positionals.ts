// $1, $2 and so on: a view of a list from some point on, so that `shift` and a function call copy nothing.

export class Positionals {
  constructor(private readonly items: readonly string[], private readonly start: number = 0) {}

  get length(): number {
    return this.items.length - this.start;
  }

  get all(): string[] {
    return this.items.slice(this.start);
  }

  /** `$1` is at 0. */
  at(index: number): string | undefined {
    return this.items[this.start + index];
  }

  shifted(count: number): Positionals {
    return new Positionals(this.items, this.start + count);
  }
}
