// What POSIX adds to the end of any thread: a result to join, cleanup handlers, and cancellation.
import { PTHREAD_CANCELED } from "../constants/posix.ts";
import type { Core } from "../core/core.ts";
import type { Thread, ThreadLocal, WaitKind } from "../core/thread.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import type { Kernel } from "../kernel.ts";

/** The calls at which a deferred cancel acts. */
const CANCELLATION_POINTS: ReadonlySet<string> = new Set(
  `clock_nanosleep close mq_receive mq_send mq_timedreceive mq_timedsend nanosleep open pause pread pthread_cond_timedwait
  pthread_cond_wait pthread_join pthread_testcancel pwrite read sem_timedwait sem_wait sigsuspend sigtimedwait sigwait
  sigwaitinfo sleep usleep write`.split(/\s+/),
);

const JOIN: WaitKind = { state: "JOIN", what: "the end of thread" };

class Life {
  /** A "joinable" thread keeps its id and result until it is joined. A "passing" one can be joined only while it lives. */
  joining: "joinable" | "detached" | "passing" = "passing";
  result: unknown;
  /** Oldest first. */
  readonly cleanups: (() => unknown)[] = [];
  cancelIsEnabled = true;
  cancelIsAsynchronous = false;
  cancelIsPending = false;

  constructor(readonly joiners: WaitQueue) {}
}

export class ThreadLives {
  readonly #lives: ThreadLocal<Life>;

  constructor(private readonly core: Core) {
    this.#lives = core.threads.local((thread) => new Life(new WaitQueue(core, JOIN, "fifo", thread)));
    // Cleanup handlers run before key destructors, whichever manager came first.
    core.threads.hooks.unshift({
      farewell: (thread) => this.#lives.peek(thread)?.cleanups.pop(),
      ended: (thread, result) => {
        const life = this.#lives.peek(thread);
        if (life === undefined) return false;
        life.result = result;
        return life.joiners.wakeAll("ok") === 0 && life.joining === "joinable";
      },
    });
  }

  of(thread: Thread): Life {
    return this.#lives.of(thread);
  }

  cancel(thread: Thread): void {
    if (thread.stage === "ended") return;
    this.of(thread).cancelIsPending = true;
    this.reviewCancel(thread);
  }

  /** Acts on a pending cancel now if the thread's state allows, or else at its next cancellation point. */
  reviewCancel(thread: Thread): void {
    const { threads, calls } = this.core;
    const life = this.of(thread);
    thread.beforeCall = undefined;
    if (!life.cancelIsPending || !life.cancelIsEnabled || threads.isExiting(thread)) return;
    const { wait } = thread;
    // A condition's waiter that is taking its mutex back is in a cancellation point's call, but past the point.
    const isAtPoint = wait !== undefined && CANCELLATION_POINTS.has(thread.call) && wait.resource.owner === undefined;
    if (!isAtPoint && !life.cancelIsAsynchronous) {
      thread.beforeCall = () => void (CANCELLATION_POINTS.has(thread.call) && threads.exit(thread, PTHREAD_CANCELED));
      return;
    }
    if (wait?.onCancel) life.cleanups.push(() => calls.perform("pthread_cancel", wait.onCancel!));
    threads.exit(thread, PTHREAD_CANCELED);
  }
}

export function createThreadLives({ core }: Kernel): ThreadLives {
  return new ThreadLives(core);
}
