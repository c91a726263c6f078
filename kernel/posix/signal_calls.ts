// The signal manager's calls.
import { MICROSECOND, type Nanoseconds, SECOND } from "../../board/clock.ts";
import { bits, callable, fail, oneOf, record, whole } from "../arguments.ts";
import * as constants from "../constants/signals.ts";
import type { SIG_DFL, SIG_IGN } from "../constants/signals.ts";
import type { Step, Wait } from "../core/thread.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { shown } from "../text.ts";
import { IntervalTimer } from "./interval_timer.ts";
import { findThread, received } from "./outcome.ts";
import { bitOf, type SigInfo } from "./pending_signals.ts";
import { ALL_SIGNALS, isSignal, signalName, signalsIn } from "./signal_names.ts";
import { type Action, type SendOptions, UNBLOCKABLE } from "./signals.ts";
import { duration, type Timespec } from "./timespec.ts";

const { SA_SIGINFO, SI_QUEUE, SIG_BLOCK, SIG_SETMASK, SIG_UNBLOCK, SIGALRM, SIGRTMAX } = constants;

/** A set of signal numbers. Where a set is only read, any iterable will do. */
export type SigSet = Set<number>;

/** What a signal does. A handler may be async, and may call `sys`. */
export interface SigAction {
  /** The handler, or the default action, or to ignore the signal. */
  sa_handler?: ((signo: number) => unknown) | typeof SIG_DFL | typeof SIG_IGN;
  /** The handler, with SA_SIGINFO. */
  sa_sigaction?: (signo: number, info: SigInfo) => unknown;
  /** More signals to block while the handler runs. */
  sa_mask?: Iterable<number>;
  /** SA_SIGINFO, SA_RESETHAND and SA_NODEFER. */
  sa_flags?: number;
}

/**
 * Signals. Each call fails with EINVAL for a number outside 1 to SIGRTMAX; sending signal 0 only checks the target.
 * @internal
 */
export interface SignalCalls {
  /** Makes an empty set. */
  sigemptyset(): SigSet;
  /** Makes a set of every signal. */
  sigfillset(): SigSet;
  /** Adds a signal to a set. */
  sigaddset(set: SigSet, signo: number): void;
  /** Takes a signal out of a set. */
  sigdelset(set: SigSet, signo: number): void;
  /** Whether a signal is in a set. */
  sigismember(set: SigSet, signo: number): boolean;
  /** Sets a signal's action, or with null only asks, and gives the old one. Fails with EINVAL for SIGKILL and SIGSTOP. */
  sigaction(signo: number, action: SigAction | null): SigAction;
  /** Sets a handler that stays, and gives the old one. Fails with EINVAL for SIGKILL and SIGSTOP. */
  signal(signo: number, handler: SigAction["sa_handler"]): SigAction["sa_handler"];
  /** The same as `pthread_sigmask`. */
  sigprocmask(how: number, set: Iterable<number> | null): Promise<SigSet>;
  /** Changes the caller's mask, or with null only asks, and gives the old one. Fails with EINVAL for a wrong `how`. */
  pthread_sigmask(how: number, set: Iterable<number> | null): Promise<SigSet>;
  /** Gives the signals that are pending for the caller or the process. */
  sigpending(): SigSet;
  /** Sends a signal to the process. Fails with ESRCH for any pid but our own, or EAGAIN if it can't be queued. */
  kill(pid: number, signo: number): Promise<void>;
  /** Sends a signal to the calling thread. Fails with EAGAIN if it can't be queued. */
  raise(signo: number): Promise<void>;
  /** Sends a signal to one thread. Fails with ESRCH, or EAGAIN if it can't be queued. */
  pthread_kill(thread: number, signo: number): Promise<void>;
  /** Sends a signal to the process, with a value. Fails with ESRCH, or EAGAIN if it can't be queued. */
  sigqueue(pid: number, signo: number, value: unknown): Promise<void>;
  /** Waits until a handler has run. */
  pause(): Promise<void>;
  /** Waits under another mask until a handler has run. */
  sigsuspend(mask: Iterable<number>): Promise<void>;
  /** Accepts a signal of the set in place of its action, and gives its number. Fails with EINTR. */
  sigwait(set: Iterable<number>): Promise<number>;
  /** Accepts a signal of the set, and gives its details. Fails with EINTR. */
  sigwaitinfo(set: Iterable<number>): Promise<SigInfo>;
  /** Like `sigwaitinfo`, for at most `timeout`; null is for ever. Fails with EAGAIN when that runs out, or EINTR. */
  sigtimedwait(set: Iterable<number>, timeout: Timespec | null): Promise<SigInfo>;
  /** Sends SIGALRM after a time, or with 0 cancels. Gives the seconds that were left, rounded up. */
  alarm(seconds: number): number;
  /** Sends SIGALRM after a time and then at each interval, on a timer of its own. Gives the microseconds that were left. */
  ualarm(useconds: number, interval: number): number;
}

export function validSignal(signo: number): number {
  return isSignal(signo) ? signo : fail("EINVAL", `a signal is a number from 1 to ${SIGRTMAX}, not ${shown(signo)}`);
}

function toBits(set: Iterable<number>): number {
  if (typeof set?.[Symbol.iterator] !== "function") {
    fail("EINVAL", `a signal set is a Set or an array, not ${shown(set)}`);
  }
  let all = 0;
  for (const signo of set) all |= bitOf(validSignal(signo));
  return all;
}

function changeable(set: SigSet): SigSet {
  return set instanceof Set ? set : fail("EINVAL", `the signal set must be a Set, not ${shown(set)}`);
}

function toAction(action: SigAction): Action {
  const { sa_handler, sa_sigaction, sa_mask = [], sa_flags = 0 } = record("EINVAL", "the action", action);
  const flags = bits("EINVAL", "sa_flags", sa_flags);
  if (sa_handler === undefined && sa_sigaction !== undefined && !(flags & SA_SIGINFO)) {
    fail("EINVAL", "sa_sigaction needs SA_SIGINFO in sa_flags");
  }
  const handler = (flags & SA_SIGINFO ? sa_sigaction : undefined) ?? sa_handler ?? constants.SIG_DFL;
  if (handler !== constants.SIG_DFL && handler !== constants.SIG_IGN) callable("EINVAL", "the handler", handler);
  return { handler, mask: toBits(sa_mask) & ~UNBLOCKABLE, flags };
}

function fromAction({ handler, mask, flags }: Action): SigAction {
  const rest = { sa_mask: new Set(signalsIn(mask)), sa_flags: flags };
  if (typeof handler === "function" && flags & SA_SIGINFO) return { sa_sigaction: handler, ...rest };
  return { sa_handler: handler as SigAction["sa_handler"], ...rest };
}

function accepted(wait: Wait): SigInfo {
  return wait.status === "timeout" ? fail("EAGAIN", "no signal of the set came in time") : received(wait);
}

export function signalDirectives({ core, signals }: Kernel): Directives<SignalCalls> {
  const alarm = new IntervalTimer(core, () => signals.send(SIGALRM));
  const ualarm = new IntervalTimer(core, () => signals.send(SIGALRM));

  function replaceAction(signo: number, action: SigAction | null): Action {
    const old = signals.actionOf(validSignal(signo));
    if (action === null) return old;
    if (bitOf(signo) & UNBLOCKABLE) fail("EINVAL", `${signalName(signo)} can't be caught or ignored`);
    signals.setAction(signo, toAction(action));
    return old;
  }

  function changeMask(how: number, set: Iterable<number> | null): SigSet {
    const old = signals.maskOf(core.executing);
    if (set !== null) {
      oneOf("EINVAL", "way to change a mask", how, [SIG_BLOCK, SIG_UNBLOCK, SIG_SETMASK]);
      const given = toBits(set);
      signals.setMask(core.executing, how === SIG_BLOCK ? old | given : how === SIG_UNBLOCK ? old & ~given : given);
    }
    return new Set(signalsIn(old));
  }

  function send(signo: number, options: SendOptions): void {
    if (signo !== 0) signals.send(validSignal(signo), options);
  }

  function sendToProcess(pid: number, signo: number, options: SendOptions): void {
    const own = core.settings.CONFIGURE_MP_NODE_NUMBER;
    if (pid !== own) fail("ESRCH", `there is no process ${shown(pid)}: the only one is ${own}`);
    send(signo, options);
  }

  function accept(set: Iterable<number>, timeout: Timespec | null): Step<SigInfo> {
    return signals.accept(
      toBits(set),
      timeout === null ? undefined : { uptime: core.clock.now + duration(timeout) },
      accepted,
    );
  }

  /** Gives what was left, in units rounded up. */
  function setAlarm(timer: IntervalTimer, unit: Nanoseconds, delay: number, interval: number): number {
    const [first, next] = [delay, interval].map((count) => BigInt(whole("EINVAL", "an alarm's time", count)) * unit);
    const left = (timer.remaining + unit - 1n) / unit;
    timer.set(first === 0n ? undefined : { uptime: core.clock.now + first }, next);
    return Number(left);
  }

  return {
    immediate: {
      sigemptyset: () => new Set(),
      sigfillset: () => new Set(ALL_SIGNALS),
      sigaddset: (set, signo) => void changeable(set).add(validSignal(signo)),
      sigdelset: (set, signo) => void changeable(set).delete(validSignal(signo)),
      sigismember: (set, signo) => (toBits(set) & bitOf(validSignal(signo))) !== 0,
      sigaction: (signo, action) => fromAction(replaceAction(signo, action)),
      signal(signo, sa_handler) {
        if (sa_handler === undefined) fail("EINVAL", "the handler is missing: give a function, SIG_DFL or SIG_IGN");
        return replaceAction(signo, { sa_handler }).handler as SigAction["sa_handler"];
      },
      sigpending() {
        core.calls.notePoll();
        return new Set(signalsIn(signals.pendingFor(core.executing)));
      },
      alarm: (seconds) => setAlarm(alarm, SECOND, seconds, 0),
      ualarm: (useconds, interval = 0) => setAlarm(ualarm, MICROSECOND, useconds, interval),
    },
    awaited: {
      sigprocmask: changeMask,
      pthread_sigmask: changeMask,
      kill: (pid, signo) => sendToProcess(pid, signo, {}),
      sigqueue: (pid, signo, value) => sendToProcess(pid, signo, { code: SI_QUEUE, value }),
      raise: (signo) => send(signo, { thread: core.interrupts.active ? undefined : core.executing }),
      pthread_kill(id, signo) {
        const thread = findThread(core, id);
        if (signo !== 0) validSignal(signo);
        if (thread.stage !== "ended") send(signo, { thread });
      },
      pause: () => signals.suspend(signals.maskOf(core.executing), received),
      sigsuspend: (mask) => signals.suspend(toBits(mask), received),
      sigwait: (set) => signals.accept(toBits(set), undefined, (wait) => accepted(wait).si_signo),
      sigwaitinfo: (set) => accept(set, null),
      sigtimedwait: accept,
    },
  };
}
