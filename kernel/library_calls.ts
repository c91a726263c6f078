// The calls that belong to neither API: computing, the board, and the little of the C library that cases need.
import { fromMilliseconds, isDuration } from "../board/clock.ts";
import { fail, string } from "./arguments.ts";
import type { Board } from "./board_access.ts";
import type { Directives } from "./directives.ts";
import { errnoText } from "./errors.ts";
import type { Kernel } from "./kernel.ts";
import { signalText } from "./posix/signal_names.ts";
import { formatC } from "./printf.ts";
import { createPrinter } from "./printer.ts";
import { shown } from "./text.ts";

/**
 * Computing and printing.
 * @internal
 */
export interface LibraryCalls {
  /**
   * Computes for `ms` of this thread's CPU time, open to preemption and signals. A range takes its upper end, or with
   * a seed a value within it. Fails with EINVAL, or with EPERM in an interrupt handler.
   */
  work(ms: number, upToMs?: number): Promise<void>;
  /** The emulated hardware. */
  readonly board: Board;
  /** Prints to descriptor 1 in C's format, and gives the number of bytes. Never blocks. Fails with EBADF or EPIPE. */
  printf(format: string, ...values: unknown[]): number;
  /** Prints a line to descriptor 1. Never blocks. Fails with EBADF or EPIPE. */
  puts(line: string): void;
  /** Gives the text of an error number. */
  strerror(errno: number): string;
  /** Gives the text of a signal. */
  strsignal(signo: number): string;
}

export function libraryDirectives(kernel: Kernel): Directives<LibraryCalls> {
  const { core } = kernel;
  const print = kernel.use(createPrinter);
  return {
    awaited: {
      work(ms, upToMs = ms) {
        if (!isDuration(ms) || !isDuration(upToMs) || upToMs < ms) {
          const given = Object.is(ms, upToMs) ? shown(ms) : `${shown(ms)} to ${shown(upToMs)}`;
          fail("EINVAL", `work takes milliseconds from 0 up, or a rising range of them, not ${given}`);
        }
        if (core.interrupts.active) fail("EPERM", "an interrupt handler takes no board time: wake a thread to compute");
        const most = fromMilliseconds(upToMs);
        if (most === 0n) core.calls.notePoll();
        return core.compute(core.random?.between(fromMilliseconds(ms), most) ?? most);
      },
    },
    immediate: {
      board: kernel.board,
      printf: (format, ...values) => print(formatC(string("EINVAL", "the format", format), values)),
      puts: (line) => void print(`${String(line)}\n`),
      strerror: errnoText,
      strsignal: signalText,
    },
  };
}
