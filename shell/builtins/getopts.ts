// getopts.
import { printable } from "../../kernel/text.ts";
import { type Eventually, then } from "../eventually.ts";
import { Positionals } from "../positionals.ts";
import type { Builtin, State } from "../state.ts";
import { warn } from "../streams.ts";
import { assignOrFail } from "./read.ts";
import { checkName } from "./variables.ts";

function getopts(sh: State, [letters, name, ...given]: string[]): Eventually<number> {
  const { variables } = sh;
  const args = given.length > 0 ? new Positionals(given) : sh.args;
  let index = Math.max(1, Math.trunc(Number(variables.get("OPTIND"))) || 1) - 1;
  // Within a word of several options, OPTIND has gone on to the next word already.
  let offset = variables.optionOffset < (args.at(Math.max(0, index - 1))?.length ?? 0) ? variables.optionOffset : 0;
  const finish = (option: string, argument: string | undefined, status = 0): number => {
    assignOrFail(sh, "OPTIND", String(index + 1));
    variables.optionOffset = offset;
    if (argument === undefined) variables.unset("OPTARG");
    else assignOrFail(sh, "OPTARG", argument);
    assignOrFail(sh, checkName(name), option);
    return status;
  };
  const refuse = (option: string, letter: string, problem: string): Eventually<number> =>
    letters[0] === ":"
      ? finish(option, letter)
      : then(warn(sh, printable(`${sh.name}: ${problem}`)), () => finish("?", undefined));

  if (offset === 0) {
    if (!/^-./s.test(args.at(index) ?? "") || args.at(index++) === "--") return finish("?", undefined, 1);
    offset = 1;
  }
  const word = args.at(index - 1)!;
  const letter = String.fromCodePoint(word.codePointAt(offset)!);
  const rest = word.slice(offset + letter.length);
  offset = rest === "" ? 0 : offset + letter.length;
  if (letter === ":" || !letters.includes(letter)) return refuse("?", letter, `unknown option -${letter}`);
  if (!letters.includes(`${letter}:`)) return finish(letter, undefined);
  offset = 0;
  if (rest === "" && index >= args.length) return refuse(":", letter, `-${letter} needs a value`);
  return finish(letter, rest || args.at(index++));
}

export const builtins: readonly Builtin[] = [{
  name: "getopts",
  topic: "shell",
  summary: "take the next option of a script or function",
  operands: "LETTERS NAME [ARG…]",
  takesNoOptions: true,
  completes: "none",
  details: "NAME gets the option's letter, or ? for a wrong one. A letter with a colon after it takes a value, which " +
    "goes in OPTARG. OPTIND is the number of the next argument. If LETTERS starts with a colon, nothing is printed " +
    "for a wrong option, OPTARG gets its letter, and NAME is a colon when its value is missing.",
  example: 'set -- -v -b 9600; while getopts vb: option; do echo "$option $OPTARG"; done',
  run: getopts,
}];
