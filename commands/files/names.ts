// basename and dirname.
import type { CommandSpec } from "../../shell/command.ts";
import { baseName, dirName } from "../paths.ts";

export const commands: readonly CommandSpec[] = [
  {
    name: "basename",
    topic: "files",
    summary: "print the last part of a path, less a suffix",
    operands: "PATH [SUFFIX]",
    optionsComeFirst: true,
    example: "basename /boot/app.hex .hex",
    run({ operands: [path, suffix = ""], print }) {
      const name = baseName(path);
      return print(name !== suffix && name.endsWith(suffix) ? name.slice(0, name.length - suffix.length) : name);
    },
  },
  {
    name: "dirname",
    topic: "files",
    summary: "print all but the last part of a path",
    operands: "PATH…",
    optionsComeFirst: true,
    example: "dirname /boot/app.hex",
    run: ({ operands, print }) => print(operands.map(dirName).join("\n")),
  },
];
