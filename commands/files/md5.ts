// md5: the sum of a file, as RTEMS prints it.
import { printable } from "../../kernel/text.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { usingIo } from "../io.ts";

export const commands: readonly CommandSpec[] = [{
  name: "md5",
  topic: "files",
  summary: "print the MD5 sum of files",
  options: { q: { help: "print the sum alone, as for standard input" } },
  operands: "[FILE…]",
  example: "echo firmware > /tmp/image; md5 /tmp/image",
  run: usingIo(async (io, { options, operands, print }) => {
    const { createHash } = await import("node:crypto");
    await io.eachInput(operands, async (input, operand) => {
      const hash = createHash("md5");
      for (let chunk; (chunk = await input.read());) hash.update(chunk);
      await print((operand === "-" || options.has("q") ? "" : `MD5 (${printable(operand)}) = `) + hash.digest("hex"));
    });
  }),
}];
