// help: the commands by topic, one topic's summaries, or one command's manual.
import { nearest } from "../kernel/suggest.ts";
import { printable, shown } from "../kernel/text.ts";
import { widthOf } from "../kernel/text_width.ts";
import { type CommandSpec, helpOf, type Invocation, type Manual } from "../shell/command.ts";
import { builtinManuals, shellOf } from "../shell/shell.ts";

const WIDEST = 80;
const HINT = '"help NAME" gives usage and an example; "help TOPIC" sums up a topic.';

export const commands: readonly CommandSpec[] = [
  {
    name: "help",
    topic: "shell",
    summary: "list the commands, or explain a command or a topic",
    operands: "[NAME…]",
    completes: "command",
    details: 'NAME is a command, a topic, or "all" for a summary of every command.',
    example: "help setenv",
    run: help,
  },
];

async function help({ kernel, operands, stdout, print, warn }: Invocation): Promise<number> {
  const shell = shellOf(kernel)!;
  const loaded = await Promise.all([...shell.commands.names()].map((name) => shell.commands.load(name)));
  const byName = new Map([...loaded, ...await builtinManuals()].map((manual) => [manual.name, manual]));
  const manuals = [...byName.keys()].sort().map((name) => byName.get(name)!);
  if (operands.length === 0) {
    await print(`${overview(manuals, Math.min(kernel.files.console.screen.columns, WIDEST))}\n\n${HINT}`);
  }
  let status = 0;
  for (const name of operands) {
    const manual = await shell.manualOf(name);
    const members = manuals.filter(({ topic }) => topic === name || (name === "all" && !manual));
    // A name may be both a command and a topic.
    const parts = [manual && helpOf(manual), members.length > 0 && summaries(members)].filter((part) => part);
    if (parts.length > 0) await stdout.write(parts.join(`\nThe topic ${shown(name)}:\n`));
    else {
      const meant = nearest(name, manuals.flatMap(({ name, topic }) => [name, topic]));
      await warn(`no command or topic is called ${shown(name)}${meant ? `; did you mean ${printable(meant)}?` : ""}`);
      status = 1;
    }
  }
  return status;
}

/** A paragraph of names for each topic. */
function overview(manuals: readonly Manual[], columns: number): string {
  const topics = Map.groupBy(manuals, ({ topic }) => printable(topic));
  const indent = Math.max(...[...topics.keys()].map(widthOf)) + 1;
  return [...topics.keys()].sort().flatMap((topic) => {
    const lines = [padded(topic, indent)];
    for (const [index, manual] of topics.get(topic)!.entries()) {
      const name = ` ${printable(manual.name)}`;
      if (index > 0 && widthOf(lines.at(-1)! + name) >= columns) lines.push(" ".repeat(indent));
      lines[lines.length - 1] += name;
    }
    return lines;
  }).join("\n");
}

function summaries(manuals: readonly Manual[]): string {
  const width = Math.max(...manuals.map(({ name }) => widthOf(printable(name))));
  return manuals.map(({ name, summary }) => `${padded(printable(name), width)}  ${printable(summary)}\n`).join("");
}

function padded(text: string, width: number): string {
  return text + " ".repeat(width - widthOf(text));
}
