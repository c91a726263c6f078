// getenv, setenv and unsetenv.
import { shown } from "../kernel/text.ts";
import { CommandError, type CommandSpec } from "../shell/command.ts";

export const commands: readonly CommandSpec[] = [
  {
    name: "getenv",
    topic: "environment",
    summary: "print an environment variable",
    operands: "NAME",
    completes: "variable",
    example: "setenv MODE safe; getenv MODE",
    async run({ sys, operands: [name], print }) {
      const value = sys.getenv(name);
      if (value === null) throw new CommandError(`${shown(name)} is not set`);
      await print(value);
    },
  },
  {
    name: "setenv",
    topic: "environment",
    summary: "set an environment variable to the words, joined by spaces",
    options: { n: { help: "keep the value if there is one" } },
    operands: "NAME [WORD…]",
    optionsComeFirst: true,
    completes: "variable",
    example: "setenv MODE safe hold",
    run: ({ sys, options, operands: [name, ...words] }) => sys.setenv(name, words.join(" "), !options.has("n")),
  },
  {
    name: "unsetenv",
    topic: "environment",
    summary: "remove environment variables",
    operands: "NAME…",
    completes: "variable",
    example: "unsetenv MODE",
    run: ({ sys, operands }) => operands.forEach((name) => sys.unsetenv(name)),
  },
];
