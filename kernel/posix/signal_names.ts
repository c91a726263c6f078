// Signal numbers to and from their names and texts.
import { SIGABRT, SIGCHLD, SIGIO, SIGRTMAX, SIGRTMIN } from "../constants/signals.ts";
import { bitOf } from "./pending_signals.ts";

/** The name and RTEMS's text of each signal below SIGRTMIN, from 1 up. */
const PLAIN_SIGNALS: readonly (readonly [string, string])[] = [
  ["SIGHUP", "Hangup"],
  ["SIGINT", "Interrupt"],
  ["SIGQUIT", "Quit"],
  ["SIGILL", "Illegal instruction"],
  ["SIGTRAP", "Trace/breakpoint trap"],
  ["SIGABRT", "IOT trap"],
  ["SIGEMT", "EMT trap"],
  ["SIGFPE", "Floating point exception"],
  ["SIGKILL", "Killed"],
  ["SIGBUS", "Bus error"],
  ["SIGSEGV", "Segmentation fault"],
  ["SIGSYS", "Bad system call"],
  ["SIGPIPE", "Broken pipe"],
  ["SIGALRM", "Alarm clock"],
  ["SIGTERM", "Terminated"],
  ["SIGURG", "Urgent I/O condition"],
  ["SIGSTOP", "Stopped (signal)"],
  ["SIGTSTP", "Stopped"],
  ["SIGCONT", "Continued"],
  ["SIGCHLD", "Child exited"],
  ["SIGTTIN", "Stopped (tty input)"],
  ["SIGTTOU", "Stopped (tty output)"],
  ["SIGIO", "I/O possible"],
  ["SIGWINCH", "Window changed"],
  ["SIGUSR1", "User defined signal 1"],
  ["SIGUSR2", "User defined signal 2"],
];
const OTHER_NAMES: ReadonlyMap<string, number> = new Map([["IOT", SIGABRT], ["CLD", SIGCHLD], ["POLL", SIGIO]]);

/** Every signal's number, in order. */
export const ALL_SIGNALS: readonly number[] = Array.from({ length: SIGRTMAX }, (_, index) => index + 1);

/** The members of a set that is a word. */
export function signalsIn(bits: number): number[] {
  return ALL_SIGNALS.filter((signo) => bits & bitOf(signo));
}

export function isSignal(signo: number): boolean {
  return Number.isInteger(signo) && signo >= 1 && signo <= SIGRTMAX;
}

/** Such as "SIGALRM" or "SIGRTMIN+1". */
export function signalName(signo: number): string {
  if (signo < SIGRTMIN) return PLAIN_SIGNALS[signo - 1][0];
  if (signo === SIGRTMAX) return "SIGRTMAX";
  return signo === SIGRTMIN ? "SIGRTMIN" : `SIGRTMIN+${signo - SIGRTMIN}`;
}

export function signalText(signo: number): string {
  if (!isSignal(signo)) return `Unknown signal ${String(signo)}`;
  return signo < SIGRTMIN ? PLAIN_SIGNALS[signo - 1][1] : `Real-time signal ${signo - SIGRTMIN}`;
}

/** Reads a number, or a name with or without SIG and in any case. 0 is not a signal. */
export function parseSignal(text: string): number | undefined {
  const name = text.toUpperCase().replace(/^SIG/, "");
  const realTime = /^RT(?:MIN(\+\d+)?|MAX(-\d+)?)$/.exec(name);
  if (realTime) {
    const signo = (name.startsWith("RTMIN") ? SIGRTMIN : SIGRTMAX) + Number(realTime[1] ?? realTime[2] ?? 0);
    return signo >= SIGRTMIN && signo <= SIGRTMAX ? signo : undefined;
  }
  const signo = /^\d+$/.test(text)
    ? Number(text)
    : OTHER_NAMES.get(name) ?? PLAIN_SIGNALS.findIndex(([known]) => known === `SIG${name}`) + 1;
  return isSignal(signo) ? signo : undefined;
}
