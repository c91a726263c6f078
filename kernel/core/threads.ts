// The life of a thread: created dormant, started, perhaps suspended or restarted, and ended.
import type { Dispatcher } from "./dispatcher.ts";
import { Api, type ObjectClass, type Objects, type ObjectTable } from "./objects.ts";
import type { Scheduler } from "./scheduler.ts";
import { Failure, Thread, ThreadLocal } from "./thread.ts";
import type { Recorder } from "./trace.ts";

export const CLASSIC_TASKS: ObjectClass = {
  api: Api.CLASSIC,
  number: 1,
  noun: "task",
  limit: "CONFIGURE_MAXIMUM_TASKS",
};
export const POSIX_THREADS: ObjectClass = {
  api: Api.POSIX,
  number: 1,
  noun: "POSIX thread",
  limit: "CONFIGURE_MAXIMUM_POSIX_THREADS",
};

/** What a manager does as threads come and go. */
export interface ThreadHooks {
  created?(thread: Thread, parent: Thread | undefined): void;
  /** Finds user code that a thread must still run before it ends or restarts, such as cleanup handlers. */
  farewell?(thread: Thread): (() => unknown) | undefined;
  restarted?(thread: Thread): void;
  /** Gives true to keep the thread's id until `forget`. */
  ended?(thread: Thread, result: unknown): boolean | void;
}

export class Threads {
  readonly tasks: ObjectTable<Thread>;
  readonly pthreads: ObjectTable<Thread>;
  /** The threads that have not ended, oldest first. */
  readonly living: Set<Thread> = new Set();
  /** How many of the application's threads have started and not ended. */
  applicationCount = 0;
  readonly hooks: ThreadHooks[] = [];
  readonly #failures: ThreadLocal<Failure | undefined>;
  readonly #deferred: ThreadLocal<(() => unknown)[]>;
  readonly #exiting: ThreadLocal<boolean>;
  #localCount = 0;

  constructor(
    objects: Objects,
    private readonly scheduler: Scheduler,
    private readonly dispatcher: Dispatcher,
    private readonly trace: Recorder | undefined,
  ) {
    this.tasks = objects.table(CLASSIC_TASKS);
    this.pthreads = objects.table(POSIX_THREADS);
    this.#failures = this.local(() => undefined);
    this.#deferred = this.local(() => []);
    this.#exiting = this.local(() => false);
    const takeDeferred = (thread: Thread): (() => unknown) | undefined => this.#deferred.peek(thread)?.shift();
    this.hooks.push({ farewell: takeDeferred });
    dispatcher.diversions.push((thread) => {
      const failure = this.#failures.peek(thread);
      if (failure !== undefined) thread.step = failure;
      this.#failures.set(thread, undefined);
      return takeDeferred(thread);
    });
  }

  /** Makes room in every thread for a manager's data. */
  local<T>(make: (thread: Thread) => T): ThreadLocal<T> {
    return new ThreadLocal(this.#localCount++, make);
  }

  /** A thread of either API. It may have ended, and be waiting to be joined. */
  find(id: number): Thread | undefined {
    return this.tasks.get(id) ?? this.pthreads.get(id);
  }

  /** Makes a dormant thread, or nothing if the table is full. */
  create(
    table: ObjectTable<Thread>,
    { name, priority, isSystem = false, isExempt = isSystem, parent }: {
      name: string;
      priority: number;
      isSystem?: boolean;
      /** Whether it is free of the configured limit. */
      isExempt?: boolean;
      /** The thread whose signal mask it inherits. */
      parent?: Thread;
    },
  ): Thread | undefined {
    const thread = table.add((id) => new Thread(id, name, priority, isSystem), isExempt);
    if (thread === undefined) return undefined;
    thread.sliceLeft = this.scheduler.ticksPerSlice;
    this.living.add(thread);
    for (const hooks of this.hooks) hooks.created?.(thread, parent);
    return thread;
  }

  /** Runs `body` in the thread, in place of whatever it was running. What `body` gives is the thread's result. */
  start(thread: Thread, body: () => unknown): void {
    if (thread.stage === "dormant" && !thread.isSystem) this.applicationCount++;
    this.#abandon(thread);
    thread.stage = "started";
    thread.suspended = false;
    thread.call = "start";
    thread.awaitResult(
      () => this.dispatcher.runCode(thread, body, (result) => this.exit(thread, result)),
      (error) => this.dispatcher.onError(thread, error),
    );
    this.scheduler.review(thread);
    this.trace?.record({ type: "ready" }, thread);
  }

  /** Like `start`, after the farewells of what the thread was running. It goes behind its equals. */
  restart(thread: Thread, body: () => unknown): void {
    this.start(thread, async () => {
      for (let farewell; (farewell = this.#nextFarewell(thread)) !== undefined;) await farewell();
      return body();
    });
    for (const hooks of this.hooks) hooks.restarted?.(thread);
    this.scheduler.yield(thread);
  }

  setSuspended(thread: Thread, suspended: boolean): void {
    const wasReady = thread.ready;
    thread.suspended = suspended;
    this.scheduler.review(thread);
    if (thread.ready === wasReady) return;
    this.trace?.record(suspended ? { type: "block", cause: "a resume" } : { type: "ready" }, thread);
  }

  /** Abandons the thread's code, and ends it once it has run its farewells. */
  exit(thread: Thread, result: unknown): void {
    const farewell = thread.stage === "started" ? this.#nextFarewell(thread) : undefined;
    if (farewell === undefined) return this.end(thread, result);
    this.#exiting.set(thread, true);
    thread.beforeCall = undefined;
    this.start(thread, async () => {
      await farewell();
      return result;
    });
  }

  /** Whether the thread is running its last farewells, which no other thread may cut short. */
  isExiting(thread: Thread): boolean {
    return this.#exiting.peek(thread) === true;
  }

  /** Ends the thread at once. The mutexes that it holds stay locked. */
  end(thread: Thread, result?: unknown): void {
    if (!this.living.delete(thread)) return;
    if (thread.stage === "started" && !thread.isSystem) this.applicationCount--;
    thread.stage = "ended";
    this.#abandon(thread);
    this.scheduler.review(thread);
    this.trace?.record({ type: "exit" }, thread);
    let isKept = false;
    for (const hooks of this.hooks) isKept = hooks.ended?.(thread, result) === true || isKept;
    if (!isKept) this.forget(thread);
  }

  /** Frees an ended thread's id. */
  forget(thread: Thread): void {
    this.tasks.remove(thread);
    this.pthreads.remove(thread);
  }

  /** Has the dispatcher look for a handler to run in the thread, and ends its wait if that kind allows it. */
  divert(thread: Thread): void {
    thread.mayBeDiverted = true;
    if (thread.wait?.resource.kind.interruptible) thread.wait.resource.wake(thread, "interrupted");
  }

  /** Leaves work that may block, but that arose where nothing may, for the thread's next awaited call or its end. */
  defer(thread: Thread, routine: () => unknown): void {
    this.#deferred.of(thread).push(routine);
    thread.mayBeDiverted = true;
  }

  /** Makes the call that the thread is in, or else its next awaited one, throw `error`. Any wait ends. */
  failCall(thread: Thread, error: unknown): void {
    this.#failures.set(thread, new Failure(error));
    thread.mayBeDiverted = true;
    thread.wait?.resource.wake(thread, "interrupted");
  }

  #nextFarewell(thread: Thread): (() => unknown) | undefined {
    for (const hooks of this.hooks) {
      const farewell = hooks.farewell?.(thread);
      if (farewell !== undefined) return farewell;
    }
  }

  #abandon(thread: Thread): void {
    if (thread.mayBeDiverted) this.#failures.set(thread, undefined);
    thread.life++;
    thread.step = undefined;
    thread.wait?.resource.wake(thread, "deleted");
    if (this.dispatcher.holder === thread) this.dispatcher.release();
  }
}
