// Compiles redirections, and runs a command with them in force.
import { O_APPEND, O_CREAT, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY, S_IFMT, S_IFREG } from "../kernel/constants/files.ts";
import { ErrnoError } from "../kernel/errors.ts";
import type { OpenFile } from "../kernel/fs/open_file.ts";
import { printable } from "../kernel/text.ts";
import { LimitError, ShellError } from "./errors.ts";
import { attempt, ensure, type Eventually, inOrder, then } from "./eventually.ts";
import type { WordCompiler } from "./expansion/words.ts";
import type { State } from "./state.ts";
import { hereDocument, report } from "./streams.ts";
import type { Redirection } from "./syntax/tree.ts";

export type Redirect = (sh: State) => Eventually<void>;

/** It ends a script only if its command is a special builtin. */
class RedirectionError extends ShellError {}

const OPEN_FLAGS: Readonly<Record<string, number>> = {
  "<": O_RDONLY,
  ">": O_WRONLY | O_CREAT | O_TRUNC,
  ">|": O_WRONLY | O_CREAT | O_TRUNC,
  ">>": O_WRONLY | O_CREAT | O_APPEND,
  "<>": O_RDWR | O_CREAT,
};

export function compileRedirections(redirections: readonly Redirection[], words: WordCompiler): Redirect {
  return inOrder<State, void>(redirections.map((redirection) => {
    const target = words.text(redirection.target);
    return (sh) => then(target(sh), (target) => apply(sh, redirection, target));
  }));
}

function apply(sh: State, { fd, operator }: Redirection, target: string): Eventually<void> {
  const { limit } = sh.descriptors.context;
  if (fd >= limit) throw new RedirectionError(`descriptor ${fd} is over the limit of ${limit - 1}`);
  const { refusals } = sh.runtime.kernel.files.disk;
  try {
    const file = open(sh, operator, target);
    const connect = file?.isHeld === false && file.channel.connect;
    sh.descriptors.redirect(fd, file);
    // A named pipe waits for its other end. If that fails, undoing the redirection closes it.
    if (connect) return sh.runtime.kernel.core.calls.perform("open", () => connect(() => {}));
  } catch (error) {
    if (!(error instanceof ErrnoError)) throw error;
    const message = `${printable(target.slice(0, 300))}: ${error.reason}`;
    throw sh.runtime.kernel.files.disk.refusals === refusals ? new RedirectionError(message) : new LimitError(message);
  }
}

function open(sh: State, operator: Redirection["operator"], target: string): OpenFile | undefined {
  const { context } = sh.descriptors;
  const { system } = sh.runtime.kernel.files;
  if (operator === "<<") return hereDocument(target);
  if (operator === "<&" || operator === ">&") {
    if (!/^(\d+|-)$/.test(target)) throw new ErrnoError("EBADF", `"${operator}" needs a descriptor's number or "-"`);
    return target === "-" ? undefined : context.get(Number(target));
  }
  const isGuarded = operator === ">" && sh.options.noclobber && system.namedDescriptor(target) === undefined;
  if (isGuarded && ((system.locate(target).node?.attributes().mode ?? 0) & S_IFMT) === S_IFREG) {
    throw new ErrnoError("EEXIST", 'File exists, and noclobber is set: ">|" overwrites it');
  }
  return system.open(target, OPEN_FLAGS[operator]);
}

/** Runs `body` with the redirections in force. If one fails, `failed` gives the result, once that is reported. */
export function withRedirections(
  sh: State,
  redirect: Redirect,
  body: () => Eventually<number>,
  failed: (error: ShellError) => Eventually<number>,
): Eventually<number> {
  const { descriptors } = sh;
  const { mark } = descriptors;
  let hasBegun = false;
  const begin = (): Eventually<number> => {
    hasBegun = true;
    return body();
  };
  const rescue = (error: unknown): Eventually<number> =>
    then(report(sh, error), () => {
      if (error instanceof RedirectionError && !hasBegun) return failed(error);
      throw error;
    });
  return ensure(() => attempt(() => then(redirect(sh), begin), rescue), () => descriptors.restore(mark));
}
