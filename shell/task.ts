// One thread of the shell: the shell's own, a job, a pipeline stage or a subshell.
// It knows how the thread is signalled, stopped and waited for, and nothing of the language.
import {
  SIGCHLD,
  SIGCONT,
  SIGINT,
  SIGKILL,
  SIGRTMIN,
  SIGSTOP,
  SIGTSTP,
  SIGTTIN,
  SIGTTOU,
  SIGURG,
  SIGWINCH,
} from "../kernel/constants/signals.ts";
import type { Core } from "../kernel/core/core.ts";
import { type Step, type Thread, Wait, type WaitKind } from "../kernel/core/thread.ts";
import { WaitQueue } from "../kernel/core/wait_queue.ts";
import { Stop } from "./errors.ts";
import { attempt, type Eventually, then } from "./eventually.ts";
import type { Pace } from "./pace.ts";

/** The key of the EXIT trap, among the signals' numbers. */
export const EXIT = 0;

const HARMLESS: readonly number[] = [SIGCHLD, SIGCONT, SIGURG, SIGWINCH];
const SUSPENDING: readonly number[] = [SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU];
const SUBSHELL: WaitKind = { state: "JOIN", what: "a subshell or pipeline" };

export class Task {
  /** Each trap's text. An empty one ignores its signal. */
  readonly traps: Map<number, string> = new Map();
  /** The signals whose traps have yet to run. */
  readonly pending: number[] = [];
  /** The signal that was caught last, which explains an EINTR. */
  lastSignal = SIGINT;
  /** The threads that it is waiting for. */
  readonly children: Set<Task> = new Set();
  /** Why it must stop, from the moment that it is told to. */
  stopping: Stop | undefined;
  /** There is a trap to run or a reason to stop. */
  needsAttention = false;
  /** What it is running: shell text, or a command that is not the shell's own. */
  activity: "none" | "text" | "command" = "none";
  /** It runs a script that was started by its path. */
  isScript = false;
  /** Whether a caught signal ends a read or a write. Otherwise they go on, so that no data is lost. */
  isInterruptible = false;
  /** What ends the present command alone. */
  #cut: Stop | undefined;
  #parent: Task | undefined;
  readonly #joiners: WaitQueue;

  constructor(private readonly core: Core, public thread: Thread, readonly pace: Pace) {
    this.#joiners = new WaitQueue(core, SUBSHELL);
  }

  /** Notes a signal that has a trap, and ends any wait that a signal ends. */
  catch(signo: number): void {
    this.lastSignal = signo;
    if (signo >= SIGRTMIN || !this.pending.includes(signo)) this.pending.push(signo);
    this.needsAttention = true;
    if (this.thread.wait !== undefined) this.core.threads.divert(this.thread);
  }

  /** `kill` of a job: runs its trap, or else does to it alone what the signal would do to a process. */
  signal(signo: number): void {
    const trap = signo === SIGKILL || signo === SIGSTOP ? undefined : this.traps.get(signo);
    const [child] = this.children;
    if (signo === SIGCONT) this.#setSuspended(false);
    if (trap !== undefined) return trap === "" ? undefined : this.catch(signo);
    if (SUSPENDING.includes(signo)) return this.#setSuspended(true);
    if (this.children.size === 1 && child.isScript && child.traps.has(signo)) return child.signal(signo);
    if (!HARMLESS.includes(signo)) this.stop(new Stop(128 + signo));
  }

  /** Ctrl-C, which reaches all that it waits for too. With a trap, only the present command ends. */
  interrupt(): void {
    for (const task of this.#family()) {
      const trap = task.traps.get(SIGINT);
      if (trap === undefined) task.#stopAlone(new Stop(128 + SIGINT));
      else if (trap !== "") {
        task.catch(SIGINT);
        if (task.activity === "command") this.core.threads.failCall(task.thread, task.#cut = new Stop(128 + SIGINT));
      }
    }
  }

  /** Unwinds the thread, and all that it waits for. */
  stop(reason: Stop): void {
    for (const task of this.#family()) task.#stopAlone(reason);
  }

  /** Runs a command that is not the shell's own, and gives the status of a Ctrl-C that was trapped meanwhile. */
  async runCommand(isInterruptible: boolean, command: () => Promise<number>): Promise<number> {
    this.activity = "command";
    this.isInterruptible = isInterruptible;
    try {
      return await command();
    } catch (error) {
      if (this.#cut === undefined || !(error instanceof Stop) || this.stopping) throw error;
      return error.status;
    } finally {
      this.activity = "text";
      this.isInterruptible = false;
      if (this.#cut !== undefined) await this.#dropFailure();
      this.#cut = undefined;
    }
  }

  /** Waits for the children. They have been stopped if this task has, so nothing need end this wait. */
  join(): Eventually<void> {
    const check = (): Step<void> => this.children.size === 0 ? undefined : this.#joiners.wait(undefined, check);
    return this.core.calls.perform("wait", check);
  }

  /** Has `join` wait for a task, unless another is waiting for it already. */
  adopt(child: Task): void {
    if (child === this || child.#parent !== undefined) return;
    child.#parent = this;
    this.children.add(child);
  }

  /** Its thread has ended, perhaps from outside and in the middle of something. */
  end(): void {
    for (const child of this.children) child.stop(new Stop(128 + SIGKILL));
    this.children.clear();
    this.activity = "none";
    const parent = this.#parent;
    if (parent?.children.delete(this) && parent.children.size === 0) parent.#joiners.wakeAll("ok");
  }

  /** Makes the shell's own thread fit to go on after a stop. */
  recover(): Eventually<void> {
    this.activity = "none";
    if (this.stopping === undefined) return;
    this.stopping = undefined;
    return then(this.#dropFailure(), () => this.join());
  }

  /** Does what SA_RESTART does. A stream that is woken for nothing just tries again. */
  restartStreamCall(): void {
    const { step, call } = this.thread;
    const isStreamCall = call === "read" || call === "write";
    if (this.activity === "none" || this.isInterruptible || !isStreamCall || !(step instanceof Wait)) return;
    if (step.status === "interrupted" && this.stopping === undefined) step.status = "ok";
  }

  /** Itself and all that it waits for, however deep. */
  #family(): Task[] {
    const family: Task[] = [this];
    for (const task of family) for (const child of task.children) family.push(child);
    return family;
  }

  #stopAlone(reason: Stop): void {
    if (this.stopping !== undefined) return;
    this.stopping = reason;
    this.needsAttention = true;
    this.core.threads.setSuspended(this.thread, false);
    if (this.activity !== "none" && this.children.size === 0) this.core.threads.failCall(this.thread, reason);
  }

  #setSuspended(isSuspended: boolean): void {
    for (const { thread } of this.#family()) this.core.threads.setSuspended(thread, isSuspended);
  }

  /** A failure that no call has met yet would otherwise hit a later one. */
  #dropFailure(): Eventually<void> {
    return attempt(() => this.core.calls.perform("work", () => {}), (error) => {
      if (!(error instanceof Stop)) throw error;
    });
  }
}
