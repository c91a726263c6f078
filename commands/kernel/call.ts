// call: any directive, from the shell.
import * as classic from "../../kernel/constants/classic.ts";
import * as errno from "../../kernel/constants/errno.ts";
import * as files from "../../kernel/constants/files.ts";
import * as posix from "../../kernel/constants/posix.ts";
import * as signals from "../../kernel/constants/signals.ts";
import * as status from "../../kernel/constants/status.ts";
import { ErrnoError } from "../../kernel/errors.ts";
import { nearest } from "../../kernel/suggest.ts";
import { decodeText, encodeText, shown } from "../../kernel/text.ts";
import { CommandError, type CommandSpec } from "../../shell/command.ts";
import { UsageError } from "../../shell/options.ts";

const CONSTANTS: ReadonlyMap<string, number> = new Map(
  [classic, errno, files, posix, signals, status].flatMap((group) => Object.entries(group)),
);

/** A number, constants joined by "|", bytes:TEXT, or JSON with constants in it. All else is a string. */
function toValue(text: string): unknown {
  if (text.startsWith("bytes:")) return encodeText(text.slice("bytes:".length));
  if (/^0x[\da-f]+$/i.test(text)) return Number(text);
  if (/^0[0-7]+$/.test(text)) return parseInt(text, 8);
  const json = text.replace(/"(?:[^"\\]|\\.)*"|[A-Z_][\w|]*/g, (token) => {
    const values = token.split("|").map((name) => CONSTANTS.get(name));
    return values.includes(undefined) ? token : String(values.reduce((all, value) => (all! | value!) >>> 0));
  });
  try {
    return JSON.parse(json);
  } catch {
    return text;
  }
}

function plain(_key: string, value: unknown): unknown {
  if (value instanceof Set) return [...value];
  if (value instanceof Uint8Array) return decodeText(value);
  return typeof value === "function" || typeof value === "bigint" ? `(${typeof value})` : value;
}

export const commands: readonly CommandSpec[] = [{
  name: "call",
  topic: "kernel",
  summary: "call any directive in the shell's thread, and print its result as JSON",
  operands: "DIRECTIVE [ARG…]",
  optionsComeFirst: true,
  completes: "none",
  interruptible: true,
  details: "An ARG is a number, constants joined by |, JSON that may hold constants, bytes:TEXT, or else a string.",
  example: "call getpid; call clock_gettime CLOCK_REALTIME; call rtems_semaphore_create LOCK 1 RTEMS_PRIORITY 0; sema",
  async run({ sys, print, operands: [name, ...args] }) {
    const member: unknown = Object.hasOwn(sys, name) && name !== "board" ? Reflect.get(sys, name) : undefined;
    if (member === undefined) {
      const meant = nearest(name, Object.keys(sys));
      throw new UsageError(
        `unknown directive ${shown(name)}${meant && meant !== name ? `; did you mean ${meant}?` : ""}`,
      );
    }
    let result: unknown;
    try {
      result = typeof member === "function" ? await member(...args.map(toValue)) : member;
    } catch (error) {
      // The point here is to see the error's name.
      throw error instanceof ErrnoError && error.code !== "EINTR" ? new CommandError(error.message) : error;
    }
    if (result !== undefined) await print(JSON.stringify(result, plain));
  },
}];
