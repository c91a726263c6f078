// The bytes that hex files put at each address. A small image is held in memory, and a large one moves to a file.
import { ADDRESS_SPACE } from "../bus.ts";
import { PAGE_SIZE, SparseMemory } from "../memory.ts";
import { Ranges } from "./ranges.ts";
import { CHUNK_BYTES } from "./reader.ts";
import { BufferedStore, type Store } from "./store.ts";

/** Some of the output. */
export interface Piece {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** Past this much memory, an image moves to a store if it can have one. */
const MOST_HELD_BYTES = 4 * 1024 * 1024;

export class Image {
  readonly ranges: Ranges = new Ranges();
  /** Empty once the image has moved. */
  readonly memory: SparseMemory = new SparseMemory();
  /** The address that lies at the start of the store, once there is one. */
  origin: number | undefined;
  #store: BufferedStore | undefined;

  /** With a `base`, no address is lower. */
  constructor(private readonly base: number | undefined, private openStore?: () => Promise<Store | undefined>) {}

  async write(address: number, bytes: Uint8Array): Promise<void> {
    this.ranges.add(address, address + bytes.length);
    if (this.#store) return await this.#inStore("write", address, bytes);
    this.memory.write(address, bytes);
    if (this.openStore && this.memory.pageCount * PAGE_SIZE > MOST_HELD_BYTES) await this.#move(this.openStore);
  }

  /** Brings the store up to date. */
  async flush(): Promise<void> {
    await this.#store?.flush();
  }

  /** The first address at which these bytes would change what has been written. */
  async firstChange(address: number, bytes: Uint8Array): Promise<number | undefined> {
    const parts = this.ranges.within(address, address + bytes.length);
    if (parts.length === 0) return undefined;
    const old = new Uint8Array(bytes.length);
    await this.#read(address, old);
    for (const [start, end] of parts) {
      for (let at = start - address; at < end - address; at++) if (old[at] !== bytes[at]) return address + at;
    }
    return undefined;
  }

  /**
   * The image from `base` on, in ascending pieces that are each valid until the next. Holes in the first `filled`
   * bytes are FF, and what lies between pieces is zero.
   */
  async *pieces(base: number, filled: number): AsyncGenerator<Piece> {
    const buffer = new Uint8Array(CHUNK_BYTES);
    const fillEnd = base + filled;
    for (let address = base; address < fillEnd; address += CHUNK_BYTES) {
      const bytes = buffer.subarray(0, fillEnd - address);
      const parts = this.ranges.within(address, address + bytes.length);
      if (parts.length > 0) await this.#read(address, bytes);
      let holeStart = 0;
      for (const [start, end] of parts) {
        bytes.fill(0xff, holeStart, start - address);
        holeStart = end - address;
      }
      yield { offset: address - base, bytes: bytes.fill(0xff, holeStart) };
    }
    for (const [start, end] of this.ranges.all(PAGE_SIZE)) {
      for (let address = Math.max(start, fillEnd); address < end; address += CHUNK_BYTES) {
        const bytes = buffer.subarray(0, end - address);
        await this.#read(address, bytes);
        yield { offset: address - base, bytes };
      }
    }
  }

  async #read(address: number, into: Uint8Array): Promise<void> {
    if (this.#store) await this.#inStore("read", address, into);
    else this.memory.read(address, into);
  }

  /** The store is laid out as the output will most likely be, so that it can serve as the output. */
  async #move(openStore: () => Promise<Store | undefined>): Promise<void> {
    this.openStore = undefined;
    const store = await openStore();
    if (store === undefined) return;
    const origin = this.base ?? this.ranges.lowest;
    for await (const { offset, bytes } of this.pieces(origin, 0)) await store.write(offset, bytes);
    this.origin = origin;
    this.#store = new BufferedStore(store);
    this.memory.clearFrom(0);
  }

  /** Addresses below the origin wrap round to the far end of the store. */
  #inStore(access: keyof Store, address: number, bytes: Uint8Array): Promise<void> {
    const store = this.#store!;
    const offset = address - this.origin!;
    if (offset >= 0) return store[access](offset, bytes);
    if (bytes.length <= -offset) return store[access](offset + ADDRESS_SPACE, bytes);
    return store[access](offset + ADDRESS_SPACE, bytes.subarray(0, -offset))
      .then(() => store[access](0, bytes.subarray(-offset)));
  }
}
