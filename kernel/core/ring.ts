// The circular list of threads that both the ready queue and the wait queues are made of.
// A ring is known by its first thread, and each function gives the new first.
import type { Thread } from "./thread.ts";

export function linkBefore(successor: Thread, thread: Thread): void {
  thread.next = successor;
  thread.previous = successor.previous;
  successor.previous.next = thread;
  successor.previous = thread;
}

export function append(first: Thread | undefined, thread: Thread): Thread {
  if (first === undefined) return thread.next = thread.previous = thread;
  linkBefore(first, thread);
  return first;
}

export function unlink(first: Thread, thread: Thread): Thread | undefined {
  if (thread.next === thread) return undefined;
  thread.previous.next = thread.next;
  thread.next.previous = thread.previous;
  return first === thread ? thread.next : first;
}
