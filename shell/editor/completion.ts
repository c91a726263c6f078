// What Tab offers. It only ever adds to what was typed, so the user's own quotes and variables stay as they are.
import { ALL_SIGNALS, signalName } from "../../kernel/posix/signal_names.ts";
import { printable } from "../../kernel/text.ts";
import type { Manual } from "../command.ts";
import type { Completion } from "../options.ts";
import { commonStart } from "./motions.ts";
import { type Ending, endingOf, quoted } from "./words.ts";

/** What there is to choose from. */
export interface Vocabulary {
  commandNames(): readonly string[];
  variableNames(): readonly string[];
  variable(name: string): string | undefined;
  manualOf(name: string): Promise<Manual | undefined>;
  /** The names in a folder that start with `start`, each folder's with a "/" after it. None if it can't be read. */
  namesIn(folder: string, start: string): readonly string[];
}

/** Text to insert at the cursor, or if there is none, the choices to list. */
export interface Offer {
  readonly insert: string;
  readonly choices: readonly string[];
}

interface Choice {
  /** What it adds to the word. */
  readonly rest: string;
  /** How a list shows it. */
  readonly label: string;
}

const TAB: Offer = { insert: "\t", choices: [] };

/** `text` is the entry up to the cursor. */
export async function complete(text: string, vocabulary: Vocabulary): Promise<Offer> {
  const ending = endingOf(text, (name) => vocabulary.variable(name));
  const line = text.slice(text.lastIndexOf("\n") + 1);
  if (ending.role === "text" || (line !== text && line.trim() === "")) return TAB;
  const [, brace, name] = (ending.quote !== "'" && /(?<!\\)\$(\{?)(\w*)$/.exec(line)) || [];
  if (name !== undefined) return offer(among(vocabulary.variableNames(), name), (rest) => rest, brace && "}");
  const choices = ending.role === "file" ? paths(ending.word, vocabulary) : await forWord(ending, vocabulary);
  // After a backslash, the next character is quoted already.
  const isEscaped = ending.quote === "" && /(?<!\\)(\\\\)*\\$/.test(line);
  const quote = (rest: string): string => quoted(rest, ending.quote).replace(isEscaped ? /^\\/ : /^/, "");
  return offer(choices, quote, choices[0]?.label.endsWith("/") ? "" : `${ending.quote} `);
}

/** `closer` follows a choice that is the only one. */
function offer(choices: readonly Choice[], quote: (rest: string) => string, closer: string): Offer {
  if (choices.length === 0) return { insert: "", choices: [] };
  const insert = quote(choices.map(({ rest }) => rest).reduce(commonStart));
  if (choices.length === 1) return { insert: insert + closer, choices: [] };
  return { insert, choices: insert === "" ? choices.map(({ label }) => printable(label)) : [] };
}

function among(names: readonly string[], start: string): Choice[] {
  return [...new Set(names)].filter((name) => name.startsWith(start)).sort()
    .map((name) => ({ rest: name.slice(start.length), label: name }));
}

async function forWord(ending: Ending, vocabulary: Vocabulary): Promise<Choice[]> {
  const { words: [name, ...args], word } = ending;
  if (name === undefined) return ofKind(word.includes("=") ? "path" : "command", word, vocabulary);
  const manual = await vocabulary.manualOf(name);
  if (manual === undefined) return ofKind("path", word, vocabulary);
  const { options = {}, completes = "path" } = manual;
  let inOptions = !manual.takesNoOptions;
  for (let index = 0; index < args.length && inOptions; index++) {
    const arg = args[index];
    if (arg[0] === "-" && arg !== "--") {
      const letters = [...arg.slice(1)];
      const at = letters.findIndex((letter) => Object.hasOwn(options, letter) && options[letter].value !== undefined);
      const needsValue = at >= 0 && at === letters.length - 1;
      if (needsValue && ++index === args.length) {
        return ofKind(options[letters[at]].completes ?? "path", word, vocabulary);
      }
    } else if (manual.optionsComeFirst && completes === "command" && arg !== "--") {
      return await forWord({ ...ending, words: args.slice(index) }, vocabulary);
    } else inOptions = arg !== "--" && !manual.optionsComeFirst;
  }
  if (word.startsWith("--") && args.length === 0) return among(["--help"], word);
  return inOptions && word[0] === "-" ? flags(manual, word) : ofKind(completes, word, vocabulary);
}

/** A command that rewrites its arguments and has an option for a signal takes one as a flag too, as in `kill -INT`. */
function flags({ options = {}, normalize }: Manual, word: string): Choice[] {
  const specs = Object.entries(options);
  const formOf = ([letter, { value }]: (typeof specs)[number]): string => `-${letter}${value ? ` ${value}` : ""}`;
  const width = Math.max(...specs.map((spec) => formOf(spec).length));
  const declared = specs.filter(([letter]) => `-${letter}`.startsWith(word))
    .map((spec) => ({
      rest: `-${spec[0]}`.slice(word.length),
      label: `${formOf(spec).padEnd(width)}  ${spec[1].help}`,
    }));
  const takesSignal = normalize !== undefined && specs.some(([, { completes }]) => completes === "signal");
  if (declared.length === 0 && takesSignal) return signals(word.slice(1));
  return specs.length === 0 ? among(["--help"], word) : declared;
}

function ofKind(kind: Completion, word: string, vocabulary: Vocabulary): Choice[] {
  if (typeof kind !== "string") return among(kind, word);
  if (kind === "none") return [];
  if (kind === "signal") return signals(word);
  if (kind === "variable" && !word.includes("=")) return among(vocabulary.variableNames(), word);
  if (kind === "command" && !word.includes("/")) return among(vocabulary.commandNames(), word);
  const found = paths(word, vocabulary);
  // In NAME=/tmp or dd's if=/tmp, the path starts after the sign.
  const choices = found.length > 0 ? found : paths(word.replace(/^\w+=/, ""), vocabulary);
  return kind === "folder" ? choices.filter(({ label }) => label.endsWith("/")) : choices;
}

/** In the case that was typed, and with SIG only if that was. */
function signals(word: string): Choice[] {
  const names = ALL_SIGNALS.map((signo) => signalName(signo).slice(/^si/i.test(word) ? 0 : 3));
  const choices = among(names, word.toUpperCase());
  return /[a-z]/.test(word) ? choices.map(({ rest, label }) => ({ rest: rest.toLowerCase(), label })) : choices;
}

function paths(word: string, vocabulary: Vocabulary): Choice[] {
  const folder = word.slice(0, word.lastIndexOf("/") + 1);
  const start = word.slice(folder.length);
  const names = start === ".." ? ["../"] : vocabulary.namesIn(folder || ".", start);
  return among(names.filter((name) => start !== "" || name[0] !== "."), start);
}
