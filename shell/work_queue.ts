// The host's requests, which the shell's own thread takes one at a time. It is idle between them.
import type { Core } from "../kernel/core/core.ts";
import type { Step, WaitKind } from "../kernel/core/thread.ts";
import { WaitQueue } from "../kernel/core/wait_queue.ts";

export interface Work {
  run(): Promise<number>;
  done(status: number): void;
  failed(error: unknown): void;
  isCancelled: boolean;
}

const IDLE: WaitKind = { state: "EV", what: "a command", interruptible: true };

export class WorkQueue {
  current: Work | undefined;
  readonly #queued: Work[] = [];
  readonly #idle: WaitQueue;

  constructor(private readonly core: Core) {
    this.#idle = new WaitQueue(core, IDLE);
  }

  get isEmpty(): boolean {
    return this.#queued.length === 0;
  }

  add(work: Work): void {
    this.#queued.push(work);
    this.#idle.wakeAll("ok");
  }

  /** Waits for work, or until `hasOther` says that there is something else to do. */
  wait(hasOther: () => boolean): Step<void> {
    if (this.isEmpty && !hasOther()) return this.#idle.wait(undefined, () => this.wait(hasOther));
  }

  /** In the shell's thread. */
  async runNext(): Promise<void> {
    const { dispatcher, executing: thread } = this.core;
    const work = this.current = this.#queued.shift();
    if (work === undefined || work.isCancelled) return void (this.current = undefined);
    let report: () => void;
    try {
      const status = await work.run();
      report = () => work.done(status);
    } catch (error) {
      report = () => work.failed(error);
    }
    // A thread that the kernel has ended for a misuse may still unwind to here. Its work has been failed already.
    if (thread.stage === "ended" || dispatcher.halted) return;
    this.current = undefined;
    if (!work.isCancelled) report();
  }

  /** The thread has ended in the middle of its work. */
  failCurrent(error: unknown): boolean {
    const work = this.current;
    this.current = undefined;
    if (work !== undefined && !work.isCancelled) work.failed(error);
    return work !== undefined;
  }
}
