// Turns traps into the process's signal actions. Only the top shell and the scripts that it waits for catch the
// process's signals; the last to set a trap has the signal, and when none has, the old action comes back.
import { SIG_IGN } from "../kernel/constants/signals.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { bitOf } from "../kernel/posix/pending_signals.ts";
import { type Action, EVERY_SIGNAL, UNBLOCKABLE } from "../kernel/posix/signals.ts";
import type { Task } from "./task.ts";

interface Route {
  /** The action from before the first claim. */
  readonly original: Action;
  /** Oldest first. */
  readonly claims: Map<Task, Action>;
}

export class SignalRouter {
  readonly #routes = new Map<number, Route>();

  constructor(private readonly kernel: Kernel) {}

  /** With no handler, the signal is ignored. */
  claim(task: Task, signo: number, handler: ((signo: number) => void) | undefined): void {
    if (bitOf(signo) & UNBLOCKABLE) return;
    const { signals } = this.kernel;
    const route = this.#routes.get(signo) ?? { original: signals.actionOf(signo), claims: new Map() };
    const action: Action = { handler: handler ?? SIG_IGN, mask: EVERY_SIGNAL, flags: 0 };
    this.#routes.set(signo, route);
    route.claims.delete(task);
    route.claims.set(task, action);
    signals.setAction(signo, action);
  }

  release(task: Task, signo: number): void {
    const { signals } = this.kernel;
    const route = this.#routes.get(signo);
    const action = route?.claims.get(task);
    if (route === undefined || action === undefined) return;
    route.claims.delete(task);
    if (route.claims.size === 0) this.#routes.delete(signo);
    // An action that the application has set since is its own business.
    if (signals.actionOf(signo) === action) {
      signals.setAction(signo, [...route.claims.values()].at(-1) ?? route.original);
    }
  }

  releaseAll(task: Task): void {
    for (const signo of this.#routes.keys()) this.release(task, signo);
  }
}
