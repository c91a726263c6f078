// POSIX threads: creating, ending, joining and cancelling them.
import { callable, fail, oneOf, record, string } from "../arguments.ts";
import * as posix from "../constants/posix.ts";
import { labelOf } from "../core/objects.ts";
import { CallOut, type Step, type Thread, type WaitKind } from "../core/thread.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import { type Directives, NEVER_SEEN } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { encodeText } from "../text.ts";
import { check, findThread, fromPosixPriority, received } from "./outcome.ts";
import { timeslicingOf } from "./scheduling_calls.ts";
import { createThreadLives } from "./thread_life.ts";

const { PTHREAD_CANCEL_ASYNCHRONOUS, PTHREAD_CANCEL_DEFERRED, PTHREAD_CANCEL_DISABLE, PTHREAD_CANCEL_ENABLE } = posix;

/**
 * POSIX threads. A Classic task's id works too. Each call that takes a thread fails with ESRCH if there is none.
 * @internal
 */
export interface ThreadCalls {
  /**
   * Starts a thread and gives its id. It inherits the caller's signal mask, and the policy and priority unless they are
   * given. Fails with EAGAIN at the limit, EINVAL, or ENOTSUP for SCHED_SPORADIC.
   */
  pthread_create<A>(
    attributes: { policy?: number; priority?: number; detached?: boolean; name?: string } | null,
    start: (argument: A) => unknown,
    argument?: A,
  ): Promise<number>;
  /** Waits for a thread's end, and gives its result. Fails with EINVAL if it is detached, or EDEADLK. */
  pthread_join(thread: number): Promise<unknown>;
  /** Runs the caller's cleanup handlers and key destructors, and ends it. */
  pthread_exit(value?: unknown): Promise<never>;
  /** Gives the caller's id. */
  pthread_self(): number;
  /** Whether two ids are one thread's. */
  pthread_equal(a: number, b: number): boolean;
  /** Has a thread leave nothing to join. */
  pthread_detach(thread: number): void;
  /** Names a thread, for listings and traces. Fails with ERANGE past 255 bytes. */
  pthread_setname_np(thread: number, name: string): void;
  /** Gives a thread's name. */
  pthread_getname_np(thread: number): string;
  /** Asks a thread to end. Joining it then gives PTHREAD_CANCELED. Fails with EPROTO in an interrupt handler. */
  pthread_cancel(thread: number): Promise<void>;
  /** Enables or disables cancelling the caller, and gives the old state. Fails with EINVAL. */
  pthread_setcancelstate(state: number): Promise<number>;
  /** Makes cancelling the caller deferred or asynchronous, and gives the old type. Fails with EINVAL. */
  pthread_setcanceltype(type: number): Promise<number>;
  /** A cancellation point that does nothing else. */
  pthread_testcancel(): Promise<void>;
  /** Adds a handler that runs if the caller exits or is cancelled. Fails with EINVAL. */
  pthread_cleanup_push<A>(routine: (argument: A) => unknown, argument?: A): void;
  /** Removes the newest cleanup handler, and runs it if asked. Fails with EINVAL if there is none. */
  pthread_cleanup_pop(execute: boolean | number): Promise<void>;
  /** Runs `routine` once for each control, while other callers wait. A fresh `{}` is PTHREAD_ONCE_INIT. Fails with EINVAL. */
  pthread_once(control: object, routine: () => unknown): Promise<void>;
}

const LONGEST_NAME = 255;
const ONCE: WaitKind = { state: "CV", what: "another thread's pthread_once routine" };

function validName(name: string): string {
  const isShort = encodeText(string("EINVAL", "the name", name)).length <= LONGEST_NAME;
  return isShort ? name : fail("ERANGE", `a thread's name has at most ${LONGEST_NAME} bytes`);
}

export function threadDirectives(kernel: Kernel): Directives<ThreadCalls> {
  const { core } = kernel;
  const { threads, scheduler } = core;
  const lives = kernel.use(createThreadLives);
  const onceControls = new WeakMap<object, WaitQueue | "done">();

  function caller(): Thread {
    if (core.interrupts.active) fail("EPERM", "an interrupt handler or timer routine is not a thread");
    return core.executing;
  }

  function join(thread: Thread): Step<unknown> {
    const life = lives.of(thread);
    for (let next: unknown = thread; next !== undefined; next = joinedBy(next as Thread)) {
      if (next === core.executing) fail("EDEADLK", `joining ${labelOf(thread)} would have the caller wait for itself`);
    }
    if (life.joining === "detached") fail("EINVAL", `${labelOf(thread)} is detached`);
    if (thread.stage !== "ended") {
      return life.joiners.wait(undefined, ({ status }) => (check(status), life.result), thread);
    }
    threads.forget(thread);
    return life.result;
  }

  function joinedBy({ wait, call }: Thread): unknown {
    return call === "pthread_join" ? wait?.request : undefined;
  }

  function once(control: object, routine: () => unknown): Step<void> {
    const state = onceControls.get(control);
    if (state === "done") return;
    if (state !== undefined) return state.wait(undefined, (wait) => (received(wait), once(control, routine)));
    const others = new WaitQueue(core, ONCE);
    const { cleanups } = lives.of(caller());
    // If the routine fails or is cancelled, it is as if it had never been called.
    const letOthersOn = (): unknown =>
      core.calls.perform("pthread_once", () => {
        if (onceControls.get(control) === others) onceControls.delete(control);
        others.wakeAll("ok");
      });
    onceControls.set(control, others);
    cleanups.push(letOthersOn);
    return new CallOut(async () => {
      try {
        await routine();
        onceControls.set(control, "done");
      } finally {
        cleanups.splice(cleanups.indexOf(letOthersOn), 1);
        await letOthersOn();
      }
    });
  }

  return {
    immediate: {
      pthread_self: () => core.executing.id,
      pthread_equal: (a, b) => a === b,
      pthread_detach(id) {
        const thread = findThread(core, id);
        lives.of(thread).joining = "detached";
        if (thread.stage === "ended") threads.forget(thread);
      },
      pthread_setname_np: (id, name) => void (findThread(core, id).name = validName(name)),
      pthread_getname_np: (id) => findThread(core, id).name,
      pthread_cleanup_push(routine, argument) {
        callable("EINVAL", "the routine", routine);
        lives.of(caller()).cleanups.push(() => routine(argument!));
      },
    },
    awaited: {
      pthread_create(attributes, start, argument) {
        const { policy, priority, detached, name = "" } = record("EINVAL", "the attributes", attributes ?? {});
        const parent = caller();
        callable("EINVAL", "the start routine", start);
        const timeslicing = policy === undefined ? parent.timeslicing : timeslicingOf(policy);
        const thread = threads.create(threads.pthreads, {
          name: validName(name),
          priority: priority === undefined ? parent.basePriority : fromPosixPriority(priority),
          parent,
        }) ?? fail("EAGAIN", threads.pthreads.shortage);
        scheduler.setTimeslicing(thread, timeslicing);
        lives.of(thread).joining = detached ? "detached" : "joinable";
        threads.start(thread, () => start(argument));
        return thread.id;
      },
      pthread_join: (id) => join(findThread(core, id)),
      pthread_exit(value) {
        threads.exit(caller(), value);
        return NEVER_SEEN;
      },
      pthread_cancel(id) {
        if (core.interrupts.active) fail("EPROTO", "an interrupt handler or timer routine may not cancel a thread");
        lives.cancel(findThread(core, id));
      },
      pthread_setcancelstate(state) {
        const life = lives.of(caller());
        const old = life.cancelIsEnabled ? PTHREAD_CANCEL_ENABLE : PTHREAD_CANCEL_DISABLE;
        oneOf("EINVAL", "cancel state", state, [PTHREAD_CANCEL_ENABLE, PTHREAD_CANCEL_DISABLE]);
        life.cancelIsEnabled = state === PTHREAD_CANCEL_ENABLE;
        lives.reviewCancel(core.executing);
        return old;
      },
      pthread_setcanceltype(type) {
        const life = lives.of(caller());
        const old = life.cancelIsAsynchronous ? PTHREAD_CANCEL_ASYNCHRONOUS : PTHREAD_CANCEL_DEFERRED;
        oneOf("EINVAL", "cancel type", type, [PTHREAD_CANCEL_DEFERRED, PTHREAD_CANCEL_ASYNCHRONOUS]);
        life.cancelIsAsynchronous = type === PTHREAD_CANCEL_ASYNCHRONOUS;
        lives.reviewCancel(core.executing);
        return old;
      },
      pthread_testcancel: () => core.calls.notePoll(),
      pthread_cleanup_pop(execute) {
        const cleanup = lives.of(caller()).cleanups.pop() ?? fail("EINVAL", "no cleanup handler has been pushed");
        if (execute) return new CallOut(async () => void await cleanup());
      },
      pthread_once: (control, routine) =>
        once(record("EINVAL", "the control", control), callable("EINVAL", "the routine", routine)),
    },
  };
}
