// The kinds of argument that the kernel's commands share.
import { SECOND } from "../../board/clock.ts";
import { parseSignal, signalName } from "../../kernel/posix/signal_names.ts";
import { type Timespec, toTimespec } from "../../kernel/posix/timespec.ts";
import { shown } from "../../kernel/text.ts";
import { UsageError } from "../../shell/options.ts";

export function signalArgument(text: string): number {
  const signo = parseSignal(text);
  if (signo === undefined) throw new UsageError(`unknown signal ${shown(text)}: kill -l lists them`);
  return signo;
}

/** A line of names, or nothing for no signals. */
export function signalList(signals: Iterable<number>): string {
  const names = [...signals].map(signalName);
  return names.length > 0 ? `${names.join(" ")}\n` : "";
}

/** Decimal seconds, read exactly. What is finer than a nanosecond rounds up, so that a sleep is never short. */
export function secondsArgument(what: string, text: string): Timespec {
  const [, whole, nanoseconds = "", finer = ""] = /^(?=\.?\d)(\d{0,15})(?:\.(\d{0,9})(\d*))?$/.exec(text) ?? [];
  if (whole === undefined) {
    throw new UsageError(`${what} must be a number of seconds from 0 up, such as 2 or 0.25, not ${shown(text)}`);
  }
  return toTimespec(BigInt(whole) * SECOND + BigInt(nanoseconds.padEnd(9, "0")) + (/[1-9]/.test(finer) ? 1n : 0n));
}
