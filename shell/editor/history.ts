// The entries that were run before, and the search through them as one types.

/** Keeps history between runs. Neither call may throw. */
export interface HistoryStore {
  /** Oldest first. */
  load(): readonly string[];
  append(entry: string): void;
}

/** The most entries that Up and Ctrl-R reach. */
const HISTORY_LENGTH = 5000;

export class History {
  /** Oldest first. */
  readonly entries: string[];

  constructor(private readonly store?: HistoryStore) {
    this.entries = store?.load().slice(-HISTORY_LENGTH) ?? [];
  }

  /** An entry that starts with a blank is left out, which is the way to keep a secret from the file. */
  add(text: string): void {
    const entry = text.replace(/(?<![\\\n])\n+$/, "");
    if (!/^\S/.test(entry) || entry === this.entries.at(-1)) return;
    if (this.entries.push(entry) > HISTORY_LENGTH) this.entries.shift();
    this.store?.append(entry);
  }
}

/** An entry, and where the query is in it. */
export interface Match {
  readonly index: number;
  readonly at: number;
}

export class Search {
  query = "";
  /** The last match, which stays while the query finds nothing. */
  match: Match | undefined;
  hasFailed = false;

  constructor(private readonly entries: readonly string[]) {}

  get prompt(): string {
    return `(${this.hasFailed ? "failed " : ""}reverse-i-search)'${this.query}': `;
  }

  /** A longer query goes on from the present match, and any other starts again from the newest entry. */
  setQuery(query: string): void {
    if (!query.startsWith(this.query)) this.match = undefined;
    this.query = query;
    this.#find(this.match?.index ?? this.entries.length - 1, -1);
  }

  /** Goes to the next match that reads differently: an older one for −1, a newer one for 1. */
  step(direction: -1 | 1): void {
    const index = this.match?.index ?? this.entries.length;
    this.#find(index + direction, direction, this.entries[index]);
  }

  #find(from: number, direction: -1 | 1, except?: string): void {
    this.hasFailed = this.query !== "";
    for (let index = from; this.hasFailed && index >= 0 && index < this.entries.length; index += direction) {
      const at = this.entries[index] === except ? -1 : this.entries[index].lastIndexOf(this.query);
      if (at < 0) continue;
      this.match = { index, at };
      this.hasFailed = false;
    }
  }
}
