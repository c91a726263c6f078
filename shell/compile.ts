// Compiles a tree to closures, once. They run synchronously until a command blocks.
import { printable } from "../kernel/text.ts";
import { hold } from "./calls.ts";
import { ShellError } from "./errors.ts";
import { each, ensure, type Eventually, repeat, then } from "./eventually.ts";
import { WordCompiler } from "./expansion/words.ts";
import { compileRedirections, withRedirections } from "./redirections.ts";
import { compileSimpleCommand } from "./simple_command.ts";
import type { Run, State } from "./state.ts";
import { runPipeline, runSubshell, startJob } from "./subshells.ts";
import type { Node, NodeOf } from "./syntax/tree.ts";
import { conclude } from "./traps.ts";

const WORDS = new WordCompiler(compileInSubshell);

/** What it gives is also left in `$?`. */
export function compile(node: Node): Run {
  switch (node.kind) {
    case "simple":
      return compileSimpleCommand(node, WORDS);
    case "list":
      return sequence(node.items.map(compile));
    case "logic":
      return compileLogic(node);
    case "not": {
      const body = compile(node.body);
      return (sh) => then(body(sh, true), (status) => sh.jump ? status : sh.status = Number(status === 0));
    }
    case "pipeline": {
      const stages = node.stages.map(compileInSubshell);
      return concluded((sh, isTested) => runPipeline(sh, stages, isTested));
    }
    case "background": {
      const body = compileInSubshell(node.body);
      return concluded((sh) => (startJob(sh, body, node.text), 0));
    }
    case "subshell": {
      const body = compile(node.body);
      return concluded((sh, isTested) => runSubshell(sh, (child) => body(child, isTested)));
    }
    case "if":
      return compileIf(node);
    case "while":
      return compileWhile(node);
    case "for":
      return compileFor(node);
    case "case":
      return compileCase(node);
    case "function":
      return compileDefinition(node);
    case "redirected": {
      const redirect = compileRedirections(node.redirections, WORDS);
      const body = compile(node.body);
      return (sh, isTested) => {
        sh.place = node.place;
        return withRedirections(sh, redirect, () => body(sh, isTested), ({ status }) => conclude(status, sh, isTested));
      };
    }
  }
}

/** For what has a thread of its own already: "( … ) &" needs no second one, and its traps must be the job's. */
function compileInSubshell(node: Node): Run {
  if (node.kind === "subshell") return compile(node.body);
  if (node.kind === "redirected" && node.body.kind === "subshell") {
    const redirect = compileRedirections(node.redirections, WORDS);
    const body = compile(node.body.body);
    return (sh, isTested) =>
      withRedirections(sh, redirect, () => {
        sh.descriptors.keep(0);
        return body(sh, isTested);
      }, ({ status }) => conclude(status, sh, isTested));
  }
  return compile(node);
}

function concluded(run: Run): Run {
  return (sh, isTested) => then(run(sh, isTested), conclude, sh, isTested);
}

/** Stands for a command that had nothing to do. It still counts, so that no loop is without one. */
const NOTHING: Run = (sh) => conclude(0, sh, true);

function sequence(items: readonly Run[]): Run {
  if (items.length <= 1) return items[0] ?? NOTHING;
  const resume = (pending: Promise<number>, sh: State, isTested: boolean, next: number): Promise<number> =>
    pending.then(() => run(sh, isTested, next));
  const run = (sh: State, isTested: boolean, first = 0): Eventually<number> => {
    for (let index = first; index < items.length && sh.jump === undefined; index++) {
      const status = items[index](sh, isTested);
      if (typeof status !== "number") return resume(status, sh, isTested, index + 1);
    }
    return sh.status;
  };
  return run;
}

function compileLogic({ items, operators }: NodeOf<"logic">): Run {
  return sequence(items.map((item, index): Run => {
    const run = compile(item);
    const isLast = index === items.length - 1;
    const needsSuccess = operators[index - 1] === "&&";
    return (sh, isTested) =>
      index === 0 || (sh.status === 0) === needsSuccess ? run(sh, isTested || !isLast) : sh.status;
  }));
}

function compileIf(node: NodeOf<"if">): Run {
  const conditions = node.branches.map(({ condition }) => compile(condition));
  const bodies = node.branches.map(({ body }) => compile(body));
  const otherwise = node.otherwise.kind === "list" && node.otherwise.items.length === 0
    ? undefined
    : compile(node.otherwise);
  return (sh, isTested) => {
    let chosen = otherwise;
    const choosing = each(conditions, (condition, index) =>
      then(condition(sh, true), (status) => {
        if (status === 0) chosen = bodies[index];
        return status === 0 || sh.jump !== undefined;
      }));
    return then(choosing, () => sh.jump ? sh.status : chosen ? chosen(sh, isTested) : sh.status = 0);
  };
}

/** Takes up a `break` or `continue` that is meant for this loop, and says whether the loop is over. */
function endsLoop(sh: State): boolean {
  const { jump } = sh;
  if (jump === undefined) return false;
  if (jump === "return" || --sh.loopsToLeave > 0) return true;
  sh.jump = undefined;
  return jump === "break";
}

function inLoop(sh: State, words: readonly string[], rounds: () => Eventually<void>): Eventually<void> {
  const heldText = hold(sh, words);
  sh.loops++;
  return ensure(rounds, () => {
    sh.loops--;
    sh.heldText = heldText;
  });
}

function compileWhile(node: NodeOf<"while">): Run {
  const condition = compile(node.condition);
  const body = compile(node.body);
  return (sh, isTested) => {
    let status = 0;
    const afterBody = (bodyStatus: number): boolean => {
      status = bodyStatus;
      return endsLoop(sh);
    };
    const afterCondition = (test: number): Eventually<boolean> => {
      if (sh.jump !== undefined) return afterBody(test);
      return (test === 0) === node.until || then(body(sh, isTested), afterBody);
    };
    return then(
      inLoop(sh, [], () => repeat(() => then(condition(sh, true), afterCondition))),
      () => sh.status = status,
    );
  };
}

function compileFor(node: NodeOf<"for">): Run {
  const expand = WORDS.fields(node.words);
  const body = compile(node.body);
  return (sh, isTested) => {
    sh.place = node.place;
    const afterBody = (): boolean => endsLoop(sh);
    const round = (value: string): Eventually<boolean> => {
      sh.variables.set(node.name, value);
      return then(body(sh, isTested), afterBody);
    };
    return then(
      expand(sh),
      (values) =>
        values.length === 0 ? NOTHING(sh, true) : then(inLoop(sh, values, () => each(values, round)), () => sh.status),
    );
  };
}

function compileCase(node: NodeOf<"case">): Run {
  const subject = WORDS.text(node.subject);
  const bodies = node.items.map(({ body }) => compile(body));
  const choices = node.items.flatMap(({ patterns }, item) =>
    patterns.map((word) => ({ pattern: WORDS.pattern(word), item }))
  );
  return (sh, isTested) => {
    sh.place = node.place;
    let chosen = -1;
    const choose = (text: string): Eventually<void> =>
      each(choices, ({ pattern, item }) =>
        then(pattern(sh), (pattern) => {
          if (pattern.matches(text)) chosen = item;
          return chosen >= 0;
        }));
    const runItem = (): Eventually<boolean> =>
      then(
        bodies[chosen](sh, isTested),
        () => !node.items[chosen].fallsThrough || ++chosen === bodies.length || sh.jump !== undefined,
      );
    return then(
      then(subject(sh), choose),
      () => chosen < 0 ? NOTHING(sh, true) : then(repeat(runItem), () => sh.status),
    );
  };
}

function compileDefinition({ name, body, nesting }: NodeOf<"function">): Run {
  const definition = { run: compile(body), nesting };
  return (sh) => {
    if (sh.runtime.builtins.isSpecial(name)) {
      throw new ShellError(`${printable(name)}: a function can't replace a special builtin`);
    }
    sh.functions.set(name, definition);
    return NOTHING(sh, true);
  };
}
