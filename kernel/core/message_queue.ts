// The message queue under both APIs. A message goes straight to a waiting receiver, and is copied once.
import { Fifo } from "../../board/fifo.ts";
import type { KernelObject } from "./objects.ts";
import type { WaitKind } from "./thread.ts";
import { type Order, WaitQueue, type WaitServices } from "./wait_queue.ts";

export interface Message {
  readonly message: Uint8Array;
  /** From 0 to 31. The highest is received first. */
  readonly priority: number;
}

export class CoreMessageQueue {
  /** How many messages it holds. */
  length = 0;
  /** Each is woken with its Message. */
  readonly receivers: WaitQueue;
  /** Each has its Message as its request. */
  readonly senders: WaitQueue;
  /** A lane for each priority, and a bit for each lane that has a message. */
  #lanes: Fifo<Message>[] = [];
  #occupied = 0;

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

  /** Gives false if the queue is full. An urgent message goes before its equals. */
  trySend(message: Message, isUrgent = false): boolean {
    const { receivers } = this;
    if (receivers.first !== undefined) receivers.wake(receivers.first, "ok", message);
    else if (this.length >= this.capacity) return false;
    else {
      const lane = this.#lanes[message.priority] ??= new Fifo();
      if (isUrgent) lane.unshift(message);
      else lane.push(message);
      this.#occupied |= 1 << message.priority;
      this.length++;
    }
    return true;
  }

  /** The room that this makes goes to the first waiting sender. */
  tryReceive(): Message | undefined {
    if (this.length === 0) return undefined;
    const priority = 31 - Math.clz32(this.#occupied);
    const message = this.#lanes[priority].shift();
    if (this.#lanes[priority].length === 0) this.#occupied &= ~(1 << priority);
    this.length--;
    const sender = this.senders.first;
    if (sender !== undefined) {
      this.trySend(sender.wait!.request as Message);
      this.senders.wake(sender, "ok");
    }
    return message;
  }

  /** Drops the messages, and gives how many there were. */
  flush(): number {
    const { length } = this;
    this.#lanes = [];
    this.length = this.#occupied = 0;
    return length;
  }

  destroy(): void {
    this.receivers.wakeAll("deleted");
    this.senders.wakeAll("deleted");
  }
}
