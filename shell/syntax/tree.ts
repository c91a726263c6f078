// The tree that the parser makes of shell text. Data only.

/** Where a command stands, for messages. A line typed at a prompt has no file. */
export interface Place {
  readonly file: string;
  readonly line: number;
}

export type Word = readonly Part[];

/** Each part knows whether it was quoted, so the quotes themselves are gone. */
export type Part =
  | { readonly kind: "text"; readonly text: string; readonly quoted: boolean }
  | { readonly kind: "tilde"; readonly user: string }
  | Parameter
  | { readonly kind: "substitution"; readonly body: Node; readonly quoted: boolean }
  | { readonly kind: "arithmetic"; readonly expression: Word; readonly quoted: boolean }
  /** A "${…}" that means nothing. It is an error only if it is expanded. */
  | { readonly kind: "bad"; readonly text: string };

export interface Parameter {
  readonly kind: "parameter";
  readonly name: string;
  /** "", "length", or as written: "-", ":-", "%%" and so on. */
  readonly operator: string;
  readonly word: Word;
  readonly quoted: boolean;
}

export interface Assignment {
  readonly name: string;
  readonly value: Word;
}

export interface Redirection {
  readonly fd: number;
  readonly operator: "<" | ">" | ">>" | ">|" | "<>" | "<&" | ">&" | "<<";
  /** For a here-document, its body, which is read after the rest of the line. */
  target: Word;
}

export interface SimpleCommand {
  readonly kind: "simple";
  readonly assignments: readonly Assignment[];
  readonly words: readonly Word[];
  readonly redirections: readonly Redirection[];
  readonly place: Place;
}

export interface CaseItem {
  readonly patterns: readonly Word[];
  readonly body: Node;
  /** It ends with ";&". */
  readonly fallsThrough: boolean;
}

export interface Branch {
  readonly condition: Node;
  readonly body: Node;
}

/** Chains are flat lists, so the depth of a tree is only that of its brackets. */
export type Node =
  | SimpleCommand
  | { readonly kind: "list"; readonly items: readonly Node[] }
  | { readonly kind: "logic"; readonly items: readonly Node[]; readonly operators: readonly string[] }
  | { readonly kind: "not"; readonly body: Node }
  | { readonly kind: "pipeline"; readonly stages: readonly Node[] }
  | { readonly kind: "background"; readonly body: Node; readonly text: string }
  | { readonly kind: "subshell"; readonly body: Node }
  | { readonly kind: "if"; readonly branches: readonly Branch[]; readonly otherwise: Node }
  | { readonly kind: "while"; readonly condition: Node; readonly body: Node; readonly until: boolean }
  | {
    readonly kind: "for";
    readonly name: string;
    readonly words: readonly Word[];
    readonly body: Node;
    readonly place: Place;
  }
  | { readonly kind: "case"; readonly subject: Word; readonly items: readonly CaseItem[]; readonly place: Place }
  | { readonly kind: "function"; readonly name: string; readonly body: Node; readonly nesting: number }
  | {
    readonly kind: "redirected";
    readonly body: Node;
    readonly redirections: readonly Redirection[];
    readonly place: Place;
  };

export type NodeOf<K extends Node["kind"]> = Extract<Node, { kind: K }>;

export function isName(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text);
}

/** The text of a word that has no quoting and no expansion. */
export function plainText(word: Word): string | undefined {
  const [part] = word;
  return word.length === 1 && part.kind === "text" && !part.quoted ? part.text : undefined;
}

/** Text in single quotes, so that the shell reads it back as it is. */
export function quote(text: string): string {
  // For millions of quotes, replaceAll would take many times the room.
  return `'${text.split("'").join("'\\''")}'`;
}
