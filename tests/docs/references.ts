// The pages that are made from the source: the commands from their manuals, the directives from their doc comments.
import { commandTable } from "../../commands/table.ts";
import type { Manual } from "../../shell/command.ts";
import { usageOf } from "../../shell/options.ts";
import { builtinManuals } from "../../shell/shell.ts";
import { ROOT } from "../support.ts";

export async function allManuals(): Promise<Manual[]> {
  const table = commandTable();
  const manuals = [...await builtinManuals(), ...await Promise.all([...table.names()].map((name) => table.load(name)))];
  return manuals.sort((a, b) => a.name < b.name ? -1 : 1);
}

/** Keeps a manual's plain text from being read as Markdown. */
const plain = (text: string) => text.replace(/[\\*<[\]`]|(?<!\w)_|_(?!\w)/g, "\\$&");
const sentence = (text: string) => plain(text[0].toUpperCase() + text.slice(1)) + ".";

function commandEntry(manual: Manual): string {
  const options = Object.entries(manual.options ?? {})
    .map(([letter, { value, help }]) => `- \`-${letter}${value ? ` ${value}` : ""}\`: ${plain(help)}`);
  return [
    `### \`${usageOf(manual)}\``,
    [sentence(manual.summary), manual.details && plain(manual.details)].filter(Boolean).join(" "),
    options.join("\n"),
    `\`\`\`sh\n${manual.example}\n\`\`\``,
  ].filter(Boolean).join("\n\n");
}

async function commandsPage(): Promise<string> {
  const topics = [...Map.groupBy(await allManuals(), ({ topic }) => topic)].sort(([a], [b]) => a < b ? -1 : 1);
  return [
    "# Commands",
    "Every command and builtin, as `help NAME` describes it. Wrong use gives status 2. `deno task docs` makes this page.",
    topics.map(([topic, manuals]) => `- [${topic}](#${topic}): ${manuals.map(({ name }) => `\`${name}\``).join(" ")}`)
      .join("\n"),
    ...topics.flatMap(([topic, manuals]) => [`## ${topic}`, ...manuals.map(commandEntry)]),
  ].join("\n\n") + "\n";
}

const oneLine = (text: string) => text.replace(/\s*\n\s*\*?\s*/g, " ").replace("@internal", "").trim();
const prose = (comment: string) =>
  oneLine(comment).replace(/`[^`]*`|(?<!\w)_\w+/g, (word) => word[0] === "_" ? `\`${word}\`` : word);

/** The interfaces of calls in a file, or else in the files that it takes them from. */
function sectionsOf(file: string): { title: string; body: string }[] {
  const source = Deno.readTextFileSync(file);
  const [, comment, members] =
    /^\/\*\*((?:(?!\*\/)[^])*)\*\/\nexport interface \w+Calls \{\n([^]*?)^\}/m.exec(source) ?? [];
  if (members === undefined) {
    const imported = new Map(
      [...source.matchAll(/type (\w+Calls)\b[^;]*? from "([^"]+)"/g)].map(([, name, path]) => [name, path]),
    );
    const [, parents] = /interface \w+\s+extends([^{]*)/.exec(source)!;
    return parents.match(/\w+/g)!.flatMap((name) => sectionsOf(file.replace(/[^/]*$/, "") + imported.get(name)));
  }
  const [, title, introduction] = /^(.*?)\.(?: (.*))?$/.exec(prose(comment))!;
  const entries = [...members.matchAll(/\/\*\*([^]*?)\*\/\n([^]*?);\n(?= {2}\/\*\*|$)/g)].map(([, text, form]) =>
    `- \`${oneLine(form).replaceAll("( ", "(").replaceAll(", )", ")")}\`\\\n  ${prose(text)}`
  );
  return [{ title, body: [`## ${title}`, introduction, entries.join("\n")].filter(Boolean).join("\n\n") }];
}

function directivesPage(): string {
  const sections = sectionsOf(`${ROOT}kernel/system.ts`);
  const anchor = (title: string) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  return [
    "# Directives",
    "Every call on `sys`, with its TypeScript form and its errors. [Porting from C](porting.md) gives the rules behind the " +
    "forms. A POSIX call throws an `ErrnoError` and a Classic one a `StatusError`; `error.code` is the name given here. " +
    "An argument of the wrong type is EINVAL or the nearest status. A call that would block in an interrupt handler " +
    "fails with EPERM or RTEMS_CALLED_FROM_ISR. `deno task docs` makes this page.",
    sections.map(({ title }) => `- [${title}](#${anchor(title)})`).join("\n"),
    ...sections.map(({ body }) => body),
  ].join("\n\n") + "\n";
}

async function inversionPicture(): Promise<string> {
  const { boot } = await import("rtsh");
  await using machine = await boot({ ...await import("../../examples/inversion.ts"), trace: true });
  await machine.wait();
  return machine.trace.toSvg();
}

export const GENERATED: Readonly<Record<string, () => string | Promise<string>>> = {
  "docs/commands.md": commandsPage,
  "docs/directives.md": directivesPage,
  "docs/inversion.svg": inversionPicture,
};

if (import.meta.main) {
  for (const [file, make] of Object.entries(GENERATED)) Deno.writeTextFileSync(ROOT + file, await make());
}
