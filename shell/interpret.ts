// Parses and runs text a line at a time, so the lines before a syntax error have run when it is found.
import { compile } from "./compile.ts";
import { LimitError, ShellError } from "./errors.ts";
import { type Eventually, repeat, then } from "./eventually.ts";
import type { State } from "./state.ts";
import { warn } from "./streams.ts";
import { type Line, Parser } from "./syntax/parser.ts";
import { ParseError, Scanner, type Source } from "./syntax/scanner.ts";

/** Text with no commands gives 0. */
export function interpret(sh: State, source: Source, isTested: boolean): Eventually<number> {
  const parser = parserFor(sh, source);
  let status = 0;
  const lines = repeat(() => {
    const line = nextLine(parser);
    return line === undefined || then(runLine(sh, line, isTested), (lineStatus) => {
      status = lineStatus ?? status;
      return sh.jump !== undefined;
    });
  });
  return then(lines, () => sh.status = status);
}

export function parserFor(sh: State, source: Source): Parser {
  return new Parser(new Scanner({ ...source, alias: (name) => sh.aliases.get(name) }));
}

export function nextLine(parser: Parser): Line | undefined {
  try {
    return parser.line();
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw error.fault === "limit" ? new LimitError(error.message, "") : new ShellError(error.message, 2, true);
  }
}

/** Gives no status for a line that runs nothing. */
export function runLine(sh: State, { body, text, nesting }: Line, isTested: boolean): Eventually<number | undefined> {
  return then(sh.options.verbose ? warn(sh, text.replace(/\n$/, "")) : undefined, () => {
    if ((body.kind === "list" && body.items.length === 0) || (sh.options.noexec && !sh.isInteractive)) return undefined;
    const { stackLoad } = sh;
    sh.stackLoad += nesting;
    return then(compile(body)(sh, isTested), (status) => {
      sh.stackLoad = stackLoad;
      return status;
    });
  });
}
