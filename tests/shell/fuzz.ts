// Seeded shell text for fuzzing, and the two checks that it is put through.
// Run as a program, with a number of seconds, it goes on through fresh seeds for that long.
import { boot, TimeLimitError } from "rtsh";
import { Random } from "../../kernel/core/random.ts";
import { Parser } from "../../shell/syntax/parser.ts";
import { ParseError, Scanner } from "../../shell/syntax/scanner.ts";

const SCRAPS = [
  ..."'\"`\\$(){}[]<>|&;#*?~=!-%:+/ \n\t\0é😀\udcff019ax@",
  ..."$( $(( )) ${ << <<- >& ;; && || if then elif else fi for in do done while case esac f() EOF $' $@ \\\n".split(
    " ",
  ),
];
const WORDS = String
  .raw`a 'b c' "" 1 0 -1 2 010 - -- -n -p -x -e %1 %s %b %d / . * [a-z]* ~ $x "$x" $y "$@" $* $# $1 $? $! x y x=1
  IFS=: OPTIND=9 EXIT USR1 ! = -eq -a \( \) __proto__ é f /tmp/f 99999999999999999999 $'\xff'`.split(/\s+(?!c')/);
const NAMES = `: true false echo printf test [ set shift unset export readonly local read getopts cd pwd umask eval
  break continue return exit trap wait jobs alias unalias command type . exec time sh f f cat x=a y=$x$x`.split(/\s+/);
const OPERATORS = "+ - * / % << >> < == & | ^ && || , = += **".split(" ");

/** Text that mostly parses, and with `damage` has that many scraps thrown in. */
export function script(seed: number, damage: number): string {
  const random = new Random(seed);
  const below = (count: number) => Number(random.between(0n, BigInt(count - 1)));
  const pick = <T>(items: readonly T[]) => items[below(items.length)];
  const sum = (depth: number): string =>
    depth <= 0
      ? pick(["x", "$y", "0", "3", "-1", "0x7fffffffffffffff"])
      : `(${sum(depth - 1)} ${pick(OPERATORS)} ${sum(below(depth))})`;
  const word = (depth: number): string =>
    depth <= 0 || below(3) > 0 ? pick(WORDS) : pick([
      () => `$( ${list(depth - 1)})`,
      () => `\${${pick([..."xy@*1"])}${pick([":-", "=", "+", "#", "%%", "##"])}${word(depth - 1)}}`,
      () => `$((${sum(depth)}))`,
      () => `"$x"${word(depth - 1)}`,
    ])();
  const words = (depth: number) => Array.from({ length: below(4) }, () => word(depth)).join(" ");
  const command = (depth: number): string =>
    depth <= 0 || below(2) > 0 ? `${pick(NAMES)} ${words(depth)}` : pick([
      () => `if ${list(depth - 1)} then ${list(depth - 1)} else ${list(depth - 1)} fi`,
      () => `for x in ${words(depth)}; do ${list(depth - 1)} done`,
      () => `while ${list(depth - 1)} do ${list(depth - 1)} break; done`,
      () => `case ${word(depth)} in ${word(depth)}) ${list(depth - 1)} ;; *) ;; esac`,
      () => `( ${list(depth - 1)})`,
      () => `{ ${list(depth - 1)} } ${pick([">/tmp/f", "</tmp/f", "2>&1", ">&-", "<&-", "3<>/tmp/f"])}`,
      () => `f() { ${list(depth - 1)} }`,
      () => `{ read x y <<EOF\n${words(0)}\nEOF\n}`,
      () => `${command(depth - 1)} ${pick(["|", "&&", "||"])} ${command(depth - 1)}`,
    ])();
  const list = (depth: number): string =>
    Array.from({ length: 1 + below(3) }, () => command(depth) + pick([";", "\n", "\n", "&"])).join(" ");
  let text = list(3);
  for (let count = 0; count < damage; count++) {
    const at = below(text.length);
    text = text.slice(0, at) + pick(SCRAPS) + text.slice(at + below(3));
  }
  return text;
}

/** The parser must end, with a tree or with an error that has a position. Says which. */
export function checkParser(text: string): boolean {
  const parser = new Parser(new Scanner({ file: "fuzz", text, alias: (name) => name === "a" ? "f a " : undefined }));
  try {
    while (parser.line() !== undefined);
    return true;
  } catch (error) {
    if (error instanceof ParseError && /^fuzz:[1-9]\d*:[1-9]\d*: /.test(error.message)) return false;
    throw new Error(`the parser failed on ${JSON.stringify(text)}`, { cause: error });
  }
}

/** Text may fail or run for ever, but it must not throw, and the shell must work afterwards. */
export async function checkInterpreter(text: string): Promise<void> {
  await using machine = await boot();
  try {
    await machine.exec(text, { within: 20 }).catch((error) => {
      if (!(error instanceof TimeLimitError)) throw error;
    });
    const { status } = await machine.exec("exit 42", { within: 1000 });
    if (status !== 42) throw new Error(`the next text gave ${status}`);
  } catch (error) {
    throw new Error(`the shell failed on ${JSON.stringify(text)}`, { cause: error });
  }
}

if (import.meta.main) {
  const end = Date.now() + Number(Deno.args[0] ?? 60) * 1000;
  const first = Date.now() % 1e9;
  let seed = first;
  for (; Date.now() < end; seed++) {
    for (let damage = 1; damage < 12; damage += 2) checkParser(script(seed, damage));
    await checkInterpreter(script(seed, seed % 3)).catch((error) => console.log(error.message, error.cause));
  }
  console.log(`tried seeds ${first} to ${seed}`);
}
