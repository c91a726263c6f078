// Reads an unfinished entry far enough to tell what the word at its end is for, and how it is quoted.

export type Quote = "" | "'" | '"';

/** The command that an entry ends in. Words are as the command would get them, with quotes removed. */
export interface Ending {
  /** The words before the last, from the command's name on. */
  readonly words: readonly string[];
  readonly word: string;
  /** The quote that is open. */
  readonly quote: Quote;
  /** "text" is a comment or a here-document, and "file" what a redirection names. */
  readonly role: "word" | "file" | "text";
}

const LEADS_TO_COMMAND = /^(?:if|then|elif|else|while|until|do|[{!]|[A-Za-z_]\w*=.*)$/s;
const TOKEN = /\\.?|\$\(|\$\{\w+\}|\$\w+|<<-?|[<>][&|>]?|./suy;

class Command implements Ending {
  words: string[] = [];
  word = "";
  quote: Quote = "";
  role: Ending["role"] = "word";
  /** An empty pair of quotes starts a word too. */
  hasWord = false;

  constructor(readonly closer = "") {}

  add(text: string): void {
    this.word += text;
    this.hasWord = true;
  }

  endWord(): void {
    if (!this.hasWord) return;
    if (this.role === "word" && (this.words.length > 0 || !LEADS_TO_COMMAND.test(this.word))) {
      this.words.push(this.word);
    }
    Object.assign(this, { word: "", hasWord: false, role: "word" });
  }
}

export function endingOf(text: string, variable: (name: string) => string | undefined): Ending {
  const outer: Command[] = [];
  const tokens = new RegExp(TOKEN);
  let command = new Command();
  let hasDocument = false;
  for (let token; (token = tokens.exec(text)?.[0]) !== undefined;) {
    const { quote } = command;
    if (token[0] === "\\") {
      if (token !== "\\\n") command.add(quote === '"' && !/^.[$`"\\]/.test(token) ? token : token.slice(1));
    } else if (quote === "" && token === command.closer) command = outer.pop()!;
    else if (token === "$(" || token === "`") {
      command.add("");
      outer.push(command);
      command = new Command(token === "`" ? token : ")");
    } else if (/^\$./.test(token)) command.add(variable(token.replace(/[${}]/g, "")) ?? "");
    else if (token === "'" && quote === "") {
      const end = text.indexOf("'", tokens.lastIndex);
      command.add(text.slice(tokens.lastIndex, end < 0 ? undefined : end));
      if (end < 0) return { ...command, quote: "'" };
      tokens.lastIndex = end + 1;
    } else if (token === '"') {
      command.quote = quote === "" ? token : "";
      command.add("");
    } else if (quote !== "") command.add(token);
    else if (token === "~" && !command.hasWord) command.add(variable("HOME") ?? token);
    else if (token === "#" && !command.hasWord) {
      tokens.lastIndex = text.indexOf("\n", tokens.lastIndex);
      if (tokens.lastIndex < 0) return { ...command, role: "text" };
    } else if (token === "\n" && hasDocument) return { ...command, role: "text" };
    else if (/[\n;&|()]/.test(token[0])) command = new Command(command.closer);
    else if (/[<>]/.test(token)) {
      if (/^\d$/.test(command.word)) command.role = "file";
      command.endWord();
      command.role = "file";
      hasDocument ||= token.startsWith("<<");
    } else if (token === " " || token === "\t") command.endWord();
    else command.add(token);
  }
  return command;
}

/** Writes text so that, after an open quote or none, the shell reads it as it is. */
export function quoted(text: string, quote: Quote): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  if (quote === '"') return text.replace(/[$`"\\]/g, "\\$&");
  return text.replace(/[ \t!"#$&'()*;<>?[\\\]`{|}~]/g, "\\$&").replaceAll("\n", "'\n'");
}
