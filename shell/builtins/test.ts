// test and [.
import * as files from "../../kernel/constants/files.ts";
import { orNothing } from "../../kernel/errors.ts";
import { type Attributes, isSameFile } from "../../kernel/fs/node.ts";
import { shown } from "../../kernel/text.ts";
import { CommandError } from "../command.ts";
import { checkNesting } from "../errors.ts";
import { type Integer, narrow, smallDecimal } from "../expansion/integers.ts";
import type { Builtin, State } from "../state.ts";

type Unary = (operand: string, sh: State) => boolean;
type Binary = (left: string, right: string, sh: State) => boolean;

function refuse(problem: string): never {
  throw new CommandError(problem, 2);
}

function stat(sh: State, path: string, follow = true): Attributes | undefined {
  return orNothing(() => sh.runtime.kernel.files.system.stat(path, follow));
}

function integer(text: string): Integer {
  const small = smallDecimal(text);
  if (small >= 0) return small;
  if (!/^[-+]?\d{1,99}$/.test(text.trim())) refuse(`${shown(text)} is not a whole number`);
  const value = BigInt(text);
  return BigInt.asIntN(64, value) === value ? narrow(value) : refuse(`${shown(text)} doesn't fit in 64 bits`);
}

const hasType = (type: number): Unary => (path, sh) =>
  ((stat(sh, path, type !== files.S_IFLNK)?.mode ?? 0) & files.S_IFMT) === type;
const hasBit = (bit: number): Unary => (path, sh) => ((stat(sh, path)?.mode ?? 0) & bit) !== 0;
const permits = (wanted: number): Unary => (path, { runtime: { kernel: { files: { system } } } }) =>
  orNothing(() => system.namedDescriptor(path) ?? (system.require(system.locate(path), wanted), true)) !== undefined;

const UNARY: ReadonlyMap<string, Unary> = new Map<string, Unary>([
  ["-n", (text) => text !== ""],
  ["-z", (text) => text === ""],
  ["-e", (path, sh) => stat(sh, path) !== undefined],
  ["-s", (path, sh) => (stat(sh, path)?.size ?? 0) > 0],
  ["-f", hasType(files.S_IFREG)],
  ["-d", hasType(files.S_IFDIR)],
  ["-b", hasType(files.S_IFBLK)],
  ["-c", hasType(files.S_IFCHR)],
  ["-p", hasType(files.S_IFIFO)],
  ["-S", hasType(files.S_IFSOCK)],
  ["-h", hasType(files.S_IFLNK)],
  ["-L", hasType(files.S_IFLNK)],
  ["-u", hasBit(0o4000)],
  ["-g", hasBit(0o2000)],
  ["-k", hasBit(files.S_ISVTX)],
  ["-r", permits(files.R_OK)],
  ["-w", permits(files.W_OK)],
  ["-x", permits(files.X_OK)],
  ["-O", (path, sh) => stat(sh, path)?.uid === sh.runtime.kernel.files.credentials.euid],
  ["-G", (path, sh) => stat(sh, path)?.gid === sh.runtime.kernel.files.credentials.egid],
  ["-t", (fd, sh) => sh.descriptors.context.find(Number(integer(fd)))?.channel.terminalPath !== undefined],
]);

/** A file that exists is newer than one that doesn't. */
const isNewer: Binary = (left, right, sh) =>
  (stat(sh, left)?.modified ?? -Infinity) > (stat(sh, right)?.modified ?? -Infinity);

const BINARY: ReadonlyMap<string, Binary> = new Map<string, Binary>([
  ["=", (a, b) => a === b],
  ["==", (a, b) => a === b],
  ["!=", (a, b) => a !== b],
  ["<", (a, b) => a < b],
  [">", (a, b) => a > b],
  ["-eq", (a, b) => integer(a) === integer(b)],
  ["-ne", (a, b) => integer(a) !== integer(b)],
  ["-lt", (a, b) => integer(a) < integer(b)],
  ["-le", (a, b) => integer(a) <= integer(b)],
  ["-gt", (a, b) => integer(a) > integer(b)],
  ["-ge", (a, b) => integer(a) >= integer(b)],
  ["-nt", isNewer],
  ["-ot", (a, b, sh) => isNewer(b, a, sh)],
  ["-ef", (a, b, sh) => {
    const [first, second] = [stat(sh, a), stat(sh, b)];
    return first !== undefined && second !== undefined && isSameFile(first, second);
  }],
]);

/** Up to four arguments, POSIX goes by their number, so that an operand may look like an operator. */
function evaluate(sh: State, args: readonly string[]): boolean {
  const { length } = args;
  if (length <= 1) return length === 1 && args[0] !== "";
  if (length === 3) {
    const compare = BINARY.get(args[1]);
    if (compare !== undefined) return compare(args[0], args[2], sh);
    if (args[1] === "-a") return args[0] !== "" && args[2] !== "";
    if (args[1] === "-o") return args[0] !== "" || args[2] !== "";
  }
  if (length <= 4 && args[0] === "!") return !evaluate(sh, args.slice(1));
  if (length > 2 && length <= 4 && args[0] === "(" && args[length - 1] === ")") return evaluate(sh, args.slice(1, -1));
  return new Expression(sh, args).whole();
}

class Expression {
  #at = 0;

  constructor(private readonly sh: State, private readonly args: readonly string[]) {}

  whole(): boolean {
    const result = this.#either(0);
    if (this.#at === this.args.length) return result;
    const extra = this.args[this.#at];
    refuse(
      BINARY.has(extra)
        ? `${extra} needs a value after it`
        : `unexpected ${shown(extra)} after ${shown(this.args[this.#at - 1])}`,
    );
  }

  #skip(word: string): boolean {
    return this.args[this.#at] === word && ++this.#at > 0;
  }

  #either(depth: number): boolean {
    let result = this.#both(depth);
    while (this.#skip("-o")) result = this.#both(depth) || result;
    return result;
  }

  #both(depth: number): boolean {
    let result = this.#primary(depth);
    while (this.#skip("-a")) result = this.#primary(depth) && result;
    return result;
  }

  #primary(depth: number): boolean {
    checkNesting(depth);
    const first = this.args[this.#at++] ?? refuse("an argument is missing");
    const [second, third] = [this.args[this.#at], this.args[this.#at + 1]];
    if (third !== undefined && BINARY.has(second)) {
      this.#at += 2;
      return BINARY.get(second)!(first, third, this.sh);
    }
    if (second === undefined) return first !== "";
    if (first === "!") return !this.#primary(depth + 1);
    if (UNARY.has(first)) return UNARY.get(first)!(this.args[this.#at++], this.sh);
    if (first !== "(") return first !== "";
    const result = this.#either(depth + 1);
    return this.#skip(")") ? result : refuse('")" is missing');
  }
}

const details = `Text: -n TEXT, -z TEXT, and = != < > between two.
Whole numbers: -eq -ne -lt -le -gt -ge.
Files: -e exists, -f regular, -d folder, -h or -L link, -c -b device, -p pipe, -S socket, -s not empty, -r -w -x permitted, -u -g -k mode bits, -O -G owned; and between two, -ef same, -nt newer, -ot older.
-t FD is a terminal. Tests join with ! -a -o ( ).
The status is 0 for true, 1 for false and 2 for a mistake.`;

export const builtins: readonly Builtin[] = [
  {
    name: "test",
    topic: "shell",
    summary: "compare text or numbers, or look at a file",
    operands: "[EXPRESSION…]",
    isRaw: true,
    details,
    example: "test -d /tmp && echo folder",
    run: (sh, args) => evaluate(sh, args) ? 0 : 1,
  },
  {
    name: "[",
    topic: "shell",
    summary: "the same as test, with a closing ]",
    operands: "[EXPRESSION…]",
    usage: "[ EXPRESSION… ]",
    isRaw: true,
    details,
    example: "[ 2 -lt 10 ] && echo less",
    run: (sh, args) =>
      args.pop() !== "]"
        ? refuse('the closing "]" is missing; it needs a space before it')
        : evaluate(sh, args)
        ? 0
        : 1,
  },
];
