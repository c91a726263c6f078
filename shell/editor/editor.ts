// What each key does to the entry being typed. It knows nothing of bytes or of screens.
import { Draft } from "./draft.ts";
import { Search } from "./history.ts";
import type { Key } from "./keys.ts";
import * as to from "./motions.ts";

/** What is to be shown. */
export interface View {
  readonly prompt: string;
  readonly text: string;
  readonly cursor: number;
}

/** What a key asks for that the editor can't do by itself. */
export type Request = "enter" | "cancel" | "leave" | "complete" | "clear";

const REQUESTS: ReadonlyMap<string, Request> = new Map([
  ["enter", "enter"],
  ["ctrl-c", "cancel"],
  ["tab", "complete"],
  ["ctrl-l", "clear"],
]);

/** Makes a table by key from one whose entries each name several keys. */
function byKey<T>(table: Record<string, T>): ReadonlyMap<string, T> {
  return new Map(Object.entries(table).flatMap(([keys, value]) => keys.split(" ").map((key) => [key, value] as const)));
}

const MOVES = byKey({
  "left ctrl-b": to.characterBefore,
  "right ctrl-f": to.characterAfter,
  "ctrl-left alt-b": to.wordBefore,
  "ctrl-right alt-f": to.wordAfter,
  "home ctrl-a": to.lineStart,
  "end ctrl-e": to.lineEnd,
});
const DELETIONS = byKey({ "backspace": to.characterBefore, "delete ctrl-d": to.characterAfter });
const KILLS = byKey<to.Motion>({
  "ctrl-u": to.lineStart,
  "ctrl-k": (text, at) => text[at] === "\n" ? at + 1 : to.lineEnd(text, at),
  "ctrl-w": to.argumentBefore,
  "alt-backspace": to.wordBefore,
  "alt-d ctrl-delete": to.wordAfter,
});
const RECASINGS = byKey<(word: string) => string>({
  "alt-u": (word) => word.toUpperCase(),
  "alt-l": (word) => word.toLowerCase(),
  "alt-c": (word) => word.toLowerCase().replace(/[\p{L}\p{N}]/u, (first) => first.toUpperCase()),
});

const ARGUMENT = /(?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|\S)+/gs;
const KILL_RING_SIZE = 16;

export class Editor {
  draft: Draft = new Draft();
  /** Which entry of the history the draft came from. One past the last is the new entry. */
  #index = 0;
  /** The drafts that Up and Down have left, with their changes. */
  readonly #drafts = new Map<number, Draft>();
  #search: Search | undefined;
  #lastQuery = "";
  #lastKey = "";
  /** Newest first. */
  readonly #killed: string[] = [];
  /** What Ctrl-Y or Alt-. has just put in, and which of its choices that was. */
  #yank: { readonly start: number; readonly choice: number } | undefined;

  constructor(private readonly history: readonly string[]) {
    this.begin();
  }

  /** Starts a new entry. */
  begin(): void {
    this.draft = new Draft();
    this.#index = this.history.length;
    this.#drafts.clear();
    this.#search = this.#yank = undefined;
    this.#lastKey = "";
  }

  view(prompt: string): View {
    const match = this.#search?.match;
    const { text, cursor } = match ? { text: this.history[match.index], cursor: match.at } : this.draft;
    return { prompt: this.#search?.prompt ?? prompt, text, cursor };
  }

  press(key: Key): Request | undefined {
    if (this.#search !== undefined && this.#pressInSearch(this.#search, key)) return undefined;
    if (key.name === "ctrl-d" && this.draft.text === "") return "leave";
    if (key.name !== "text" || this.#lastKey !== "text") this.draft.mark();
    if (!["ctrl-y", "alt-y", "alt-."].includes(key.name)) this.#yank = undefined;
    this.#edit(key);
    this.#lastKey = key.name;
    return REQUESTS.get(key.name);
  }

  /** For Enter in an entry that is not complete. In its last line, that line stays whole wherever the cursor is. */
  continueEntry(): void {
    const { draft } = this;
    if (!draft.text.includes("\n", draft.cursor)) draft.cursor = draft.text.length;
    draft.insert("\n");
  }

  #edit({ name, text: typed }: Key): void {
    const { draft } = this;
    const reach = (motion: to.Motion): number => motion(draft.text, draft.cursor);
    if (typed !== undefined) draft.insert(typed);
    else if (MOVES.has(name)) draft.cursor = reach(MOVES.get(name)!);
    else if (DELETIONS.has(name)) draft.replace(reach(DELETIONS.get(name)!), "");
    else if (KILLS.has(name)) this.#kill(reach(KILLS.get(name)!));
    else if (RECASINGS.has(name)) {
      const end = reach(to.wordAfter);
      draft.replace(end, RECASINGS.get(name)!(draft.text.slice(draft.cursor, end)));
    } else if (name === "up" || name === "ctrl-p") this.#moveOrRecall(reach(to.lineAbove), this.#index - 1);
    else if (name === "down" || name === "ctrl-n") this.#moveOrRecall(reach(to.lineBelow), this.#index + 1);
    else if (name === "alt-<") this.#recall(0);
    else if (name === "alt->") this.#recall(this.history.length);
    else if (name === "ctrl-r") this.#search = new Search(this.history);
    else if (name === "ctrl-t") this.#transpose();
    else if (name === "ctrl-_") draft.undo();
    else if (name === "ctrl-y") this.#putIn(false, (choice) => this.#killed[choice]);
    else if (name === "alt-y" && this.#yank) this.#putIn(true, (choice) => this.#killed[choice % this.#killed.length]);
    else if (name === "alt-.") {
      this.#putIn(this.#lastKey === name, (choice) => this.history.at(-1 - choice)?.match(ARGUMENT)?.at(-1));
    }
  }

  /** Kills in a row make one piece. */
  #kill(end: number): void {
    const isBackward = end < this.draft.cursor;
    const piece = this.draft.replace(end, "");
    const before = KILLS.has(this.#lastKey) ? this.#killed.shift() ?? "" : "";
    if (piece + before !== "") this.#killed.unshift(isBackward ? piece + before : before + piece);
    this.#killed.splice(KILL_RING_SIZE);
  }

  /** Inserts the first choice, or swaps the one that was just inserted for the next. */
  #putIn(isRepeat: boolean, choose: (choice: number) => string | undefined): void {
    const last = isRepeat ? this.#yank : undefined;
    const yank = { start: last?.start ?? this.draft.cursor, choice: last ? last.choice + 1 : 0 };
    const text = choose(yank.choice);
    if (text === undefined) return;
    this.draft.replace(yank.start, text);
    this.#yank = yank;
  }

  /** Swaps the characters on either side of the cursor, or at the end of a line the last two. */
  #transpose(): void {
    const { text, cursor } = this.draft;
    const middle = cursor === to.lineEnd(text, cursor) ? to.characterBefore(text, cursor) : cursor;
    if (middle <= to.lineStart(text, cursor)) return;
    const [start, end] = [to.characterBefore(text, middle), to.characterAfter(text, middle)];
    this.draft.cursor = start;
    this.draft.replace(end, text.slice(middle, end) + text.slice(start, middle));
  }

  #moveOrRecall(place: number, index: number): void {
    if (place === this.draft.cursor) this.#recall(index);
    else this.draft.cursor = place;
  }

  #recall(index: number): void {
    if (index < 0 || index > this.history.length) return;
    this.#drafts.set(this.#index, this.draft);
    this.#index = index;
    this.draft = this.#drafts.get(index) ?? new Draft(this.history[index]);
    this.draft.cursor = this.draft.text.length;
  }

  /** Gives false for a key that ends the search, and then acts on what was found. */
  #pressInSearch(search: Search, { name, text }: Key): boolean {
    const { query, match } = search;
    if (text !== undefined) search.setQuery(query + text);
    else if (name === "backspace") search.setQuery(query.slice(0, to.characterBefore(query, query.length)));
    else if (name === "ctrl-r" && query === "") search.setQuery(this.#lastQuery);
    else if (name === "ctrl-r" || name === "ctrl-s") search.step(name === "ctrl-r" ? -1 : 1);
    else {
      this.#search = undefined;
      this.#lastQuery = query || this.#lastQuery;
      if (match === undefined || name === "ctrl-g") return false;
      this.#recall(match.index);
      this.draft = new Draft(this.history[match.index]);
      this.draft.cursor = match.at;
      return false;
    }
    return true;
  }
}
