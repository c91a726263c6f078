// cat and tee: bytes passed on as they are.
import { O_APPEND, O_CREAT, O_WRONLY } from "../../kernel/constants/files.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { O_REPLACE, usingIo } from "../io.ts";
import { byteString, type Stream } from "../stream.ts";

/** Gives a function that numbers the lines of one chunk after another. */
function lineNumberer(skipsEmpty: boolean): (chunk: Uint8Array) => string {
  let count = 0;
  let isAtLineStart = true;
  return (chunk) =>
    byteString(chunk).replace(/[^\n]*\n|[^\n]+/g, (piece) => {
      const isNumbered = isAtLineStart && !(skipsEmpty && piece === "\n");
      isAtLineStart = piece.endsWith("\n");
      return isNumbered ? `${String(++count).padStart(6)}\t${piece}` : piece;
    });
}

export const commands: readonly CommandSpec[] = [
  {
    name: "cat",
    topic: "files",
    summary: "print files, one after another",
    options: {
      n: { help: "number the lines" },
      b: { help: "number the lines that are not empty" },
      u: { help: "no effect: output is never held back" },
    },
    operands: "[FILE…]",
    details: "With no FILE, or for a FILE of -, it reads standard input. So do the text commands.",
    example: "echo ready > /tmp/state; cat -n /tmp/state",
    run: usingIo((io, { options, operands }) => {
      const number = options.has("n") || options.has("b") ? lineNumberer(options.has("b")) : undefined;
      return io.eachInput(operands, async (input) => {
        io.refuseOwnOutput(input, io.sys.fstat(1));
        for (let chunk; (chunk = await input.read());) await io.stdout.write(number?.(chunk) ?? chunk);
      });
    }),
  },
  {
    name: "tee",
    topic: "text",
    summary: "copy standard input to standard output and to files",
    options: { a: { help: "add to the files instead of replacing them" } },
    operands: "[FILE…]",
    example: "echo booted | tee -a /tmp/log",
    run: usingIo(async (io, { options, operands }) => {
      const flags = options.has("a") ? O_WRONLY | O_CREAT | O_APPEND : O_REPLACE;
      const files: Stream[] = [];
      try {
        await io.each(operands, async (path) => files.push(await io.open(path, flags)));
        const working = new Set(files);
        for (let chunk: Uint8Array | null; (chunk = await io.stdin.read());) {
          for (const file of working) {
            if (!await io.attempt(file.name, () => file.write(chunk!).then(() => true))) working.delete(file);
          }
          await io.stdout.write(chunk);
        }
      } finally {
        for (const { fd } of files) io.close(fd);
      }
    }),
  },
];
