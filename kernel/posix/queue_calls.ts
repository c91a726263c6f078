// POSIX message queues.
import { bits, byteArray, checkOpenFlags, fail, INT32_MAX, record, whole } from "../arguments.ts";
import { O_ACCMODE, O_NONBLOCK, O_RDONLY, O_WRONLY } from "../constants/files.ts";
import { CLOCK_REALTIME, MQ_PRIO_MAX } from "../constants/posix.ts";
import { SI_MESGQ } from "../constants/signals.ts";
import { CoreMessageQueue, type Message } from "../core/message_queue.ts";
import { Api, type KernelObject, type ObjectClass, shownId } from "../core/objects.ts";
import type { Step } from "../core/thread.ts";
import type { Deadline } from "../core/timeouts.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { NamedObjects } from "./named_objects.ts";
import { type Notification, type SigEvent, toNotification } from "./notification.ts";
import { deadlineAt, received } from "./outcome.ts";
import type { Timespec } from "./timespec.ts";

/** How a POSIX message queue stands. */
export interface MqAttr {
  /** The descriptor's O_NONBLOCK, or 0. */
  mq_flags: number;
  /** How many messages it can hold. */
  mq_maxmsg: number;
  /** The most bytes in a message. */
  mq_msgsize: number;
  /** How many messages it holds. */
  mq_curmsgs: number;
}

/**
 * POSIX message queues. The most important waiter goes first. Each call that takes a descriptor fails with EBADF.
 * @internal
 */
export interface PosixQueueCalls {
  /**
   * Opens or, with O_CREAT, makes a queue: by default of 10 messages of 16 bytes. Fails with ENOENT, EEXIST, EINVAL,
   * ENAMETOOLONG, or ENFILE at the limit.
   */
  mq_open(name: string, flags: number, mode?: number, attributes?: { mq_maxmsg: number; mq_msgsize: number }): number;
  /** Sends a copy of a message, waiting for room. Fails with EMSGSIZE, EINVAL, EAGAIN or EINTR. */
  mq_send(queue: number, message: Uint8Array, priority: number): Promise<void>;
  /** Takes the oldest message of the highest priority, waiting for one. Fails with EAGAIN or EINTR. */
  mq_receive(queue: number): Promise<{ message: Uint8Array; priority: number }>;
  /** Like `mq_send`, until a date. Fails with ETIMEDOUT too. */
  mq_timedsend(queue: number, message: Uint8Array, priority: number, deadline: Timespec): Promise<void>;
  /** Like `mq_receive`, until a date. Fails with ETIMEDOUT too. */
  mq_timedreceive(queue: number, deadline: Timespec): Promise<{ message: Uint8Array; priority: number }>;
  /** Asks to be told, once, when the empty queue gets a message that nobody waits for; null cancels. Fails with EBUSY. */
  mq_notify(queue: number, event: SigEvent | null): void;
  /** Tells how a queue stands. */
  mq_getattr(queue: number): MqAttr;
  /** Sets or clears the descriptor's O_NONBLOCK, and tells how it stood. */
  mq_setattr(queue: number, attributes: { mq_flags: number }): MqAttr;
  /** Closes a descriptor. */
  mq_close(queue: number): void;
  /** Removes a name. Those who have the queue open keep it. Fails with ENOENT or ENAMETOOLONG. */
  mq_unlink(name: string): void;
}

interface Queue extends KernelObject {
  readonly core: CoreMessageQueue;
  notification?: Notification & { readonly descriptor: Descriptor };
}

interface Descriptor extends KernelObject {
  readonly queue: Queue;
  flags: number;
}

const DESCRIPTORS: ObjectClass = { api: Api.POSIX, number: 3, noun: "message queue descriptor" };
export const QUEUES: ObjectClass = {
  api: Api.POSIX,
  number: 4,
  noun: "POSIX message queue",
  limit: "CONFIGURE_MAXIMUM_POSIX_MESSAGE_QUEUES",
};
const DEFAULT_SIZES = { mq_maxmsg: 10, mq_msgsize: 16 };

function attributesOf({ flags, queue: { core } }: Descriptor): MqAttr {
  return { mq_flags: flags & O_NONBLOCK, mq_maxmsg: core.capacity, mq_msgsize: core.maxSize, mq_curmsgs: core.length };
}

/** POSIX looks at the deadline only if there is something to wait for. */
function deadlineOf({ flags }: Descriptor, why: string, time?: () => Timespec): Deadline | undefined {
  return flags & O_NONBLOCK ? fail("EAGAIN", why) : time && deadlineAt(CLOCK_REALTIME, time());
}

export function posixQueueDirectives({ core, signals }: Kernel): Directives<PosixQueueCalls> {
  const descriptors = core.objects.table<Descriptor>(DESCRIPTORS);
  const names = new NamedObjects(core.objects.table<Queue>(QUEUES), "ENFILE", (queue) => queue.core.destroy());

  function find(id: number, barredMode?: number): Descriptor {
    const descriptor = descriptors.get(id) ?? fail("EBADF", `${shownId(id)} is not an open message queue`);
    if ((descriptor.flags & O_ACCMODE) !== barredMode) return descriptor;
    fail("EBADF", `the queue was opened only for ${barredMode === O_RDONLY ? "receiving" : "sending"}`);
  }

  function send(id: number, bytes: Uint8Array, priority: number, time?: () => Timespec): Step<void> {
    const descriptor = find(id, O_RDONLY);
    const { queue } = descriptor;
    const { maxSize, senders } = queue.core;
    whole("EINVAL", "the priority", priority, 0, MQ_PRIO_MAX - 1);
    if (byteArray("EINVAL", "the message", bytes).length > maxSize) {
      fail("EMSGSIZE", `the message has ${bytes.length} bytes, and the queue takes ${maxSize}`);
    }
    const message = { message: new Uint8Array(bytes), priority };
    if (!queue.core.trySend(message)) {
      return senders.wait(deadlineOf(descriptor, "the queue is full", time), received<void>, message);
    }
    if (queue.core.length !== 1 || queue.notification === undefined) return;
    const { signo, value } = queue.notification;
    queue.notification = undefined;
    if (signo !== undefined) signals.send(signo, { code: SI_MESGQ, value, onGone: () => {} });
  }

  function receive(id: number, time?: () => Timespec): Step<Message> {
    const descriptor = find(id, O_WRONLY);
    const queue = descriptor.queue.core;
    return queue.tryReceive() ??
      queue.receivers.wait(deadlineOf(descriptor, "the queue is empty", time), received<Message>);
  }

  return {
    immediate: {
      mq_open(name, flags, _mode, attributes) {
        checkOpenFlags(flags);
        const queue = names.open(name, flags, (identity) => {
          const { mq_maxmsg, mq_msgsize } = record("EINVAL", "the attributes", attributes ?? DEFAULT_SIZES);
          whole("EINVAL", "mq_maxmsg", mq_maxmsg, 1, INT32_MAX);
          whole("EINVAL", "mq_msgsize", mq_msgsize, 1, INT32_MAX);
          const rules = { order: "priority", interruptible: true } as const;
          return { ...identity, core: new CoreMessageQueue(core, rules, identity, mq_maxmsg, mq_msgsize) };
        });
        const descriptor = descriptors.add((id) => ({ id, name, queue, flags: flags & (O_ACCMODE | O_NONBLOCK) }));
        if (descriptor) return descriptor.id;
        names.close(queue);
        fail("EMFILE", descriptors.shortage);
      },
      mq_notify(id, event) {
        const descriptor = find(id);
        if (event !== null && descriptor.queue.notification) fail("EBUSY", "a notification has been asked for already");
        descriptor.queue.notification = event === null ? undefined : { ...toNotification(event), descriptor };
      },
      mq_getattr(id) {
        core.calls.notePoll();
        return attributesOf(find(id));
      },
      mq_setattr(id, attributes) {
        const descriptor = find(id);
        const old = attributesOf(descriptor);
        const flags = bits("EINVAL", "mq_flags", record("EINVAL", "the attributes", attributes).mq_flags);
        descriptor.flags = descriptor.flags & O_ACCMODE | flags & O_NONBLOCK;
        return old;
      },
      mq_close(id) {
        const descriptor = find(id);
        const { queue } = descriptor;
        if (queue.notification?.descriptor === descriptor) queue.notification = undefined;
        descriptors.remove(descriptor);
        names.close(queue);
      },
      mq_unlink: (name) => names.unlink(name),
    },
    awaited: {
      mq_send: (id, message, priority) => send(id, message, priority),
      mq_timedsend: (id, message, priority, deadline) => send(id, message, priority, () => deadline),
      mq_receive: (id) => receive(id),
      mq_timedreceive: (id, deadline) => receive(id, () => deadline),
    },
  };
}
