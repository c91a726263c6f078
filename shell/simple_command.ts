// Compiles a simple command. Its words are expanded first, then its redirections, and then its assignments.
import { ensure, type Eventually, then } from "./eventually.ts";
import { execute, resolve } from "./execute.ts";
import { inOrder, type WordCompiler } from "./expansion/words.ts";
import { compileRedirections, withRedirections } from "./redirections.ts";
import type { Run, State } from "./state.ts";
import { warn } from "./streams.ts";
import { Parser } from "./syntax/parser.ts";
import { ParseError, Scanner } from "./syntax/scanner.ts";
import { quote, type SimpleCommand } from "./syntax/tree.ts";
import { conclude } from "./traps.ts";

export function compileSimpleCommand(node: SimpleCommand, words: WordCompiler): Run {
  const { place, assignments, redirections } = node;
  const expand = words.fields(node.words, true);
  const redirect = redirections.length === 0 ? undefined : compileRedirections(redirections, words);
  const assign = inOrder<boolean>(assignments.map(({ name, value }) => {
    const text = words.text(value);
    return (sh, isForCommand) =>
      then(text(sh), (text) => {
        if (isForCommand) sh.variables.hide(name);
        sh.variables.set(name, text);
        if (isForCommand) sh.variables.mark(name, "isExported");
      });
  }));

  const launch = (sh: State, fields: string[], isTested: boolean): Eventually<number> => {
    if (fields.length === 0) return sh.substitutionStatus;
    const target = resolve(sh, fields[0]);
    if (target instanceof Promise) return target.then((target) => execute(sh, target, fields, isTested));
    return execute(sh, target, fields, isTested);
  };

  const perform = (sh: State, fields: string[], isTested: boolean): Eventually<number> => {
    if (assignments.length === 0) return launch(sh, fields, isTested);
    const { variables, variables: { scope } } = sh;
    const isForCommand = fields.length > 0 &&
      (!sh.runtime.builtins.isSpecial(fields[0]) || (fields[0] === "exec" && fields.length > 1));
    const work = (): Eventually<number> =>
      then(assign(sh, isForCommand), () => {
        if (!sh.options.xtrace) return launch(sh, fields, isTested);
        const assigned = assignments.map(({ name }) => `${name}=${quoteIfNeeded(variables.get(name) ?? "")}`);
        return then(trace(sh, words, [...assigned, ...fields.map(quoteIfNeeded)]), () => launch(sh, fields, isTested));
      });
    return isForCommand ? ensure(work, () => variables.leaveScope(scope)) : work();
  };

  const redirected = (sh: State, fields: string[], isTested: boolean): Eventually<number> => {
    if (redirect === undefined) return perform(sh, fields, isTested);
    const { mark } = sh.descriptors;
    return withRedirections(sh, redirect, () => {
      if (fields.find((field) => field !== "command") === "exec") sh.descriptors.keep(mark);
      return perform(sh, fields, isTested);
    }, (error) => {
      if (sh.runtime.builtins.isSpecial(fields[0])) throw error;
      return error.status;
    });
  };

  const run = (sh: State, fields: string[], isTested: boolean): Eventually<number> => {
    const status = sh.options.xtrace && assignments.length === 0 && fields.length > 0
      ? then(trace(sh, words, fields.map(quoteIfNeeded)), () => redirected(sh, fields, isTested))
      : redirected(sh, fields, isTested);
    return typeof status === "number"
      ? conclude(sh, status, isTested)
      : status.then((status) => conclude(sh, status, isTested));
  };

  return (sh, isTested) => {
    sh.place = place;
    sh.substitutionStatus = 0;
    const fields = expand(sh);
    return fields instanceof Promise ? fields.then((fields) => run(sh, fields, isTested)) : run(sh, fields, isTested);
  };
}

function quoteIfNeeded(text: string): string {
  return /^[\p{L}\d_@%+=:,./[\]-]+$/u.test(text) ? text : quote(text);
}

/** Writes a line for `set -x`. PS4 is expanded with tracing off, or its own substitutions would never end. */
async function trace(sh: State, words: WordCompiler, pieces: readonly string[]): Promise<void> {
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
  await warn(sh, prefix + pieces.join(" "));
}
