// The message queue manager.
import { byteArray, fail, whole } from "../arguments.ts";
import { CoreMessageQueue, type Message } from "../core/message_queue.ts";
import { Api, type KernelObject, labelOf, type ObjectClass } from "../core/objects.ts";
import type { WaitServices } from "../core/wait_queue.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { ClassicObjects, deadlineFor, flags, orderOf, received } from "./outcome.ts";

/**
 * Classic message queues. Messages are copied. Each call that takes an id fails with RTEMS_INVALID_ID.
 * @internal
 */
export interface QueueCalls {
  /** Makes a queue. Fails with RTEMS_INVALID_NAME, RTEMS_INVALID_NUMBER, RTEMS_INVALID_SIZE or RTEMS_TOO_MANY. */
  rtems_message_queue_create(name: string, count: number, maxSize: number, attributes: number): number;
  /** Puts a message last, without waiting. Fails with RTEMS_INVALID_SIZE, or RTEMS_TOO_MANY if the queue is full. */
  rtems_message_queue_send(id: number, message: Uint8Array): Promise<void>;
  /** Takes the first message. Fails with RTEMS_UNSATISFIED, RTEMS_TIMEOUT or RTEMS_OBJECT_WAS_DELETED. */
  rtems_message_queue_receive(id: number, options: number, timeout: number): Promise<Uint8Array>;
  /** Puts a message first. Fails as a send does. */
  rtems_message_queue_urgent(id: number, message: Uint8Array): Promise<void>;
  /** Gives a message to every waiter, and says how many there were. Fails with RTEMS_INVALID_SIZE. */
  rtems_message_queue_broadcast(id: number, message: Uint8Array): Promise<number>;
  /** Gives how many messages it holds. */
  rtems_message_queue_get_number_pending(id: number): number;
  /** Drops its messages, and gives how many there were. */
  rtems_message_queue_flush(id: number): number;
  /** Finds one by name. Fails with RTEMS_INVALID_NAME. */
  rtems_message_queue_ident(name: string, node: number): number;
  /** Deletes it and wakes its waiters. */
  rtems_message_queue_delete(id: number): Promise<void>;
}

export const QUEUES: ObjectClass = {
  api: Api.CLASSIC,
  number: 4,
  noun: "message queue",
  limit: "CONFIGURE_MAXIMUM_MESSAGE_QUEUES",
};

export class ClassicQueue implements KernelObject {
  readonly core: CoreMessageQueue;

  constructor(
    core: WaitServices,
    readonly id: number,
    public name: string,
    readonly attributes: number,
    count: number,
    maxSize: number,
  ) {
    whole("RTEMS_INVALID_NUMBER", "the number of messages", count, 1);
    whole("RTEMS_INVALID_SIZE", "the size of a message", maxSize, 1);
    this.core = new CoreMessageQueue(core, { order: orderOf(attributes), interruptible: false }, this, count, maxSize);
  }

  copyOf(bytes: Uint8Array): Message {
    const { length } = byteArray("RTEMS_INVALID_ADDRESS", "the message", bytes);
    if (length <= this.core.maxSize) return { message: new Uint8Array(bytes), priority: 0 };
    fail("RTEMS_INVALID_SIZE", `the message has ${length} bytes, and ${labelOf(this)} takes ${this.core.maxSize}`);
  }

  send(bytes: Uint8Array, isUrgent = false): void {
    if (!this.core.trySend(this.copyOf(bytes), isUrgent)) fail("RTEMS_TOO_MANY", `${labelOf(this)} is full`);
  }
}

export function queueDirectives({ core }: Kernel): Directives<QueueCalls> {
  const queues = new ClassicObjects<ClassicQueue>(core, QUEUES);
  return {
    immediate: {
      rtems_message_queue_create: (name, count, maxSize, attributes) =>
        queues.create(name, (id) => new ClassicQueue(core, id, name, attributes, count, maxSize)),
      rtems_message_queue_get_number_pending(id) {
        core.calls.notePoll();
        return queues.find(id).core.length;
      },
      rtems_message_queue_flush: (id) => queues.find(id).core.flush(),
      rtems_message_queue_ident: (name, node) => queues.ident(name, node),
    },
    awaited: {
      rtems_message_queue_send: (id, message) => queues.find(id).send(message),
      rtems_message_queue_urgent: (id, message) => queues.find(id).send(message, true),
      rtems_message_queue_broadcast(id, bytes) {
        const queue = queues.find(id);
        const { message } = queue.copyOf(bytes);
        const count = queue.core.receivers.length;
        for (let sent = 0; sent < count; sent++) queue.send(message);
        return count;
      },
      rtems_message_queue_receive(id, options, timeout) {
        const queue = queues.find(id).core;
        flags("the options", options);
        return queue.tryReceive()?.message ??
          queue.receivers.wait(deadlineFor(options, timeout), (wait) => received<Message>(wait).message);
      },
      rtems_message_queue_delete(id) {
        const queue = queues.find(id);
        queues.remove(queue);
        queue.core.destroy();
      },
    },
  };
}
