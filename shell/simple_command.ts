// Compiles a simple command. Its words are expanded first, then its redirections, and then its assignments.
import { ensure, type Eventually, inOrder, then } from "./eventually.ts";
import { execute } from "./execute.ts";
import type { WordCompiler } from "./expansion/words.ts";
import { compileRedirections, withRedirections } from "./redirections.ts";
import type { Run, State } from "./state.ts";
import { warn } from "./streams.ts";
import { Parser } from "./syntax/parser.ts";
import { ParseError, Scanner } from "./syntax/scanner.ts";
import { type Assignment, quote, type Redirection, type SimpleCommand } from "./syntax/tree.ts";
import { conclude } from "./traps.ts";

/** One stage of running a command, which wraps the next. A command has only the stages that it needs. */
type Stage = (fields: string[], sh: State, isTested: boolean) => Eventually<number>;

export function compileSimpleCommand(node: SimpleCommand, words: WordCompiler): Run {
  const { place, assignments, redirections } = node;
  const expand = node.words.length === 0 ? () => [] : words.fields(node.words, true);
  const assigned = assignments.length === 0 ? launch : withAssignments(assignments, words);
  const redirected = redirections.length === 0 ? assigned : withOwnRedirections(redirections, words, assigned);
  const traced: Stage = (fields, sh, isTested) =>
    trace(sh, words, [], fields).then(() => redirected(fields, sh, isTested));
  return (sh, isTested) => {
    sh.place = place;
    sh.substitutionStatus = 0;
    const stage = sh.options.xtrace && assignments.length === 0 ? traced : redirected;
    const fields = expand(sh);
    const status = Array.isArray(fields) ? stage(fields, sh, isTested) : then(fields, stage, sh, isTested);
    return typeof status === "number" ? conclude(status, sh, isTested) : then(status, conclude, sh, isTested);
  };
}

const launch: Stage = (fields, sh, isTested) =>
  fields.length === 0 ? sh.substitutionStatus : execute(sh, fields, isTested);

function withAssignments(assignments: readonly Assignment[], words: WordCompiler): Stage {
  const assign = inOrder(assignments.map(({ name, value }) => {
    const text = words.text(value);
    const store = (text: string, { variables }: State, isForCommand: boolean): void => {
      if (isForCommand) variables.hide(name);
      variables.set(name, text);
      if (isForCommand) variables.mark(name, "isExported");
    };
    return (sh: State, isForCommand: boolean) => {
      const result = text(sh);
      return typeof result === "string" ? store(result, sh, isForCommand) : then(result, store, sh, isForCommand);
    };
  }));
  const beforeCommand: Stage = (fields, sh, isTested) => {
    const { variables, variables: { scope } } = sh;
    const isForCommand = fields.length > 0 &&
      (!sh.runtime.builtins.isSpecial(fields[0]) || (fields[0] === "exec" && fields.length > 1));
    const traced = (): Eventually<void> => sh.options.xtrace ? trace(sh, words, assignments, fields) : undefined;
    const work = (): Eventually<number> =>
      then(then(assign(sh, isForCommand), traced), () => launch(fields, sh, isTested));
    return isForCommand ? ensure(work, () => variables.leaveScope(scope)) : work();
  };
  return (fields, sh, isTested) => {
    if (fields.length > 0 || sh.options.xtrace) return beforeCommand(fields, sh, isTested);
    const pending = assign(sh, false);
    return pending ? then(pending, lastSubstitution, sh) : sh.substitutionStatus;
  };
}

const lastSubstitution = (_: void, sh: State): number => sh.substitutionStatus;

function withOwnRedirections(redirections: readonly Redirection[], words: WordCompiler, next: Stage): Stage {
  const redirect = compileRedirections(redirections, words);
  return (fields, sh, isTested) => {
    const { mark } = sh.descriptors;
    return withRedirections(sh, redirect, () => {
      if (fields.find((field) => field !== "command") === "exec") sh.descriptors.keep(mark);
      return next(fields, sh, isTested);
    }, (error) => {
      if (sh.runtime.builtins.isSpecial(fields[0])) throw error;
      return error.status;
    });
  };
}

function quoteIfNeeded(text: string): string {
  return /^[\p{L}\d_@%+=:,./[\]-]+$/u.test(text) ? text : quote(text);
}

/** Writes a line for `set -x`. PS4 is expanded with tracing off, or its own substitutions would never end. */
async function trace(
  sh: State,
  words: WordCompiler,
  assignments: readonly Assignment[],
  fields: readonly string[],
): Promise<void> {
  const { substitutionStatus } = sh;
  let prefix = sh.variables.get("PS4") ?? "";
  sh.options.xtrace = false;
  try {
    prefix = await words.text(new Parser(new Scanner({ ...sh.place, text: prefix })).document())(sh);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  } finally {
    sh.options.xtrace = true;
    sh.substitutionStatus = substitutionStatus;
  }
  const assigned = assignments.map(({ name }) => `${name}=${quoteIfNeeded(sh.variables.get(name) ?? "")}`);
  await warn(sh, prefix + [...assigned, ...fields.map(quoteIfNeeded)].join(" "));
}
