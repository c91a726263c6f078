// getenv, setenv, unsetenv and env.
import { printable, shown } from "../../kernel/text.ts";
import { CommandError, type CommandSpec, type Invocation } from "../../shell/command.ts";
import { shellOf } from "../../shell/shell.ts";
import { quote } from "../../shell/syntax/tree.ts";

function split(entry: string): [name: string, value: string] {
  return [entry.slice(0, entry.indexOf("=")), entry.slice(entry.indexOf("=") + 1)];
}

async function env({ sys, kernel, options, operands, stdout }: Invocation): Promise<number | void> {
  const commandAt = operands.findIndex((word) => !/^[^=]+=/.test(word));
  const added = commandAt < 0 ? operands : operands.slice(0, commandAt);
  const present = new Map(sys.environ.map(split));
  const removed = options.has("i") ? [...present.keys()] : options.values("u");
  if (commandAt >= 0) {
    // A subshell is how the one environment gets an overlay that ends with the command.
    const words = (list: readonly string[]): string => list.map(quote).join(" ");
    const exported = added.length > 0 ? `export ${words(added)}; ` : "";
    return await shellOf(kernel)!.evaluate(
      `(unset -v -- ${words(removed)}; ${exported}command ${words(operands.slice(commandAt))})`,
    );
  }
  for (const name of removed) present.delete(name);
  const asText = sys.isatty(1) ? printable : String;
  await stdout.write(
    [...new Map([...present, ...added.map(split)])].map((entry) => `${asText(entry.join("="))}\n`).join(""),
  );
}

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
  {
    name: "env",
    topic: "environment",
    summary: "list the environment, or run a command with some of it changed",
    usage: "env [-i] [-u NAME] [NAME=VALUE…] [COMMAND [ARG…]]",
    options: {
      i: { help: "start from an empty environment" },
      u: { value: "NAME", help: "leave this variable out", completes: "variable" },
    },
    operands: "[WORD…]",
    optionsComeFirst: true,
    completes: "command",
    example: "setenv MODE safe; env RATE=9600",
    run: env,
  },
];
