// What the kernel knows about a thread, and what a call can leave it doing. Data only: other modules act on it.
import type { Nanoseconds } from "../../board/clock.ts";
import type { KernelObject } from "./objects.ts";
import { Timeout } from "./timeouts.ts";

/** Priorities are Classic ones: the lower the number, the more important the thread. */
export const LEAST_PRIORITY = 255;
/** Below every thread: the idle thread's priority, and what a resource lends when it lends none. */
export const NO_PRIORITY = 256;

/** How an operation or a wait ended. Each API translates it to its own errors. */
export type Status =
  | "ok"
  | "unavailable"
  | "timeout"
  | "deleted"
  | "flushed"
  | "interrupted"
  | "deadlock"
  | "not owner"
  | "above ceiling"
  | "overflow"
  | "in interrupt";

/** What listings, traces and signals need to know about a kind of wait. */
export interface WaitKind {
  /** RTEMS's abbreviation, for the STATE column. */
  readonly state: string;
  /** Completes "waits for …", followed by the object's name if there is one. */
  readonly what: string;
  /** Whether a caught signal ends the wait. */
  readonly interruptible?: boolean;
}

/** A wait queue, as the threads that wait on it or own it see it. */
export interface Resource {
  readonly kind: WaitKind;
  readonly object: KernelObject | undefined;
  readonly owner: Thread | undefined;
  /** Whom its waiters are waiting for, for reports: a mutex's owner, or a lock's readers. */
  readonly holders: readonly Thread[];
  /** The priority that its owner runs at because of it. */
  readonly lentPriority: number;
  /** Takes a waiter out, and lets it run with this status. */
  wake(thread: Thread, status: Status): void;
  /** Moves a waiter whose priority has changed. */
  reorder(thread: Thread): void;
}

/** What a call gives: its result, or something that the thread must get through first. */
export type Step<T> = T | Delay<T>;

/** A call that is not finished. When the thread next runs, after any signal handlers, `proceed` takes it further. */
export abstract class Delay<T> {
  abstract proceed(): Step<T>;
}

/** A thread's stay on a wait queue. */
export class Wait<T = unknown> extends Delay<T> {
  status: Status = "ok";
  /** What the waker handed over. */
  received: unknown = undefined;
  /** Runs before the cleanup handlers, if the thread is cancelled in this wait. */
  onCancel: (() => Step<unknown>) | undefined = undefined;

  /** `request` tells the waker what is wanted; `finish` turns the ended wait into the call's result. */
  constructor(readonly resource: Resource, readonly request: unknown, readonly finish: (wait: Wait) => Step<T>) {
    super();
  }

  proceed(): Step<T> {
    return this.finish(this);
  }
}

/** CPU time that a thread has yet to use. It stays ready meanwhile, so it can be preempted. */
export class Computation<T = unknown> extends Delay<T> {
  constructor(public left: Nanoseconds, readonly proceed: () => Step<T>) {
    super();
  }
}

/** A call that has failed, and whose thread has yet to run and hear of it. */
export class Failure extends Delay<never> {
  constructor(readonly error: unknown) {
    super();
  }

  proceed(): never {
    throw this.error;
  }
}

/** A user's code that a call runs in its caller, such as a driver's entry. The code's own calls do any blocking. */
export class CallOut<T = unknown> extends Delay<T> {
  hasStarted = false;
  #outcome: T | Failure | undefined;

  constructor(private readonly code: () => T | Promise<T>) {
    super();
  }

  async run(): Promise<void> {
    this.hasStarted = true;
    try {
      this.#outcome = await this.code();
    } catch (error) {
      this.#outcome = new Failure(error);
    }
  }

  proceed(): T {
    return this.#outcome instanceof Failure ? this.#outcome.proceed() : this.#outcome as T;
  }
}

/** Goes on with `next` once `step` has its result. */
export function after<A, B>(step: Step<A>, next: (result: A) => Step<B>): Step<B> {
  if (!(step instanceof Delay)) return next(step);
  // The delay itself stays, since queues and the dispatcher know it by identity.
  const proceed = step.proceed.bind(step);
  return Object.assign(step, { proceed: () => after(proceed(), next) }) as Delay<unknown> as Delay<B>;
}

/** "fresh" gives a whole slice each time that the thread gets the CPU; "kept" only when the last is used up. */
export type Timeslicing = "none" | "fresh" | "kept";

const NOTHING = (): void => {};

export class Thread implements KernelObject {
  readonly id: number;
  name: string;
  /** A system thread, such as the shell's, doesn't keep the application alive or count against its limits. */
  readonly isSystem: boolean;

  basePriority: number;
  /** With what is inherited. */
  priority: number;
  preemptible = true;
  /** Interrupts stay pending while this thread has the CPU. */
  masksInterrupts = false;
  timeslicing: Timeslicing = "none";
  sliceLeft = 0;
  cpuTime: Nanoseconds = 0n;

  stage: "dormant" | "started" | "ended" = "dormant";
  suspended = false;
  /** Set only while it is blocked. */
  wait: Wait | undefined = undefined;
  readonly timeout: Timeout = new Timeout(() => this.wait?.resource.wake(this, "timeout"));
  /** The mutexes that it holds. */
  readonly owned: Resource[] = [];

  /** Its links in the ready queue or in a wait queue: it is never in both. */
  next: Thread = this;
  previous: Thread = this;
  ready = false;

  /** The call that it is in, or made last. */
  call = "";
  /** What that call will give, and the two ends of the promise that the thread awaits. */
  step: Step<unknown> = undefined;
  resolve: (result: unknown) => void = NOTHING;
  reject: (error: unknown) => void = NOTHING;
  readonly awaitResult = (resolve: (result: unknown) => void, reject: (error: unknown) => void): void => {
    this.resolve = resolve;
    this.reject = reject;
  };
  /** A signal handler or the like may have to run before the call returns. */
  mayBeDiverted = false;
  /** Runs just before each awaited call takes effect, and may end the thread. */
  beforeCall: (() => void) | undefined = undefined;
  /** Goes up when its code is abandoned, so that whatever that code still does is ignored. */
  life = 0;

  /** Takes an error that escapes the thread. Without it, such an error ends the application. */
  onError: ((error: unknown) => void) | undefined = undefined;
  /** Each manager's own data about the thread: see ThreadLocal. */
  readonly locals: unknown[] = [];

  constructor(id: number, name: string, priority: number, isSystem: boolean) {
    this.id = id;
    this.name = name;
    this.basePriority = this.priority = priority;
    this.isSystem = isSystem;
  }
}

/** A value that a manager keeps for each thread, made on first use. */
export class ThreadLocal<T> {
  constructor(private readonly slot: number, private readonly make: (thread: Thread) => T) {}

  of(thread: Thread): T {
    return (thread.locals[this.slot] ??= this.make(thread)) as T;
  }

  /** The value, if the thread has one yet. */
  peek(thread: Thread): T | undefined {
    return thread.locals[this.slot] as T | undefined;
  }

  set(thread: Thread, value: T | undefined): void {
    thread.locals[this.slot] = value;
  }
}
