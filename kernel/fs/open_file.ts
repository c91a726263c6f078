// An open file: a channel with its flags and offset, shared by every descriptor that was duplicated from it.
import {
  O_ACCMODE,
  O_APPEND,
  O_NONBLOCK,
  O_RDONLY,
  O_WRONLY,
  SEEK_CUR,
  SEEK_END,
  SEEK_SET,
} from "../constants/files.ts";
import { after, type Step } from "../core/thread.ts";
import { ErrnoError } from "../errors.ts";
import type { Channel } from "./node.ts";
import type { ExistingPlace } from "./paths.ts";

export class OpenFile {
  position = 0;
  #holders = 0;

  /** `origin` is where it was found. A pipe has none. */
  constructor(readonly channel: Channel, public flags: number, readonly origin?: ExistingPlace) {}

  /** False only for one that has just been opened. */
  get isHeld(): boolean {
    return this.#holders > 0;
  }

  /** A view with an offset of its own, for one read or write. */
  at(offset: number): OpenFile {
    const view = new OpenFile(this.channel, this.flags & ~O_APPEND);
    view.seek(offset, SEEK_SET);
    return view;
  }

  read(buffer: Uint8Array): Step<number> {
    if ((this.flags & O_ACCMODE) === O_WRONLY) throw new ErrnoError("EBADF");
    if (buffer.length === 0) return 0;
    return this.#advance(this.channel.read(buffer, this.position, (this.flags & O_NONBLOCK) === 0));
  }

  write(bytes: Uint8Array): Step<number> {
    if ((this.flags & O_ACCMODE) === O_RDONLY) throw new ErrnoError("EBADF");
    if (bytes.length === 0) return 0;
    if (this.flags & O_APPEND && this.channel.isSeekable) this.position = this.channel.attributes().size;
    return this.#advance(this.channel.write(bytes, this.position, (this.flags & O_NONBLOCK) === 0));
  }

  seek(offset: number, whence: number): number {
    if (!this.channel.isSeekable) throw new ErrnoError("ESPIPE");
    if (whence !== SEEK_SET && whence !== SEEK_CUR && whence !== SEEK_END) throw new ErrnoError("EINVAL");
    const origin = whence === SEEK_SET ? 0 : whence === SEEK_CUR ? this.position : this.channel.attributes().size;
    if (!Number.isSafeInteger(offset) || !Number.isSafeInteger(origin + offset) || origin + offset < 0) {
      throw new ErrnoError("EINVAL");
    }
    return this.position = origin + offset;
  }

  truncate(size: number): void {
    const isWritable = (this.flags & O_ACCMODE) !== O_RDONLY;
    if (!isWritable || !this.channel.truncate || !Number.isSafeInteger(size) || size < 0) {
      throw new ErrnoError("EINVAL");
    }
    this.channel.truncate(size);
  }

  /** Keeps the file open until a matching `release`. */
  hold(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders === 0) this.channel.close?.();
  }

  #advance(step: Step<number>): Step<number> {
    if (!this.channel.isSeekable) return step;
    return after(step, (count) => {
      this.position += count;
      return count;
    });
  }
}
