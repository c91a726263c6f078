// The background jobs of one shell or subshell: their numbers, their statuses, and waiting for them.
import type { Core } from "../kernel/core/core.ts";
import type { Step, WaitKind } from "../kernel/core/thread.ts";
import { WaitQueue } from "../kernel/core/wait_queue.ts";
import { isSignal, signalText } from "../kernel/posix/signal_names.ts";
import { printable } from "../kernel/text.ts";
import { CommandError } from "./command.ts";
import { MOST_TASKS } from "./errors.ts";
import type { Task } from "./task.ts";

const JOB: WaitKind = { state: "JOIN", what: "a job", interruptible: true };

export interface Job {
  readonly number: number;
  readonly id: number;
  readonly text: string;
  readonly task: Task;
  /** Set when it has ended. */
  status?: number;
}

export class Jobs {
  /** `$!`. */
  lastId: number | undefined;
  /** The jobs that `jobs` shows, by number, oldest first. */
  readonly #listed = new Map<number, Job>();
  /** The jobs that `wait` has yet to ask about. Their ids are not used again meanwhile. */
  readonly #known = new Map<number, Job>();
  #highest = 0;
  #running = 0;
  #waiters: WaitQueue | undefined;

  /** A subshell sees its parent's jobs until it has some of its own, so that `jobs | cat` works. */
  constructor(private readonly core: Core, private readonly parent?: Jobs) {
    this.lastId = parent?.lastId;
  }

  get listed(): Job[] {
    return [...this.#visible.values()];
  }

  get #visible(): ReadonlyMap<number, Job> {
    return this.#listed.size > 0 || this.parent === undefined ? this.#listed : this.parent.#visible;
  }

  add(task: Task, text: string): Job {
    while (this.#highest > 0 && !this.#listed.has(this.#highest)) this.#highest--;
    const job = { number: ++this.#highest, id: task.thread.id, text, task };
    this.#listed.set(job.number, job);
    this.#known.set(this.lastId = job.id, job);
    this.#running++;
    if (this.#known.size > 2 * MOST_TASKS) this.forgetEnded(MOST_TASKS);
    return job;
  }

  /** Says whether anyone can still ask about the job. */
  end(job: Job, status: number): boolean {
    job.status = status;
    this.#running--;
    for (const thread of this.#waiters?.waiters ?? []) {
      const awaited = thread.wait!.request;
      if (awaited === job || this.#running === 0) this.#waiters!.wake(thread, "ok");
    }
    return this.#known.has(job.id);
  }

  /** Takes an ended job out of the listing, once it has been reported. */
  unlist(job: Job): void {
    if (this.#listed.get(job.number) === job) this.#listed.delete(job.number);
  }

  /** Forgets ended jobs, oldest first, until no more than `keep` jobs are known. */
  forgetEnded(keep = 0): void {
    for (const job of this.#known.values()) {
      if (job.status === undefined || this.#known.size <= keep) continue;
      this.unlist(job);
      this.#known.delete(job.id);
      this.core.threads.forget(job.task.thread);
    }
  }

  /** Its shell has ended. The jobs that are running go on. */
  close(): void {
    this.forgetEnded();
    this.#known.clear();
  }

  /** One of this shell's own jobs. */
  byId(id: number): Job | undefined {
    return this.#known.get(id);
  }

  /** Finds %N, %%, %+, %-, %START or %?PART. */
  find(target: string): Job {
    const name = target.slice(1);
    const matches = /^\d+$/.test(name)
      ? [this.#visible.get(Number(name))]
      : /^[-+%]?$/.test(name)
      ? [this.listed.at(name === "-" ? -2 : -1)]
      : this.listed.filter(({ text }) => name[0] === "?" ? text.includes(name.slice(1)) : text.startsWith(name));
    if (matches.length > 1) throw new CommandError(`${printable(target)}: more than one job matches`);
    if (matches[0] === undefined) throw new CommandError(`${printable(target)}: no such job`);
    return matches[0];
  }

  /** Waits for a job, or with none for all. Gives false if `givesUp` says so first. */
  wait(job: Job | undefined, givesUp: () => boolean): Step<boolean> {
    if (job ? job.status !== undefined : this.#running === 0) return true;
    if (givesUp()) return false;
    return (this.#waiters ??= new WaitQueue(this.core, JOB)).wait(undefined, () => this.wait(job, givesUp), job);
  }
}

/** Such as "Running", "Done" or "Terminated". */
export function stateOf({ status, task }: Job): string {
  const signo = (task.stopping?.status ?? 0) - 128;
  if (isSignal(signo)) return signalText(signo);
  if (status === undefined) return task.thread.suspended ? "Stopped" : "Running";
  return status === 0 ? "Done" : `Done(${status})`;
}

/** A job's text on one line. */
export function titleOf({ text }: Job): string {
  return printable(text.replace(/\s+/g, " "));
}
