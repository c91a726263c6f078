// The far end of the serial cable, as a test holds it: `machine.console`.
import type { Kernel } from "../kernel/kernel.ts";
import { printable, shown, toBytes } from "../kernel/text.ts";
import { CapturedText } from "./captured_text.ts";
import type { Runner } from "./runner.ts";

const RETURN = 0x0d;
/** How much of the output a failed `expect` shows. */
const TAIL_LENGTH = 400;

interface Expectation {
  readonly pattern: RegExp;
  matched(match: RegExpMatchArray): void;
}

export class ConsolePort {
  #captured: CapturedText | undefined;
  readonly #fresh: number[] = [];
  /** Where the next `expect` starts to look, counted from the first character ever sent. */
  #cursor = 0;
  readonly #expectations = new Set<Expectation>();
  isInUse = false;

  /** `startPrompt` is called once, when the console is first used. */
  constructor(
    private readonly kernel: Kernel,
    private readonly runner: Runner,
    private readonly startPrompt: () => void,
  ) {
    kernel.core.hardware.uart.onTransmit = (byte) => {
      if (byte !== RETURN && this.#fresh.push(byte) === 1) queueMicrotask(() => this.#look());
    };
  }

  get output(): string {
    return this.#flush().text;
  }

  send(text: string | Uint8Array): void {
    if (typeof text !== "string" && !(text instanceof Uint8Array)) {
      throw new TypeError(`console.send takes a string or a Uint8Array, not ${shown(text)}`);
    }
    this.#wantPrompt();
    this.kernel.core.hardware.uart.receive(toBytes(text));
  }

  async expect(wanted: string | RegExp, within: number | undefined): Promise<RegExpMatchArray> {
    if (typeof wanted !== "string" && !(wanted instanceof RegExp)) {
      throw new TypeError(`console.expect takes a string or a RegExp, not ${shown(wanted)}`);
    }
    const pattern = typeof wanted === "string"
      ? new RegExp(RegExp.escape(wanted))
      : new RegExp(wanted, wanted.flags.replace(/[gy]/g, ""));
    const already = this.#match(pattern);
    if (already) return already;
    this.#wantPrompt();
    const expectation = { pattern, matched: (_match: RegExpMatchArray): void => {} };
    try {
      return await this.runner.pursue<RegExpMatchArray>({
        name: `console.expect(${typeof wanted === "string" ? shown(wanted) : wanted})`,
        within,
        outwaitsStandstill: within !== undefined,
        explain: () => this.#tail(),
        begin: (matched) => void this.#expectations.add(Object.assign(expectation, { matched })),
      });
    } catch (error) {
      // The application may have ended in the very step that printed the match.
      return this.#match(pattern) ?? Promise.reject(error);
    } finally {
      this.#expectations.delete(expectation);
    }
  }

  #wantPrompt(): void {
    if (this.isInUse) return;
    this.isInUse = true;
    this.startPrompt();
  }

  #flush(): CapturedText {
    this.#captured ??= new CapturedText();
    if (this.#fresh.length > 0) this.#captured.append(Uint8Array.from(this.#fresh.splice(0)));
    return this.#captured;
  }

  #unmatched(): string {
    const { text, dropped } = this.#flush();
    return text.slice(Math.max(0, this.#cursor - dropped));
  }

  #match(pattern: RegExp): RegExpMatchArray | null {
    const match = this.#unmatched().match(pattern);
    if (match) this.#cursor = Math.max(this.#cursor, this.#captured!.dropped) + match.index! + match[0].length;
    return match;
  }

  /** Runs before the dispatcher's next step, so time stops at a match. */
  #look(): void {
    this.#flush();
    for (const expectation of this.#expectations) {
      const match = this.#match(expectation.pattern);
      if (match && this.#expectations.delete(expectation)) expectation.matched(match);
    }
  }

  #tail(): string {
    const lines = this.#unmatched().slice(-TAIL_LENGTH).split("\n").map((line) => `  | ${printable(line)}`);
    return `The console's output since the last match ends:\n${lines.join("\n")}`;
  }
}
