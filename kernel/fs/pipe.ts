// A bounded pipe, named or not.
// A write that nobody will read is EPIPE; no SIGPIPE is sent, since it would end the one process.
import { O_ACCMODE, O_NONBLOCK, O_RDONLY, O_WRONLY, S_IFIFO } from "../constants/files.ts";
import type { Status, Step, WaitKind } from "../core/thread.ts";
import { WaitQueue, type WaitServices } from "../core/wait_queue.ts";
import { ErrnoError } from "../errors.ts";
import { type Channel, streamAttributes } from "./node.ts";
import { OpenFile } from "./open_file.ts";

export const PIPE_CAPACITY = 65_536;
/** A write of up to this many bytes is never split. */
const PIPE_BUF = 512;

const READING: WaitKind = { state: "PIPE", what: "data in a pipe", interruptible: true };
const WRITING: WaitKind = { state: "PIPE", what: "room in a pipe", interruptible: true };
const OPENING: WaitKind = { state: "PIPE", what: "the other end of a named pipe", interruptible: true };

/** Waits on a stream's queue and then tries again. This is how every stream blocks. */
export function retryAfter<T>(queue: WaitQueue, mayBlock: boolean, retry: () => Step<T>): Step<T> {
  if (!mayBlock) throw new ErrnoError("EAGAIN");
  return queue.wait(undefined, ({ status }) => status === "ok" ? retry() : failStream(status));
}

function failStream(status: Status): never {
  throw status === "in interrupt"
    ? new ErrnoError("EPERM", "an interrupt handler may not block")
    : new ErrnoError("EINTR");
}

export class Pipe {
  readonly #openers: WaitQueue;
  readonly #readers: WaitQueue;
  readonly #writers: WaitQueue;
  /** Grows to the capacity as needed, since most pipes carry a line or two. */
  #bytes = new Uint8Array(64);
  #start = 0;
  #end = 0;
  #readingEnds = 0;
  #writingEnds = 0;

  constructor(core: WaitServices) {
    this.#openers = new WaitQueue(core, OPENING, "priority");
    this.#readers = new WaitQueue(core, READING, "priority");
    this.#writers = new WaitQueue(core, WRITING, "priority");
  }

  /** Opens an end. */
  open(flags: number): Channel {
    const reads = Number((flags & O_ACCMODE) !== O_WRONLY);
    const writes = Number((flags & O_ACCMODE) !== O_RDONLY);
    this.#readingEnds += reads;
    this.#writingEnds += writes;
    return {
      isSeekable: false,
      read: (buffer, _position, mayBlock) => this.#read(buffer, mayBlock),
      write: (bytes, _position, mayBlock) => this.#write(bytes, mayBlock),
      attributes: () => streamAttributes(S_IFIFO | 0o600),
      close: () => this.#close(reads, writes),
    };
  }

  /** Opens an end that waits for the other, unless O_NONBLOCK says not to. */
  openByName(flags: number): Channel {
    const mayBlock = (flags & O_NONBLOCK) === 0;
    if (!mayBlock && (flags & O_ACCMODE) === O_WRONLY && this.#readingEnds === 0) throw new ErrnoError("ENXIO");
    const connect = (giveUp: () => void): Step<void> => {
      if (this.#readingEnds > 0 && this.#writingEnds > 0) return void this.#openers.wakeAll("ok");
      if (!mayBlock) return;
      return this.#openers.wait(undefined, ({ status }) => {
        if (status === "ok") return;
        giveUp();
        failStream(status);
      });
    };
    return { ...this.open(flags), connect };
  }

  #read(buffer: Uint8Array, mayBlock: boolean): Step<number> {
    const count = Math.min(buffer.length, this.#end - this.#start);
    if (count === 0 && this.#writingEnds > 0) {
      return retryAfter(this.#readers, mayBlock, () => this.#read(buffer, mayBlock));
    }
    buffer.set(this.#bytes.subarray(this.#start, this.#start += count));
    if (this.#start === this.#end) this.#start = this.#end = 0;
    this.#writers.wakeAll("ok");
    return count;
  }

  /** Blocks until all is written. If a signal or the reader's going cuts it short, gives what was written by then. */
  #write(bytes: Uint8Array, mayBlock: boolean, written = 0): Step<number> {
    if (this.#readingEnds === 0) {
      if (written > 0) return written;
      throw new ErrnoError("EPIPE");
    }
    const room = PIPE_CAPACITY - (this.#end - this.#start);
    if (bytes.length > PIPE_BUF || bytes.length <= room) {
      written += this.#store(bytes.subarray(written, written + room));
    }
    if (written === bytes.length || (written > 0 && !mayBlock)) return written;
    const rest = (): Step<number> => this.#write(bytes, mayBlock, written);
    if (written === 0) return retryAfter(this.#writers, mayBlock, rest);
    return this.#writers.wait(undefined, ({ status }) => status === "ok" ? rest() : written);
  }

  #close(reads: number, writes: number): void {
    if ((this.#readingEnds -= reads) === 0) this.#writers.wakeAll("ok");
    if ((this.#writingEnds -= writes) === 0) this.#readers.wakeAll("ok");
    if (this.#readingEnds + this.#writingEnds === 0) this.#start = this.#end = 0;
  }

  #store(bytes: Uint8Array): number {
    if (this.#end + bytes.length > this.#bytes.length) {
      const unread = this.#bytes.subarray(this.#start, this.#end);
      const wanted = Math.min(PIPE_CAPACITY, 2 * (unread.length + bytes.length));
      if (wanted > this.#bytes.length) this.#bytes = new Uint8Array(wanted);
      this.#bytes.set(unread);
      this.#start = 0;
      this.#end = unread.length;
    }
    this.#bytes.set(bytes, this.#end);
    this.#end += bytes.length;
    if (bytes.length > 0) this.#readers.wakeAll("ok");
    return bytes.length;
  }
}

export function openPipe(core: WaitServices): [reader: OpenFile, writer: OpenFile] {
  const pipe = new Pipe(core);
  return [new OpenFile(pipe.open(O_RDONLY), O_RDONLY), new OpenFile(pipe.open(O_WRONLY), O_WRONLY)];
}
