// How the one process ends: by exit, by a fatal signal, or by an error that nothing caught.
import { BusError } from "../../board/bus.ts";
import * as signos from "../constants/signals.ts";
import type { Core } from "../core/core.ts";
import { labelOf } from "../core/objects.ts";
import type { Thread } from "../core/thread.ts";
import { escaped } from "../error_text.ts";
import type { Dump } from "./dump.ts";
import { signalName } from "./signal_names.ts";
import type { Signals } from "./signals.ts";

export interface Ending {
  readonly code: number;
  readonly signal?: string;
  /** What escaped a thread or a handler, if that was the cause. */
  readonly error?: Error;
  /** What a fatal error or a bus fault has to say. */
  readonly message?: string;
  readonly dump?: { readonly path?: string; readonly problem?: string };
}

const DUMPS_CORE: readonly number[] = (
  ["SIGQUIT", "SIGILL", "SIGTRAP", "SIGABRT", "SIGEMT", "SIGFPE", "SIGBUS", "SIGSEGV", "SIGSYS"] as const
).map((name) => signos[name]);

export class Process {
  ending: Ending | undefined;
  onEnd: ((ending: Ending) => void) | undefined;
  /** Oldest first. */
  readonly exitHandlers: (() => unknown)[] = [];
  /** Run at any ending, to remove what a command that is cut short would leave on the host. */
  readonly tidiers: Set<() => void> = new Set();
  /** Told that there is now something to tidy up, so the host must not just die of a signal. */
  onUntidy: (() => void) | undefined;

  constructor(private readonly core: Core, private readonly signals: Signals, private readonly dump: Dump) {
    signals.onFatal = this.kill.bind(this);
    core.dispatcher.onError = this.#escapeThread.bind(this);
    core.interrupts.onError = this.escape.bind(this);
  }

  /** Stops the machine at once. Only the first ending counts. */
  end(ending: Ending): void {
    if (this.ending !== undefined) return;
    this.ending = ending;
    this.core.dispatcher.halt();
    for (const tidy of this.tidiers) tidy();
    this.onEnd?.(ending);
  }

  /** Runs the exit handlers in the caller, newest first, with any that they add. */
  async runExitHandlers(): Promise<void> {
    while (this.exitHandlers.length > 0) await this.exitHandlers.pop()!();
  }

  kill(signo: number, detail: Pick<Ending, "error" | "message"> = {}): void {
    if (this.ending !== undefined) return;
    const signal = signalName(signo);
    const dump = DUMPS_CORE.includes(signo) ? this.dump.write({ signal, error: detail.error }) : undefined;
    this.end({ code: 128 + signo, signal, dump, ...detail });
  }

  /** Ends the application because of an error. It stays the same object, with a line added that says where it arose. */
  escape(thrown: unknown, where: string): void {
    if (thrown instanceof BusError) return this.kill(signos.SIGBUS, { message: `${thrown.message}, in ${where}` });
    this.kill(signos.SIGABRT, { error: escaped(thrown, where) });
  }

  #escapeThread(thread: Thread, error: unknown): void {
    const { threads } = this.core;
    if (thread.onError !== undefined) {
      thread.onError(error);
      return threads.end(thread);
    }
    const where = `thread ${labelOf(thread)}`;
    const { handler } = this.signals.actionOf(signos.SIGBUS);
    if (!(error instanceof BusError) || typeof handler !== "function") return this.escape(error, where);
    // The fault has made SIGBUS pending. Its handler runs first, but the thread has nowhere to go back to.
    threads.start(thread, () => this.escape(error, where));
  }
}
