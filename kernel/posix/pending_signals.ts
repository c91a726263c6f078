// The signals that wait to be delivered to the process or to one thread. A set of signals is a word: bit n − 1 is n.
import { Fifo } from "../../board/fifo.ts";

/** What a handler or `sigwaitinfo` learns about a signal. */
export interface SigInfo {
  /** The signal's number. */
  si_signo: number;
  /** How it was sent: SI_USER, SI_QUEUE, SI_TIMER or SI_MESGQ. */
  si_code: number;
  /** Any value that was sent with it; 0 where none was. */
  si_value: unknown;
  /** The sender's process id. */
  si_pid: number;
  /** The sender's real user id. */
  si_uid: number;
}

export interface PendingSignal {
  readonly info: SigInfo;
  /** A queued signal takes one of the configured slots. */
  readonly takesSlot: boolean;
  /** Whether it may merge with one of its number that is pending already. */
  readonly merges: boolean;
  /** Sent to the process, so another thread may have it if the chosen one ends first. */
  readonly isForProcess: boolean;
  /** Called once, when it is delivered, accepted or discarded. */
  readonly onGone?: () => void;
}

export function bitOf(signo: number): number {
  return 1 << (signo - 1);
}

/** The lowest signal of a set that is not empty. */
export function lowestOf(bits: number): number {
  return 32 - Math.clz32(bits & -bits);
}

export class PendingSignals {
  bits = 0;
  readonly #queues: Fifo<PendingSignal>[] = [];

  add(signal: PendingSignal): void {
    const signo = signal.info.si_signo;
    (this.#queues[signo] ??= new Fifo()).push(signal);
    this.bits |= bitOf(signo);
  }

  /** Removes the oldest of a number that is pending. */
  take(signo: number): PendingSignal {
    const queue = this.#queues[signo];
    const signal = queue.shift()!;
    if (queue.length === 0) this.bits &= ~bitOf(signo);
    return signal;
  }

  /** Removes every signal of a set. */
  takeAll(bits: number): PendingSignal[] {
    const taken: PendingSignal[] = [];
    while (this.bits & bits) taken.push(this.take(lowestOf(this.bits & bits)));
    return taken;
  }
}
