// echo and printf.
import { type Conversion, formatFloat, formatInteger, formatText, readConversion } from "../../kernel/printf.ts";
import { encodeText, shown } from "../../kernel/text.ts";
import { CommandError } from "../command.ts";
import { checkLength } from "../errors.ts";
import { each, then } from "../eventually.ts";
import { parseConstant } from "../expansion/integers.ts";
import type { Builtin } from "../state.ts";
import { print, warn } from "../streams.ts";
import { unescape } from "../syntax/escapes.ts";

/** One run of printf. A wrong argument is noted, and the rest is still printed. */
class Printer {
  output = "";
  readonly problems: string[] = [];
  #taken = 0;
  #isCut = false;

  constructor(private readonly args: readonly string[]) {}

  /** The format is used again while it takes arguments and some are left. */
  print(format: string): void {
    do this.#once(format); while (this.#taken > 0 && this.#taken < this.args.length && !this.#isCut);
  }

  #once(format: string): void {
    for (let from = 0; from < format.length && !this.#isCut;) {
      const at = format.indexOf("%", from);
      this.output += unescape(format.slice(from, at < 0 ? undefined : at), "format").text;
      if (at >= 0) {
        const conversion = readConversion(format, at, () => Number(this.#integer(true)));
        this.output += this.#convert(conversion, format.slice(at, conversion.end));
        from = conversion.end;
      } else from = format.length;
      checkLength(this.output.length);
    }
  }

  #take(): string {
    return this.args[this.#taken++] ?? "";
  }

  #convert(conversion: Conversion, written: string): string {
    const { letter } = conversion;
    if (letter === "%") return "%";
    if (letter === "s") return formatText(conversion, this.#take());
    if (letter === "c") {
      return formatText({ ...conversion, precision: undefined }, /^./su.exec(this.#take())?.[0] ?? "\0");
    }
    if (/[diuoxX]/.test(letter)) return formatInteger(conversion, this.#integer(/[di]/.test(letter)), 64);
    if (/[feg]/i.test(letter)) return formatFloat(conversion, this.#float());
    if (letter === "b") {
      const { text, isCut } = unescape(this.#take(), "echo");
      this.#isCut = isCut;
      return formatText(conversion, text);
    }
    this.problems.push(`${shown(written)} is not a conversion; "%%" prints a percent sign`);
    this.#isCut = true;
    return "";
  }

  /** A quote before a character stands for its code. Of a wrong number, the part that is right is used. */
  #number(start: RegExp): string {
    const text = this.#take();
    if (/^['"]/.test(text)) return String(text.isWellFormed() ? text.codePointAt(1) ?? 0 : encodeText(text)[1]);
    const number = start.exec(text)?.[0] ?? "";
    if (number !== text) this.problems.push(`${shown(text)} is not a number`);
    return number.trim() || "0";
  }

  #integer(isSigned: boolean): bigint {
    const text = this.#number(/^\s*[-+]?(0x[\da-f]+|0[0-7]*|\d+)/i);
    const value = parseConstant(text) ?? 2n ** 64n;
    const [least, most] = isSigned ? [-(2n ** 63n), 2n ** 63n - 1n] : [-(2n ** 64n), 2n ** 64n - 1n];
    if (value >= least && value <= most) return value;
    this.problems.push(`${shown(text)} doesn't fit in 64 bits`);
    return value < least ? least : most;
  }

  #float(): number {
    const text = this.#number(/^\s*[-+]?(0x[\da-f]+|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf(inity)?|nan)/i);
    const magnitude = /inf/i.test(text) ? Infinity : Number(text.replace(/^[-+]/, ""));
    return text[0] === "-" ? -magnitude : magnitude;
  }
}

export const builtins: readonly Builtin[] = [
  {
    name: "echo",
    topic: "shell",
    summary: "print the arguments",
    options: {
      n: { help: "print no newline at the end" },
      e: { help: "read backslash escapes, as printf's %b does" },
      E: { help: "leave backslashes as they are, which is the default" },
    },
    operands: "[WORD…]",
    isRaw: true,
    example: "echo hello, board",
    run(sh, args) {
      let flags = "";
      while (args.length > 0 && args[0][0] === "-" && /^-[neE]+$/.test(args[0])) flags += args.shift();
      const line = args.join(" ") + (flags.includes("n") ? "" : "\n");
      return print(sh, flags.lastIndexOf("e") > flags.lastIndexOf("E") ? unescape(line, "echo").text : line);
    },
  },
  {
    name: "printf",
    topic: "shell",
    summary: "print the arguments in a format",
    operands: "FORMAT [ARG…]",
    takesNoOptions: true,
    normalize: (args) => args[0] === "--" ? args.slice(1) : args,
    completes: "none",
    details:
      "The format has C's escapes, flags, widths and precisions, with %s %c %d %i %u %o %x %X %f %e %g and %%. " +
      "%b prints an argument with its own escapes read. The format is used again until the arguments run out. " +
      "A number may be hex or octal, or 'C for a character's code.",
    example: "printf '%-6s 0x%04x\\n' status 165 mask 15",
    run(sh, [format, ...args]) {
      const printer = new Printer(args);
      printer.print(format);
      return then(print(sh, printer.output), () => {
        const last = printer.problems.pop();
        if (last === undefined) return 0;
        return then(each(printer.problems, (problem) => warn(sh, `${sh.where}printf: ${problem}`)), () => {
          throw new CommandError(last);
        });
      });
    },
  },
];
