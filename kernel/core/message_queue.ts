// The message queue under both APIs. A message goes straight to a waiting receiver, and is copied once.
import type { KernelObject } from "./objects.ts";
import type { WaitKind } from "./thread.ts";
import { type Order, WaitQueue, type WaitServices } from "./wait_queue.ts";

export interface Message {
  readonly message: Uint8Array;
  /** The highest is received first. */
  readonly priority: number;
}

/** Goes before every other message, earlier urgent ones too. */
export const URGENT = Infinity;

export class CoreMessageQueue {
  /** Next to be received first. */
  readonly messages: Message[] = [];
  /** Each is woken with its Message. */
  readonly receivers: WaitQueue;
  /** Each has its Message as its request. */
  readonly senders: WaitQueue;

  constructor(
    core: WaitServices,
    { order, interruptible }: { order: Order; interruptible: boolean },
    object: KernelObject,
    readonly capacity: number,
    readonly maxSize: number,
  ) {
    const kind = (what: string): WaitKind => ({ state: "MSG", what, interruptible });
    this.receivers = new WaitQueue(core, kind("a message on queue"), order, object);
    this.senders = new WaitQueue(core, kind("room on queue"), order, object);
  }

  /** Gives false if the queue is full. */
  trySend(message: Message): boolean {
    const { messages, receivers } = this;
    if (receivers.first !== undefined) receivers.wake(receivers.first, "ok", message);
    else if (messages.length >= this.capacity) return false;
    else if (message.priority === URGENT) messages.unshift(message);
    else messages.splice(messages.findLastIndex(({ priority }) => priority >= message.priority) + 1, 0, message);
    return true;
  }

  /** The room that this makes goes to the first waiting sender. */
  tryReceive(): Message | undefined {
    const message = this.messages.shift();
    const sender = this.senders.first;
    if (sender !== undefined) {
      this.trySend(sender.wait!.request as Message);
      this.senders.wake(sender, "ok");
    }
    return message;
  }

  destroy(): void {
    this.receivers.wakeAll("deleted");
    this.senders.wakeAll("deleted");
  }
}
