// Where the pieces of an expanded word go: into one text, into a pattern, or into fields that are split and globbed.
import { checkLength, LimitError, MOST_WORDS } from "../errors.ts";
import type { State } from "../state.ts";
import { DEFAULT_IFS } from "../variables.ts";
import { glob } from "./glob.ts";
import { escapePattern } from "./pattern.ts";

export interface Sink {
  /** Unquoted text of the script's own: a pattern, but not split. */
  literal(text: string): void;
  /** What an unquoted expansion gave. */
  expanded(text: string): void;
  quoted(text: string): void;
  /** Comes between two positional parameters. Where there are no fields, `joiner` does. */
  separate(joiner: string): void;
}

const [SPACE, STAR, QUESTION_MARK, BRACKET] = [0x20, 0x2a, 0x3f, 0x5b];

export class TextSink implements Sink {
  text = "";

  literal(text: string): void {
    checkLength(this.text.length + text.length);
    this.text += text;
  }

  expanded(text: string): void {
    this.literal(text);
  }

  quoted(text: string): void {
    this.literal(text);
  }

  separate(joiner: string): void {
    this.quoted(joiner);
  }
}

export class PatternSink extends TextSink {
  override quoted(text: string): void {
    this.literal(escapePattern(text));
  }
}

export class FieldSink implements Sink {
  readonly #fields: string[];
  #count = 0;
  #text = "";
  /** A field can have begun and be empty, as after "". */
  #hasBegun = false;
  /** White space ended the last field, so it and a delimiter that comes next count as one. */
  #endedAtBlank = false;
  #hasWildcards = false;
  /** The start and end of each quoted stretch of the field. */
  #quotes: number[] | undefined;
  #size = 0;

  /** There is mostly a field for each word, and an array that grows takes far more room. */
  constructor(private readonly sh: State, words: number) {
    this.#fields = new Array(words);
  }

  get fields(): string[] {
    if (this.#count < this.#fields.length) this.#fields.length = this.#count;
    return this.#fields;
  }

  literal(text: string): void {
    this.#hasWildcards ||= hasWildcards(text);
    this.#append(text);
  }

  quoted(text: string): void {
    (this.#quotes ??= []).push(this.#text.length, this.#text.length + text.length);
    this.#append(text);
  }

  expanded(text: string): void {
    const { ifs } = this.sh.variables;
    if (ifs === DEFAULT_IFS && isPlain(text)) return text === "" ? undefined : this.#append(text);
    let from = 0;
    for (let at = 0; at < text.length; at++) {
      const width = delimiterWidth(ifs, text, at);
      if (width === 0) continue;
      if (at > from) this.literal(text.slice(from, at));
      const isBlank = DEFAULT_IFS.includes(text[at]);
      if (this.#hasBegun || (!isBlank && !this.#endedAtBlank)) {
        this.#endField();
        this.#endedAtBlank = isBlank;
      } else this.#endedAtBlank &&= isBlank;
      from = at + width;
    }
    if (from < text.length) this.literal(from === 0 ? text : text.slice(from));
  }

  /** Also ends each word. */
  separate(): void {
    if (this.#hasBegun) this.#endField();
    this.#endedAtBlank = false;
  }

  /** Adds a whole field, between words. */
  add(field: string): void {
    checkLength(this.#size += field.length);
    this.#fields[this.#count++] = field;
    if (this.#count > MOST_WORDS) {
      throw new LimitError(`a command has more than the limit of ${MOST_WORDS} words`);
    }
  }

  #append(text: string): void {
    checkLength(this.#text.length + text.length);
    this.#text += text;
    this.#hasBegun = true;
  }

  #endField(): void {
    const { options, runtime } = this.sh;
    const paths = this.#hasWildcards && !options.noglob
      ? glob(runtime.kernel.files.system, this.#pattern())
      : undefined;
    if (paths === undefined || paths.length === 0) this.add(this.#text);
    else for (const path of paths) this.add(path);
    this.#text = "";
    this.#hasBegun = this.#hasWildcards = false;
    this.#quotes = undefined;
  }

  #pattern(): string {
    const edges = [0, ...this.#quotes ?? []];
    return edges.map((start, index) => {
      const stretch = this.#text.slice(start, edges[index + 1]);
      return index % 2 === 1 ? escapePattern(stretch) : stretch;
    }).join("");
  }
}

/** How many code units of a character of IFS stand at `at`, if one does. */
export function delimiterWidth(ifs: string, text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (code >= 0xd800) return wideDelimiterWidth(ifs, text, at);
  for (let index = 0; index < ifs.length; index++) if (ifs.charCodeAt(index) === code) return 1;
  return 0;
}

/** The second half of a pair is no character, even if it equals a stray byte. */
function wideDelimiterWidth(ifs: string, text: string, at: number): number {
  const character = String.fromCodePoint(text.codePointAt(at)!);
  return (text.codePointAt(at - 1) ?? 0) <= 0xffff && [...ifs].includes(character) ? character.length : 0;
}

/** Whether text has neither white space nor wildcards, as most has. */
function isPlain(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= SPACE || isWildcard(code)) return false;
  }
  return true;
}

const isWildcard = (code: number): boolean => code === STAR || code === QUESTION_MARK || code === BRACKET;

function hasWildcards(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (isWildcard(text.charCodeAt(at))) return true;
  return false;
}
