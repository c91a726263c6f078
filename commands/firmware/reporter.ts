// What the hex tools say on standard error: warnings, and on a terminal a progress line once work has lasted a second.
import { HexError } from "../../board/firmware/hex_error.ts";
import { STDERR_FILENO } from "../../kernel/constants/files.ts";
import { CommandError, writeAll } from "../../shell/command.ts";
import type { Workplace } from "./workplace.ts";

/** In host time, since it is the host that does the work. */
const FIRST_PROGRESS_MS = 1000;
const PROGRESS_INTERVAL_MS = 100;
export const ERASE_LINE = "\r\x1b[K";

export class Reporter {
  readonly #warnings: string[] = [];
  #progressDue: number;
  #isProgressShown = false;

  constructor(private readonly command: string, private readonly workplace: Workplace) {
    this.#progressDue = workplace.sys.isatty(STDERR_FILENO) ? performance.now() + FIRST_PROGRESS_MS : Infinity;
  }

  /** Keeps a warning for the next `flush`: the readers that give them can't wait for a write. */
  readonly warn = (message: string): void => {
    this.#warnings.push(message);
  };

  async flush(): Promise<void> {
    for (const message of this.#warnings.splice(0)) {
      await this.#eraseProgress();
      await this.workplace.warn(`warning: ${message}`);
    }
  }

  async print(line: string): Promise<void> {
    await this.flush();
    await this.#eraseProgress();
    await this.#write(`${line}\n`);
  }

  hideProgress(): void {
    this.#progressDue = Infinity;
  }

  async progress(activity: string, done: number, total: number | undefined): Promise<void> {
    if (performance.now() < this.#progressDue) return;
    this.#progressDue = performance.now() + PROGRESS_INTERVAL_MS;
    this.#isProgressShown = true;
    const share = total ? ` (${Math.min(100, Math.floor(100 * done / total))}%)` : "";
    await this.#write(`${ERASE_LINE}${this.command}: ${activity}, ${(done / 2 ** 20).toFixed(1)} MiB${share}`);
  }

  /** Does a command's work, and leaves nothing unsaid and no progress line, however it ends. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof HexError ? new CommandError(error.message) : error;
    } finally {
      await this.#eraseProgress();
      await this.flush();
    }
  }

  async #eraseProgress(): Promise<void> {
    if (this.#isProgressShown) await this.#write(ERASE_LINE);
    this.#isProgressShown = false;
  }

  #write(text: string): Promise<void> {
    return writeAll(this.workplace.sys, STDERR_FILENO, text);
  }
}
