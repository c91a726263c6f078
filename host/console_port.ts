// The far end of the serial cable, as a test holds it: `machine.console`.
import type { Kernel } from "../kernel/kernel.ts";
import { printable, shown, toBytes } from "../kernel/text.ts";
import { type Application, hasEntryPoint } from "./boot_options.ts";
import { CapturedText } from "./captured_text.ts";
import { DeadlockError, ExitError, TimeLimitError } from "./errors.ts";
import { OutputSearch } from "./output_search.ts";
import { startPrompt } from "./prompt_session.ts";
import type { Runner } from "./runner.ts";

const RETURN = 0x0d;
/** While nothing is expected, output is decoded this many bytes at a time. */
const BATCH_SIZE = 16_384;
/** How much of the output a failed `expect` shows. */
const TAIL_LENGTH = 400;
const FIRST_PROMPTS = ["SHLL [/] # ", "SHLL [/] $ "];

export class ConsolePort {
  /** Whether a prompt has been asked for. */
  isInUse = false;
  #captured: CapturedText | undefined;
  readonly #fresh: number[] = [];
  readonly #search = new OutputSearch();
  /** Each `expect` has a pattern of its own. */
  readonly #expected = new Map<RegExp, (match: RegExpMatchArray) => void>();

  constructor(
    private readonly kernel: Kernel,
    private readonly runner: Runner,
    private readonly application: Application,
  ) {
    kernel.core.hardware.uart.onTransmit = this.#receive.bind(this);
  }

  get output(): string {
    this.#look();
    return this.#captured?.text ?? "";
  }

  send(data: string | Uint8Array): void {
    this.#wantPrompt();
    this.kernel.core.hardware.uart.receive(toBytes(data));
  }

  async expect(wanted: string | RegExp, within: number | undefined): Promise<RegExpMatchArray> {
    const pattern = typeof wanted === "string"
      ? new RegExp(RegExp.escape(wanted), "g")
      : new RegExp(wanted, `${wanted.flags.replace(/[gy]/g, "")}g`);
    this.#look();
    const already = this.#search.take(pattern);
    if (already) return already;
    // A test that only watches an application must see nothing but the application's output.
    if (!hasEntryPoint(this.application) || FIRST_PROMPTS.some((prompt) => prompt.search(pattern) >= 0)) {
      this.#wantPrompt();
    }
    try {
      return await this.runner.pursue<RegExpMatchArray>({
        name: `console.expect(${typeof wanted === "string" ? shown(wanted) : wanted})`,
        within,
        outwaitsStandstill: within !== undefined,
        explain: () => this.#tail(),
        begin: (matched) => {
          this.#expected.set(pattern, matched);
          return () => this.#expected.delete(pattern);
        },
      });
    } catch (error) {
      // The application may have ended in the very step that printed the match.
      this.#expected.delete(pattern);
      this.#look();
      const isOver = [ExitError, DeadlockError, TimeLimitError].some((Kind) => error instanceof Kind);
      return (isOver ? this.#search.take(pattern) : null) ?? Promise.reject(error);
    }
  }

  #receive(byte: number): void {
    if (byte === RETURN) return;
    const count = this.#fresh.push(byte);
    if (this.#expected.size === 0) {
      if (count >= BATCH_SIZE) this.#look();
    } else if (count === 1) queueMicrotask(() => this.#look());
  }

  #wantPrompt(): void {
    if (this.isInUse) return;
    this.isInUse = true;
    const { kernel, application } = this;
    // An application that reads the console, or is just about to, keeps it.
    const start = (): void => void (kernel.files.console.hasBeenRead || startPrompt(kernel, application, {}));
    if (!hasEntryPoint(application)) return start();
    kernel.core.dispatcher.wake();
    this.runner.whenSettled(start);
  }

  /** While something is expected this runs before the dispatcher's next step, so time stops at a match. */
  #look(): void {
    if (this.#fresh.length === 0) return;
    this.#search.add((this.#captured ??= new CapturedText()).append(new Uint8Array(this.#fresh.splice(0))));
    if (this.kernel.process.ending !== undefined) return;
    for (const [pattern, matched] of this.#expected) {
      const match = this.#search.takeAgain(pattern);
      if (match && this.#expected.delete(pattern)) matched(match);
    }
  }

  #tail(): string {
    const lines = this.#search.recent.slice(-TAIL_LENGTH).split("\n").map((line) => `  | ${printable(line)}`);
    if (this.#search.recent === "") return "The console has had no output since the last match.";
    return `The console's output since the last match ends:\n${lines.join("\n")}`;
  }
}
