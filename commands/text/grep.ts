// grep: prints the lines that match.
import { printable } from "../../kernel/text.ts";
import { CommandError, type CommandSpec, type Invocation } from "../../shell/command.ts";
import { type Options, parseWhole, UsageError } from "../../shell/options.ts";
import { type Io, usingIo } from "../io.ts";
import { isFolder, isRegular, joinPath, statIfAny } from "../paths.ts";
import { byteString, MIB, type Stream } from "../stream.ts";
import { Matcher, type MatchRules } from "./regex/matcher.ts";
import { PatternError } from "./regex/syntax.ts";
import { Selection } from "./selection.ts";

/** The most bytes in all the patterns together. */
const LONGEST_PATTERNS = MIB;
/** After this many steps of matching, the rest of the machine gets a turn. */
const STEPS_PER_TURN = 1_000_000;

async function readPatterns(io: Io, options: Options, operands: string[]): Promise<string[]> {
  if (!options.has("e") && !options.has("f") && operands.length === 0) throw new UsageError("PATTERN is missing");
  const patterns: string[] = [];
  let size = 0;
  const add = (pattern: string): void => {
    if ((size += pattern.length + 1) > LONGEST_PATTERNS) {
      throw new PatternError(`it is over ${LONGEST_PATTERNS / MIB} MiB long`);
    }
    patterns.push(pattern);
  };
  const given = options.has("e") || options.has("f") ? options.values("e") : operands.splice(0, 1);
  for (const text of given) byteString(text).split("\n").forEach(add);
  for (const path of options.values("f")) {
    await io.withInput(path, async (input) => {
      for await (const lines of input.lines()) lines.forEach(add);
    });
  }
  return patterns;
}

function rulesOf(options: Options): MatchRules {
  return {
    dialect: options.has("F") ? "fixed" : options.has("E") ? "extended" : "basic",
    ignoresCase: options.has("i"),
    fills: options.has("x") ? "line" : options.has("w") ? "word" : undefined,
  };
}

class Search {
  hasSelected = false;
  readonly #selection: Selection;
  readonly #printsLines: boolean;
  readonly #mostLines: number;

  constructor(
    private readonly io: Io,
    private readonly options: Options,
    private readonly matcher: Matcher,
    private readonly showsNames: boolean,
  ) {
    const needsOnlyOne = [..."qlL"].some((letter) => options.has(letter));
    const most = options.has("m") ? parseWhole("-m", options.value("m")!) : Infinity;
    this.#selection = new Selection(options);
    this.#printsLines = !needsOnlyOne && !options.has("c");
    this.#mostLines = needsOnlyOne ? Math.min(1, most) : most;
  }

  /** Inside a folder, only folders and regular files are searched. */
  async operand(path: string): Promise<void> {
    const { io, io: { sys }, options } = this;
    if (this.hasSelected && options.has("q")) return;
    if (path === "-" || !options.has("r") || !isFolder(statIfAny(sys, path))) {
      return io.withInput(path, (input) => this.#file(input));
    }
    await io.each(sys.scandir(path).map((name) => joinPath(path, name)), (inner) => {
      const file = sys.lstat(inner);
      return (isFolder(file) || isRegular(file)) && this.operand(inner);
    });
  }

  async #file(input: Stream): Promise<void> {
    const { io, options } = this;
    const given = input === io.stdin ? "(standard input)" : input.name;
    const name = byteString(io.sys.isatty(1) ? printable(given) : given);
    if (this.#printsLines) io.refuseOwnOutput(input, io.sys.fstat(1));
    this.#selection.startFile(this.showsNames ? name : undefined);
    const count = this.#mostLines > 0 ? await this.#scan(input) : 0;
    this.hasSelected ||= count > 0;
    if (options.has("q")) return;
    if (options.has("l") || options.has("L")) await io.stdout.writeLines(options.has("l") === count > 0 ? [name] : []);
    else if (options.has("c")) await io.stdout.writeLines([this.showsNames ? `${name}:${count}` : String(count)]);
  }

  /** Gives how many lines were selected. */
  async #scan(input: Stream): Promise<number> {
    const { io, matcher } = this;
    const selection = this.#selection;
    const [isInverted, printsParts] = [this.options.has("v"), this.options.has("o")];
    let [count, steps] = [0, 0];
    const isDone = (): boolean => count >= this.#mostLines && !selection.owesContext;
    for await (const lines of input.lines()) {
      for (const line of lines) {
        if (count < this.#mostLines && matcher.test(line) !== isInverted) {
          count++;
          if (this.#printsLines) selection.take(printsParts ? matcher.parts(line) : [line]);
        } else selection.pass(line);
        if (isDone()) break;
        if ((steps += matcher.steps) < STEPS_PER_TURN) continue;
        await io.effort.spend(steps);
        steps = 0;
      }
      await io.stdout.writeLines(selection.output.splice(0));
      if (isDone()) break;
    }
    return count;
  }
}

async function grep(io: Io, { options, operands: [...operands] }: Invocation): Promise<number> {
  const matcher = new Matcher(await readPatterns(io, options, operands), rulesOf(options));
  if (operands.length === 0) operands.push(options.has("r") ? "." : "-");
  const naming = options.lastOf("hH")?.[0];
  const hasSeveral = operands.length > 1 || (options.has("r") && isFolder(statIfAny(io.sys, operands[0])));
  const search = new Search(io, options, matcher, naming ? naming === "H" : hasSeveral);
  io.isQuiet = options.has("s");
  await io.each(operands, (path) => search.operand(path));
  if (search.hasSelected && options.has("q")) return 0;
  return io.failures > 0 ? 2 : search.hasSelected ? 0 : 1;
}

export const commands: readonly CommandSpec[] = [{
  name: "grep",
  topic: "text",
  summary: "print the lines that match a pattern",
  options: {
    E: { help: "patterns are extended regular expressions, not basic ones" },
    F: { help: "patterns are plain text" },
    i: { help: "ignore case" },
    v: { help: "select the lines that don't match" },
    w: { help: "match only whole words" },
    x: { help: "match only whole lines" },
    c: { help: "print only how many lines were selected" },
    l: { help: "print only the names of files with a selected line" },
    L: { help: "print only the names of files without one" },
    o: { help: "print only the parts that match" },
    q: { help: "print nothing" },
    n: { help: "print line numbers" },
    h: { help: "never print file names" },
    H: { help: "always print file names" },
    r: { help: "search folders" },
    s: { help: "don't mention files that can't be read" },
    a: { help: "no effect: every file is read as text" },
    e: { value: "PATTERN", help: "a pattern; may be repeated", completes: "none" },
    f: { value: "FILE", help: "take patterns from a file, one to a line" },
    m: { value: "COUNT", help: "stop after so many selected lines in a file", completes: "none" },
    A: { value: "LINES", help: "also print so many lines after each", completes: "none" },
    B: { value: "LINES", help: "also print so many lines before each", completes: "none" },
    C: { value: "LINES", help: "both -A and -B", completes: "none" },
  },
  operands: "[PATTERN] [FILE…]",
  usage: "grep [OPTION…] PATTERN [FILE…]",
  details:
    "Patterns are POSIX's, with classes such as [[:digit:]] and back-references, and also \\w \\s \\b \\< \\>. " +
    "The status is 0 if a line was selected, 1 if none was and 2 after an error.",
  example: "printf '%s\\n' 'uart0 up' 'spi0 down' | grep -E '^uart[0-9]+ '",
  run: usingIo((io, invocation) =>
    grep(io, invocation).catch((error) => {
      throw error instanceof PatternError ? new CommandError(`bad pattern: ${error.message}`) : error;
    }), 2),
}];
