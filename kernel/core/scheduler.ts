// Decides who should run: the most important ready thread, first come among equals. The dispatcher acts on it.
import { append, unlink } from "./ring.ts";
import { NO_PRIORITY, type Thread, type Timeslicing } from "./thread.ts";

/** Where a thread goes among its new equals when its priority changes. */
export type Place = "first" | "last";

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

export class Scheduler {
  /** The thread that has the CPU, or had it when the present interrupt came. It stays in the ready queue. */
  executing: Thread;
  /** The thread that should have the CPU. */
  heir: Thread;
  /** A ring for each priority, a bit for each ring that has a thread, and a bit for each word that has one of those. */
  readonly #rings = new Array<Thread | undefined>(NO_PRIORITY).fill(undefined);
  readonly #occupied = new Int32Array(NO_PRIORITY / 32);
  #occupiedWords = 0;
  #sliceIsOver = false;

  constructor(readonly idle: Thread, readonly ticksPerSlice: number) {
    this.executing = this.heir = idle;
  }

  /** Puts a thread in the ready queue or takes it out, to match its state. */
  review(thread: Thread): void {
    const ready = thread.stage === "started" && thread.wait === undefined && !thread.suspended;
    if (ready === thread.ready) return;
    thread.ready = ready;
    if (ready) {
      this.#enqueue(thread, "last");
      if (thread.priority < this.heir.priority && this.heir.preemptible) this.heir = thread;
    } else {
      this.#dequeue(thread);
      if (thread === this.heir) this.heir = this.#mostImportant();
    }
  }

  /** Sends a ready thread behind its equals. It gives way even if it is not preemptible. */
  yield(thread: Thread): void {
    this.requeue(thread);
    if (thread === this.heir) this.heir = this.#mostImportant();
  }

  /** Sends a ready thread behind its equals, as a change of priority would. */
  requeue(thread: Thread): void {
    if (!thread.ready) return;
    this.#dequeue(thread);
    this.#enqueue(thread, "last");
    this.#reconsider();
  }

  setTimeslicing(thread: Thread, timeslicing: Timeslicing): void {
    thread.timeslicing = timeslicing;
    thread.sliceLeft = this.ticksPerSlice;
  }

  setPreemptible(thread: Thread, preemptible: boolean): void {
    thread.preemptible = preemptible;
    this.#reconsider();
  }

  setBasePriority(thread: Thread, priority: number, place: Place = "last"): void {
    thread.basePriority = priority;
    this.updatePriority(thread, place);
  }

  /** Works out a thread's priority from its own and what its mutexes lend, and passes a change down the chain. */
  updatePriority(thread: Thread, place: Place): void {
    for (let next: Thread | undefined = thread; next !== undefined; next = next.wait?.resource.owner) {
      let priority = next.basePriority;
      for (const resource of next.owned) priority = Math.min(priority, resource.lentPriority);
      if (priority === next.priority) break;
      if (next.ready) this.#dequeue(next);
      next.priority = priority;
      if (next.ready) this.#enqueue(next, place);
      next.wait?.resource.reorder(next);
    }
    this.#reconsider();
  }

  /** Gives the CPU to the heir. */
  switchToHeir(): void {
    const heir = this.executing = this.heir;
    if (heir.timeslicing === "fresh") heir.sliceLeft = this.ticksPerSlice;
  }

  /** The ticks that the executing thread may run before an equal must get a turn, if any must. */
  get ticksUntilTurn(): number | undefined {
    const thread = this.executing;
    return this.isSliced && thread.next !== thread ? thread.sliceLeft : undefined;
  }

  get isSliced(): boolean {
    const thread = this.executing;
    return thread.timeslicing !== "none" && thread.preemptible && thread.ready;
  }

  /** Takes ticks from the executing thread's slice. With no equal ready, they may span many slices. */
  useSlice(ticks: number): void {
    const thread = this.executing;
    const beyond = ticks - thread.sliceLeft;
    thread.sliceLeft = beyond < 0 ? -beyond : this.ticksPerSlice - beyond % this.ticksPerSlice;
    if (beyond >= 0) this.#sliceIsOver = beyond % this.ticksPerSlice === 0 || thread.next !== thread;
  }

  get sliceIsOver(): boolean {
    return this.#sliceIsOver;
  }

  /** As on RTEMS, this comes after the tick's timeouts, so an equal that they woke goes first. */
  endSlice(): void {
    this.#sliceIsOver = false;
    this.yield(this.executing);
  }

  #reconsider(): void {
    if (this.heir.preemptible) this.heir = this.#mostImportant();
  }

  #mostImportant(): Thread {
    if (this.#occupiedWords === 0) return this.idle;
    const word = lowestBit(this.#occupiedWords);
    return this.#rings[word * 32 + lowestBit(this.#occupied[word])]!;
  }

  #enqueue(thread: Thread, place: Place): void {
    const { priority } = thread;
    const first = append(this.#rings[priority], thread);
    this.#rings[priority] = place === "first" ? thread : first;
    this.#occupied[priority >> 5] |= 1 << (priority & 31);
    this.#occupiedWords |= 1 << (priority >> 5);
  }

  #dequeue(thread: Thread): void {
    const { priority } = thread;
    const first = this.#rings[priority] = unlink(this.#rings[priority]!, thread);
    if (first === undefined && (this.#occupied[priority >> 5] &= ~(1 << (priority & 31))) === 0) {
      this.#occupiedWords &= ~(1 << (priority >> 5));
    }
  }
}
