// The builtins for variables, options and positional parameters: export, readonly, local, unset, set and shift.
import { nearest } from "../../kernel/suggest.ts";
import { shown } from "../../kernel/text.ts";
import { CommandError } from "../command.ts";
import type { Eventually } from "../eventually.ts";
import { parseWhole, UsageError } from "../options.ts";
import { Positionals } from "../positionals.ts";
import { type Builtin, OPTION_LETTERS, type State } from "../state.ts";
import { print } from "../streams.ts";
import { isName, quote } from "../syntax/tree.ts";

const topic = "shell";

export function checkName(name: string): string {
  if (isName(name)) return name;
  throw new CommandError(`${shown(name)} can't name a variable: use letters, digits and _, and no digit first`, 2);
}

function splitDeclaration(operand: string): [name: string, value: string | undefined] {
  const at = operand.indexOf("=");
  return at < 0 ? [checkName(operand), undefined] : [checkName(operand.slice(0, at)), operand.slice(at + 1)];
}

function marker(
  name: string,
  attribute: "isExported" | "isReadOnly",
  manual: Pick<Builtin, "summary" | "details" | "example">,
): Builtin {
  return {
    name,
    topic,
    ...manual,
    options: { p: { help: "list them, as commands that would set them again" } },
    operands: "[NAME[=VALUE]…]",
    optionsComeFirst: true,
    completes: "variable",
    run(sh, operands) {
      for (const [variable, value] of operands.map(splitDeclaration)) {
        if (value !== undefined) sh.variables.set(variable, value);
        sh.variables.mark(variable, attribute);
      }
      if (operands.length > 0) return 0;
      const marked = sh.variables.entries().filter(([key, variable]) => variable[attribute] && isName(key));
      return print(
        sh,
        marked.map(([key, { value }]) => `${name} ${key}${value === undefined ? "" : `=${quote(value)}`}\n`).join(""),
      );
    },
  };
}

function listOptions(sh: State, asCommands: boolean): string {
  return Object.entries(sh.options).map(([name, isOn]) =>
    asCommands ? `set ${isOn ? "-" : "+"}o ${name}\n` : `${name.padEnd(16)}${isOn ? "on" : "off"}\n`
  ).join("");
}

/** Its options can start with "+", which no other command's can, so it reads them itself. */
function set(sh: State, args: string[]): Eventually<number> {
  if (args.length === 0) {
    const variables = sh.variables.entries().filter(([name]) => isName(name));
    return print(
      sh,
      variables.map(([name, { value }]) => value === undefined ? "" : `${name}=${quote(value)}\n`).join(""),
    );
  }
  let listing = "";
  let at = 0;
  while (at < args.length && /^[-+]./.test(args[at]) && args[at] !== "--") {
    const [sign, ...letters] = args[at++];
    for (const letter of letters) {
      const option = letter === "o" ? args[at++] : letter;
      if (option === undefined) listing += listOptions(sh, sign === "+");
      else if ((letter === "o" && option.length === 1) || !sh.setOption(option, sign === "-")) {
        const meant = letter === "o" ? nearest(option, Object.keys(OPTION_LETTERS)) : undefined;
        throw new UsageError(
          `unknown option ${shown(letter === "o" ? option : sign + letter)}${meant ? `; did you mean ${meant}?` : ""}`,
        );
      }
    }
  }
  if (args[at] === "-") sh.options.xtrace = sh.options.verbose = false;
  if (args[at] === "--" || (args[at] === "-" && at + 1 < args.length)) sh.args = new Positionals(args, at + 1);
  else if (at < args.length && args[at] !== "-") sh.args = new Positionals(args, at);
  return print(sh, listing);
}

export const builtins: readonly Builtin[] = [
  marker("export", "isExported", {
    summary: "put variables in the environment",
    details: "The shell's exports are what getenv and the application see. A subshell's end with it.",
    example: "export BOARD=leon3; getenv BOARD",
  }),
  marker("readonly", "isReadOnly", {
    summary: "keep variables from changing",
    example: "readonly BAUD=9600; readonly -p",
  }),
  {
    name: "local",
    topic,
    summary: "give a function variables of its own",
    operands: "[NAME[=VALUE]…]",
    completes: "variable",
    details:
      "They start with no value, the functions that it calls see them, and the old ones come back when it returns.",
    example: "f() { local n=inner; echo $n; }; n=outer; f; echo $n",
    run({ variables, functionScope }, operands) {
      if (functionScope === undefined) throw new CommandError("can only be used in a function", 2);
      for (const [name, value] of operands.map(splitDeclaration)) {
        if (!variables.isHiddenSince(functionScope, name)) variables.hide(name);
        if (value !== undefined) variables.set(name, value);
      }
      return 0;
    },
  },
  {
    name: "unset",
    topic,
    summary: "remove variables or functions",
    options: { f: { help: "remove functions" }, v: { help: "remove variables, which is the default" } },
    operands: "[NAME…]",
    completes: "variable",
    example: 'MODE=safe; unset MODE; echo "${MODE-gone}"',
    run(sh, names, options) {
      for (const name of names) {
        if (options.has("f")) sh.functions.set(name, undefined);
        else sh.variables.unset(checkName(name));
      }
      return 0;
    },
  },
  {
    name: "set",
    topic,
    summary: "set the shell's options or $1, $2 and so on, or list the variables",
    options: {
      a: { help: "allexport: export every variable that is set" },
      C: { help: "noclobber: don't let > overwrite a file" },
      e: { help: "errexit: end the script when a command fails untested" },
      f: { help: "noglob: don't expand patterns to paths" },
      n: { help: "noexec: read a script without running it" },
      u: { help: "nounset: treat an unset parameter as an error" },
      v: { help: "verbose: print each line as it is read" },
      x: { help: "xtrace: print each command before it runs" },
      o: {
        value: "NAME",
        help: "an option by its name, such as pipefail; alone, list them",
        completes: Object.keys(OPTION_LETTERS),
      },
    },
    operands: "[ARG…]",
    takesNoOptions: true,
    details: "A + in place of the - turns an option off. With pipefail, a pipeline fails if any of its commands does.",
    example: "set -u -- one two; echo $# $2",
    run: set,
  },
  {
    name: "shift",
    topic,
    summary: "drop the first of $1, $2 and so on",
    operands: "[N]",
    completes: "none",
    example: "set -- a b c; shift 2; echo $1",
    run(sh, [text = "1"]) {
      const count = parseWhole("N", text);
      if (count > sh.args.length) throw new CommandError(`can't drop ${count} of ${sh.args.length} parameters`);
      sh.args = sh.args.shifted(count);
      return 0;
    },
  },
];
