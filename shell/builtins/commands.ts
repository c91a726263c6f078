// The builtins that run or describe other commands: ., source, exec, command, type, hash, sh, alias and unalias.
import { X_OK } from "../../kernel/constants/files.ts";
import { printable, shown } from "../../kernel/text.ts";
import { descend } from "../calls.ts";
import { blame, CommandError } from "../command.ts";
import { Exit, ShellError } from "../errors.ts";
import { attempt, ensure, type Eventually, then } from "../eventually.ts";
import { execute } from "../execute.ts";
import { UsageError } from "../options.ts";
import { Positionals } from "../positionals.ts";
import { scriptText } from "../script_text.ts";
import { findFile, NOT_FOUND, readScript, runAsScript } from "../scripts.ts";
import { type Builtin, OPTION_LETTERS, type State } from "../state.ts";
import { Collector, print, readLine, report, warn } from "../streams.ts";
import { RESERVED_WORDS } from "../syntax/lexer.ts";
import { quote } from "../syntax/tree.ts";
import { EXIT } from "../task.ts";

const topic = "shell";

function readNamedScript(sh: State, path: string, status: number): string {
  try {
    return readScript(sh, path);
  } catch (error) {
    throw blame(path, error, status);
  }
}

async function readStandardInput(sh: State): Promise<string> {
  const all = new Collector();
  while (await sh.runtime.kernel.core.calls.perform("read", () => readLine(sh.descriptors.context.get(0), all)));
  return scriptText(all.bytes);
}

const dot: Builtin = {
  name: ".",
  topic,
  summary: "run a script in this shell, so that its variables and functions stay",
  operands: "FILE [ARG…]",
  optionsComeFirst: true,
  details: "A name with no slash is looked for in PATH, and then in the shell's folder.",
  example: "echo 'BAUD=9600' > /tmp/settings; . /tmp/settings; echo $BAUD",
  run(sh, [name, ...args]) {
    const path = findFile(sh, name, 0) ?? name;
    const { args: outerArgs, isTested, place } = sh;
    return then(path === "/dev/stdin" ? readStandardInput(sh) : readNamedScript(sh, path, 1), (text) => {
      if (args.length > 0) sh.args = new Positionals(args);
      const read = (): Eventually<number> => sh.runtime.interpret(sh, { file: printable(path), text }, isTested);
      const restoreArgs = (): void => {
        if (args.length > 0) sh.args = outerArgs;
      };
      return then(ensure(() => descend(sh, [text, ...args], read), restoreArgs), (status) => {
        if (sh.jump === "return") sh.jump = undefined;
        sh.place = place;
        return status;
      });
    });
  },
};

/** Runs a command as if there were no functions. */
function runWithoutFunctions(sh: State, fields: string[]): Eventually<number> {
  const { isTested } = sh;
  return descend(sh, fields, () => execute(sh, fields, isTested, false));
}

/** What a name stands for: briefly, as `command -v` prints it, and in words. */
function describe(sh: State, name: string): [brief: string, words: string] | undefined {
  const { builtins, commands } = sh.runtime;
  const alias = sh.aliases.get(name);
  if (RESERVED_WORDS.has(name)) return [name, "a shell keyword"];
  if (alias !== undefined) return [`alias ${name}=${quote(alias)}`, `an alias for ${alias}`];
  if (builtins.isSpecial(name)) return [name, "a special shell builtin"];
  if (sh.functions.get(name) !== undefined) return [name, "a shell function"];
  if (commands.has(name)) return [name, "a command of the board"];
  if ([...builtins.names()].includes(name)) return [name, "a shell builtin"];
  const path = findFile(sh, name, X_OK);
  return path === undefined ? undefined : [path, path];
}

/** Gives `status` if `visit` gives false for any name. */
async function forEachName(
  names: string[],
  status: number,
  visit: (name: string) => Promise<boolean>,
): Promise<number> {
  let result = 0;
  for (const name of names) if (!await visit(name)) result = status;
  return result;
}

function identify(sh: State, names: string[], style: "brief" | "words" | "silent"): Promise<number> {
  return forEachName(names, NOT_FOUND, async (name) => {
    const [brief, words] = describe(sh, name) ?? [];
    if (brief === undefined && style !== "brief") await warn(sh, `${printable(name)}: not found`);
    if (brief !== undefined && style !== "silent") {
      await print(sh, style === "brief" ? `${brief}\n` : `${name} is ${words}\n`);
    }
    return brief !== undefined;
  });
}

export const builtins: readonly Builtin[] = [
  dot,
  { ...dot, name: "source", summary: "the same as .", example: dot.example!.replace("; . ", "; source ") },
  {
    name: "exec",
    topic,
    summary: "make redirections last, or end the shell with a command",
    operands: "[COMMAND [ARG…]]",
    optionsComeFirst: true,
    completes: "command",
    example: "exec 3> /tmp/log; echo started >&3; exec 3>&-; cat /tmp/log",
    run: (sh, fields) =>
      fields.length === 0 ? 0 : then(runWithoutFunctions(sh, fields), (status) => {
        // A mistyped name must not close a prompt. A command that ran has taken the shell's place, traps and all.
        const hasRun = describe(sh, fields[0]) !== undefined;
        if (hasRun) sh.task.traps.delete(EXIT);
        throw new Exit(status, hasRun);
      }),
  },
  {
    name: "command",
    topic,
    summary: "run a command and not a function of that name, or say what a name is",
    options: {
      p: { help: "accepted, and changes nothing: the board's commands need no PATH" },
      v: { help: "print the name or path that would run" },
      V: { help: "say it in words, as type does" },
    },
    operands: "[NAME [ARG…]]",
    optionsComeFirst: true,
    completes: "command",
    details: "A special builtin that fails under it doesn't end the script.",
    example: "command -v cat && echo found",
    run(sh, fields, options) {
      if (options.has("v") || options.has("V")) return identify(sh, fields, options.has("V") ? "words" : "brief");
      return fields.length === 0 ? 0 : attempt(() => runWithoutFunctions(sh, fields), (error) => {
        if (!(error instanceof ShellError)) throw error;
        return then(report(sh, error), () => error.status);
      });
    },
  },
  {
    name: "type",
    topic,
    summary: "say what kind of command a name is",
    operands: "NAME…",
    completes: "command",
    example: "type cd cat if",
    run: (sh, names) => identify(sh, names, "words"),
  },
  {
    name: "hash",
    topic,
    summary: "check that commands exist",
    options: { r: { help: "accepted, and changes nothing: the shell remembers no paths" } },
    operands: "[NAME…]",
    completes: "command",
    example: "hash cat && echo found",
    run: (sh, names) => identify(sh, names, "silent").then(Math.sign),
  },
  {
    name: "sh",
    topic,
    summary: "run a script in a new shell, which gets only the exported variables",
    options: {
      c: { help: "run the first operand as text; the next is $0" },
      s: { help: "read the script from standard input; the operands are $1 onwards" },
      n: { help: "check the syntax, and run nothing" },
      ...Object.fromEntries([..."aCefuvx"].map((letter) => [letter, { help: `as set -${letter}` }])),
      o: { value: "NAME", help: "as set -o", completes: Object.keys(OPTION_LETTERS) },
    },
    operands: "[FILE [ARG…]]",
    optionsComeFirst: true,
    details: "With no file it reads the script from standard input.",
    example: "sh -c 'echo $0 got $1' demo one",
    async run(sh, operands, options) {
      const flags = options.given.map(([letter, name]) => letter === "o" ? name : letter);
      const unknown = options.values("o").find((name) => !Object.hasOwn(OPTION_LETTERS, name));
      if (unknown !== undefined) throw new UsageError(`unknown option ${shown(unknown)}`);
      const first = options.has("c") || !options.has("s") ? operands.shift() : undefined;
      if (options.has("c")) {
        if (first === undefined) throw new UsageError("-c needs the text to run");
        return runAsScript(sh, { file: "sh", text: first, name: operands[0] ?? "sh", args: operands.slice(1), flags });
      }
      const text = first === undefined ? await readStandardInput(sh) : readNamedScript(sh, first, NOT_FOUND);
      return runAsScript(sh, { file: first ?? "sh", text, name: first ?? "sh", args: operands, flags });
    },
  },
  {
    name: "alias",
    topic,
    summary: "define or print aliases",
    operands: "[NAME[=TEXT]…]",
    completes: "command",
    details:
      "An alias takes effect from the next line. If its text ends in a space, the next word may be an alias too.",
    example: "alias ll='ls -l'; alias ll",
    run: (sh, operands) =>
      forEachName(operands.length > 0 ? operands : sh.aliases.entries().map(([name]) => name), 1, async (operand) => {
        const [, name = operand, text] = /^([^=]+)=(.*)$/s.exec(operand) ?? [];
        if (/[\s'"\\`$;&|<>()/]/.test(name)) throw new CommandError(`${shown(name)} can't name an alias`);
        const known = sh.aliases.get(name);
        if (text !== undefined) sh.aliases.set(name, text);
        else if (known !== undefined) await print(sh, `${name}=${quote(known)}\n`);
        else await warn(sh, `${sh.where}alias: ${printable(name)}: not found`);
        return (text ?? known) !== undefined;
      }),
  },
  {
    name: "unalias",
    topic,
    summary: "remove aliases",
    options: { a: { help: "remove them all" } },
    operands: "[NAME…]",
    completes: "command",
    example: "alias ll='ls -l'; unalias ll",
    run: (sh, names, options) =>
      forEachName(options.has("a") ? sh.aliases.entries().map(([name]) => name) : names, 1, async (name) => {
        const exists = sh.aliases.get(name) !== undefined;
        if (!exists) await warn(sh, `${sh.where}unalias: ${printable(name)}: not found`);
        sh.aliases.set(name, undefined);
        return exists;
      }),
  },
];
