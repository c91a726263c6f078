// The interactive shell: reads an entry from the console, runs it, and goes round again.
import { describeError } from "../kernel/error_text.ts";
import { isErrno, orNothing } from "../kernel/errors.ts";
import type { Console } from "../kernel/fs/console.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { encodeText } from "../kernel/text.ts";
import { History, type HistoryStore } from "./editor/history.ts";
import { EntryReader, type Language } from "./editor/reader.ts";
import type { Outcome, Shell } from "./shell.ts";
import { Completeness } from "./syntax/completeness.ts";

export type { HistoryStore };

const BANNER = `rtsh: an RTEMS-like system on an emulated board. It is not RTEMS.
Try: help    task    alarm 2    ls /    (Tab completes, Ctrl-D leaves)`;

const READ_SIZE = 4096;

/** Runs in the shell's thread until `exit` or Ctrl-D, and gives the exit status. */
export async function runPrompt(kernel: Kernel, shell: Shell, options: { history?: HistoryStore }): Promise<number> {
  const { console } = kernel.files;
  const { onNotice } = shell;
  shell.onNotice = (line) => console.announce(line);
  console.onBreak = () => {
    console.write(encodeText("^C\n"));
    shell.interrupt();
  };
  try {
    console.announce(BANNER);
    return await new Prompt(kernel, shell, new History(options.history)).run();
  } finally {
    shell.onNotice = onNotice;
    console.overlay?.hide();
    console.onBreak = console.overlay = undefined;
    console.setRaw(false);
  }
}

class Prompt {
  readonly #console: Console;
  readonly #reader: EntryReader;
  readonly #buffer = new Uint8Array(READ_SIZE);

  constructor(private readonly kernel: Kernel, private readonly shell: Shell, history: History) {
    this.#console = kernel.files.console;
    this.#reader = new EntryReader(this.#console, languageOf(kernel, shell), history);
  }

  async run(): Promise<number> {
    for (;;) {
      const outcome = await this.#readAndRun();
      if (outcome?.exited) return outcome.status;
    }
  }

  async #readAndRun(): Promise<Outcome | undefined> {
    const { shell } = this;
    const reader = this.#reader;
    this.#console.setRaw(true);
    reader.begin(this.#promptText());
    let ending = await reader.feed(new Uint8Array());
    while (ending === undefined) {
      ending = await reader.feed(await this.#readKeys());
      if (ending !== undefined || !shell.hasPendingTraps) continue;
      const outcome = await this.#inForeground(() => shell.runPendingTraps());
      if (outcome?.exited) return outcome;
      reader.prompt = this.#promptText();
      this.#console.setRaw(true);
      reader.restore();
    }
    if (ending.type === "cancel") return void shell.cancelEntry();
    if (ending.type === "entry") return await this.#inForeground(() => shell.runEntry(`${ending.text}\n`));
    return await this.#inForeground(async () => ({ status: await shell.leave(), exited: true }));
  }

  /** Gives no bytes if a trap is waiting, or a signal comes. */
  async #readKeys(): Promise<Uint8Array> {
    try {
      const read = () => this.shell.hasPendingTraps ? 0 : this.#console.read(this.#buffer, true);
      return this.#buffer.subarray(0, await this.kernel.core.calls.perform("read", read));
    } catch (error) {
      if (isErrno(error, "EINTR")) return new Uint8Array();
      throw error;
    }
  }

  /** Commands get cooked input and can be stopped with Ctrl-C. A fault in one doesn't end the prompt. */
  async #inForeground(work: () => Promise<Outcome>): Promise<Outcome | undefined> {
    this.#console.setRaw(false);
    try {
      return await work();
    } catch (error) {
      this.#console.announce(`rtsh: ${describeError(error)}`);
      return undefined;
    }
  }

  /** As on RTEMS, only root's ends in "#". */
  #promptText(): string {
    const { context, credentials } = this.kernel.files;
    return `SHLL [${context.folder}] ${credentials.euid === 0 ? "#" : "$"} `;
  }
}

function languageOf({ files: { system } }: Kernel, shell: Shell): Language {
  const completeness = new Completeness((name) => shell.alias(name));
  const isFolder = (path: string): boolean => orNothing(() => system.locate(path).node?.type) === "folder";
  return {
    isComplete: (text) => completeness.check(text),
    commandNames: () => shell.commandNames(),
    variableNames: () => shell.variableNames(),
    variable: (name) => shell.variable(name),
    manualOf: (name) => shell.manualOf(name),
    namesIn: (folder, start) =>
      (orNothing(() => system.list(folder)) ?? []).filter((name) => name.startsWith(start))
        .map((name) => isFolder(`${folder}/${name}`) ? `${name}/` : name),
  };
}
