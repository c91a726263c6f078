// Signal actions, masks and delivery: which thread gets a signal, and what happens then.
import * as signals from "../constants/signals.ts";
import type { Core } from "../core/core.ts";
import { Computation, type Step, type Thread, type ThreadLocal, type Wait, type WaitKind } from "../core/thread.ts";
import type { Deadline } from "../core/timeouts.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import { ErrnoError } from "../errors.ts";
import type { Credentials } from "../fs/credentials.ts";
import { bitOf, lowestOf, type PendingSignal, PendingSignals, type SigInfo } from "./pending_signals.ts";
import { signalName } from "./signal_names.ts";

const { SA_NODEFER, SA_RESETHAND, SA_SIGINFO, SI_QUEUE, SI_USER, SIG_DFL, SIG_IGN, SIGRTMIN } = signals;

export interface Action {
  readonly handler: typeof SIG_DFL | typeof SIG_IGN | ((signo: number, info: SigInfo) => unknown);
  readonly mask: number;
  readonly flags: number;
}

export interface SendOptions {
  /** Without one, the signal is for the process. */
  readonly thread?: Thread;
  readonly code?: number;
  readonly value?: unknown;
  /** For a sender that has at most one signal pending, such as a timer: it needs no slot, and never merges. */
  readonly onGone?: () => void;
}

const DEFAULT_ACTION: Action = { handler: SIG_DFL, mask: 0, flags: 0 };
export const UNBLOCKABLE: number = bitOf(signals.SIGKILL) | bitOf(signals.SIGSTOP);
export const EVERY_SIGNAL = 0x7fffffff;

/** The stop signals are among these, since nobody could continue the one process. */
const HARMLESS = (["SIGCHLD", "SIGURG", "SIGWINCH", "SIGCONT", "SIGSTOP", "SIGTSTP", "SIGTTIN", "SIGTTOU"] as const)
  .reduce((bits, name) => bits | bitOf(signals[name]), 0);

const SIGNAL_WAIT: WaitKind = { state: "SIG", what: "a signal", interruptible: true };

class ThreadSignals {
  mask = 0;
  readonly pending = new PendingSignals();
  /** How many handlers have been entered in the thread. */
  handled = 0;
  /** While a handler runs: the mask that the outermost one will put back. */
  outerMask: number | undefined;
}

export class Signals {
  /** Ends the application, for a signal whose default action is that. */
  onFatal: ((signo: number) => void) | undefined;
  readonly #actions: Action[] = new Array(signals.NSIG).fill(DEFAULT_ACTION);
  readonly #pending = new PendingSignals();
  readonly #states: ThreadLocal<ThreadSignals>;
  /** Each waiter's request is the set that it accepts, which for `pause` is empty. */
  readonly #waiters: WaitQueue;
  #slotsTaken = 0;

  constructor(private readonly core: Core, private readonly credentials: Credentials) {
    this.#states = core.threads.local(() => new ThreadSignals());
    this.#waiters = new WaitQueue(core, SIGNAL_WAIT, "priority");
    core.dispatcher.diversions.push((thread) => this.#nextHandler(thread));
    core.threads.hooks.push({
      created: (thread, parent) => {
        const mask = thread.isSystem ? EVERY_SIGNAL : parent && !parent.isSystem ? this.maskOf(parent) : 0;
        if (mask !== 0) this.setMask(thread, mask);
      },
      restarted: (thread) => {
        const state = this.#states.of(thread);
        this.setMask(thread, state.outerMask ?? state.mask);
        state.outerMask = undefined;
      },
      ended: (thread) => {
        for (const signal of this.#states.peek(thread)?.pending.takeAll(EVERY_SIGNAL) ?? []) {
          this.#release(signal, !signal.isForProcess);
          if (signal.isForProcess) this.#route(signal, undefined);
        }
      },
    });
  }

  actionOf(signo: number): Action {
    return this.#actions[signo];
  }

  /** An action that ignores the signal discards it wherever it is pending. */
  setAction(signo: number, action: Action): void {
    this.#actions[signo] = action;
    if (!this.#doesNothing(signo)) return;
    const sets = [this.#pending, ...[...this.core.threads.living].map((thread) => this.#states.peek(thread)?.pending)];
    for (const signal of sets.flatMap((pending) => pending?.takeAll(bitOf(signo)) ?? [])) this.#release(signal);
  }

  maskOf(thread: Thread): number {
    return this.#states.peek(thread)?.mask ?? 0;
  }

  /** A pending signal that this unblocks is delivered before the thread's call returns. */
  setMask(thread: Thread, mask: number): void {
    const state = this.#states.of(thread);
    const unblocked = state.mask & ~mask;
    state.mask = mask & ~UNBLOCKABLE;
    if (unblocked & this.pendingFor(thread)) thread.mayBeDiverted = true;
  }

  /** With no thread, the process's alone. */
  pendingOf(thread?: Thread): number {
    return (thread ? this.#states.peek(thread)?.pending : this.#pending)?.bits ?? 0;
  }

  /** The thread's and the process's together. */
  pendingFor(thread: Thread): number {
    return this.pendingOf(thread) | this.#pending.bits;
  }

  send(signo: number, { thread, code = SI_USER, value = 0, onGone }: SendOptions = {}): void {
    const queues = signo >= SIGRTMIN || (code === SI_QUEUE && (this.#actions[signo].flags & SA_SIGINFO) !== 0);
    const pid = this.core.settings.CONFIGURE_MP_NODE_NUMBER;
    this.#route({
      info: { si_signo: signo, si_code: code, si_value: value, si_pid: pid, si_uid: this.credentials.uid },
      takesSlot: queues && !onGone,
      merges: !queues && !onGone,
      isForProcess: thread === undefined,
      onGone,
    }, thread);
  }

  /** Accepts a signal of the set, in place of its action. `finish` gets a wait whose `received` is its SigInfo. */
  accept<T>(set: number, deadline: Deadline | undefined, finish: (wait: Wait) => Step<T>): Step<T> {
    const thread = this.core.executing;
    const wanted = set & ~UNBLOCKABLE;
    const present = this.pendingFor(thread) & wanted;
    if (present === 0) return this.#waiters.wait(deadline, finish, wanted);
    return this.#waiters.skipWait("ok", finish, this.#take(thread, lowestOf(present)));
  }

  /** Waits under `mask` until a handler has run, and puts the old mask back. */
  suspend(mask: number, finish: (wait: Wait) => Step<void>): Step<void> {
    const thread = this.core.executing;
    if (this.core.interrupts.active) return this.#waiters.skipWait("in interrupt", finish);
    const state = this.#states.of(thread);
    const { mask: oldMask, handled } = state;
    this.setMask(thread, mask);
    const check = (): Step<void> => {
      if (state.handled !== handled) return this.setMask(thread, oldMask);
      if ((this.pendingFor(thread) & ~state.mask) === 0) return this.#waiters.wait(undefined, check, 0);
      thread.mayBeDiverted = true;
      return new Computation(0n, check);
    };
    return check();
  }

  #route(signal: PendingSignal, target: Thread | undefined): void {
    const signo = signal.info.si_signo;
    if (this.#actions[signo].handler === SIG_IGN) return signal.onGone?.();
    const thread = target ?? this.#choose(signo);
    this.core.trace?.record({ type: "signal", signal: signalName(signo) }, thread);
    if (thread !== undefined && this.#accepts(thread, signo)) {
      this.#waiters.wake(thread, "ok", signal.info);
      return signal.onGone?.();
    }
    const isDeliverable = thread !== undefined && !this.#blocks(thread, signo);
    // A default action needs no code to run, so it doesn't wait for the thread to get the CPU.
    if (isDeliverable && this.#actions[signo].handler === SIG_DFL) {
      signal.onGone?.();
      return this.#takeDefaultAction(signo);
    }
    const pending = thread ? this.#states.of(thread).pending : this.#pending;
    if (signal.merges && pending.bits & bitOf(signo)) return;
    if (signal.takesSlot) this.#takeSlot();
    pending.add(signal);
    if (isDeliverable) this.core.threads.divert(thread);
  }

  /** The running thread; else the most important that waits for it; else the most important that doesn't block it. */
  #choose(signo: number): Thread | undefined {
    const { executing } = this.core;
    if (executing.ready && !this.#blocks(executing, signo)) return executing;
    let best = this.#waiters.find((thread) => this.#accepts(thread, signo));
    if (best !== undefined) return best;
    for (const thread of this.core.threads.living) {
      if (thread.stage !== "started" || this.#blocks(thread, signo)) continue;
      if (
        !best || (thread.priority - best.priority || reluctance(thread) - reluctance(best) || thread.id - best.id) < 0
      ) {
        best = thread;
      }
    }
    // SIGKILL and SIGSTOP act even when there is no thread at all.
    return best ?? (bitOf(signo) & UNBLOCKABLE ? executing : undefined);
  }

  #blocks(thread: Thread, signo: number): boolean {
    return (this.maskOf(thread) & bitOf(signo)) !== 0;
  }

  #accepts({ wait }: Thread, signo: number): boolean {
    return wait?.resource === this.#waiters && ((wait.request as number) & bitOf(signo)) !== 0;
  }

  #doesNothing(signo: number): boolean {
    const { handler } = this.#actions[signo];
    return handler === SIG_IGN || (handler === SIG_DFL && (HARMLESS & bitOf(signo)) !== 0);
  }

  #takeDefaultAction(signo: number): void {
    if (!this.#doesNothing(signo)) this.onFatal?.(signo);
  }

  #takeSlot(): void {
    const limit = this.core.settings.CONFIGURE_MAXIMUM_POSIX_QUEUED_SIGNALS;
    if (this.#slotsTaken >= limit) {
      throw new ErrnoError(
        "EAGAIN",
        `${limit} signals are queued already: raise CONFIGURE_MAXIMUM_POSIX_QUEUED_SIGNALS`,
      );
    }
    this.#slotsTaken++;
  }

  #release(signal: PendingSignal, isGone = true): void {
    if (signal.takesSlot) this.#slotsTaken--;
    if (isGone) signal.onGone?.();
  }

  #take(thread: Thread, signo: number): SigInfo {
    const own = this.#states.of(thread).pending;
    const signal = (own.bits & bitOf(signo) ? own : this.#pending).take(signo);
    this.#release(signal);
    return signal.info;
  }

  #nextHandler(thread: Thread): (() => unknown) | undefined {
    const deliverable = this.pendingFor(thread) & ~this.maskOf(thread);
    if (deliverable === 0) return undefined;
    const signo = lowestOf(deliverable);
    const info = this.#take(thread, signo);
    const { handler, mask, flags } = this.#actions[signo];
    if (typeof handler !== "function") return () => this.#takeDefaultAction(signo);
    const state = this.#states.of(thread);
    const { mask: oldMask, outerMask } = state;
    state.outerMask ??= oldMask;
    state.mask = (oldMask | mask | (flags & SA_NODEFER ? 0 : bitOf(signo))) & ~UNBLOCKABLE;
    state.handled++;
    if (flags & SA_RESETHAND) this.#actions[signo] = DEFAULT_ACTION;
    return async () => {
      await handler(signo, info);
      state.mask = oldMask;
      state.outerMask = outerMask;
    };
  }
}

/** Among equals a ready thread is chosen first, then one whose wait a signal ends, then any. */
function reluctance(thread: Thread): number {
  return thread.ready ? 0 : thread.wait?.resource.kind.interruptible ? 1 : 2;
}
