// The partition manager: buffers of one size.
import { Fifo } from "../../board/fifo.ts";
import { byteArray, fail, whole } from "../arguments.ts";
import { RTEMS_PARTITION_ALIGNMENT } from "../constants/classic.ts";
import { Api, type KernelObject, labelOf, type ObjectClass } from "../core/objects.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { ClassicObjects, flags } from "./outcome.ts";

/**
 * Partitions. A buffer is a view into `area`, known again by where it starts. Each call that takes an id fails with
 * RTEMS_INVALID_ID.
 * @internal
 */
export interface PartitionCalls {
  /**
   * Divides an area into buffers, whose size is a multiple of 4 from 8 up. Fails with RTEMS_INVALID_NAME,
   * RTEMS_INVALID_SIZE, RTEMS_INVALID_ADDRESS or RTEMS_TOO_MANY.
   */
  rtems_partition_create(name: string, area: Uint8Array, bufferSize: number, attributes: number): number;
  /** Finds one by name. Fails with RTEMS_INVALID_NAME. */
  rtems_partition_ident(name: string, node: number): number;
  /** Takes the buffer that has been free longest. Fails with RTEMS_UNSATISFIED. */
  rtems_partition_get_buffer(id: number): Uint8Array;
  /** Frees a buffer. Fails with RTEMS_INVALID_ADDRESS unless it is one in use. */
  rtems_partition_return_buffer(id: number, buffer: Uint8Array): void;
  /** Deletes it. Fails with RTEMS_RESOURCE_IN_USE while a buffer is in use. */
  rtems_partition_delete(id: number): void;
}

export const PARTITIONS: ObjectClass = {
  api: Api.CLASSIC,
  number: 5,
  noun: "partition",
  limit: "CONFIGURE_MAXIMUM_PARTITIONS",
};

/** On RTEMS a free buffer holds two pointers. */
const SMALLEST_BUFFER = 8;

export class Partition implements KernelObject {
  /** Offsets into the area. Buffers that have never been used come before those that were returned. */
  readonly inUse: Set<number> = new Set();
  readonly #returned = new Fifo<number>();
  #unusedFrom = 0;

  constructor(
    readonly id: number,
    public name: string,
    readonly area: Uint8Array,
    readonly bufferSize: number,
    readonly attributes: number,
  ) {
    const { length, byteOffset } = byteArray("RTEMS_INVALID_ADDRESS", "the area", area);
    whole("RTEMS_INVALID_SIZE", "the buffer size", bufferSize, SMALLEST_BUFFER, length);
    if (bufferSize % RTEMS_PARTITION_ALIGNMENT !== 0) {
      fail("RTEMS_INVALID_SIZE", "the buffer size must be a multiple of 4");
    }
    if (byteOffset % RTEMS_PARTITION_ALIGNMENT !== 0) {
      fail("RTEMS_INVALID_ADDRESS", "the area must start at a multiple of 4");
    }
    flags("the attributes", attributes);
  }

  take(): Uint8Array {
    const hasUnused = this.#unusedFrom + this.bufferSize <= this.area.length;
    const offset = hasUnused ? this.#unusedFrom : this.#returned.shift();
    if (offset === undefined) fail("RTEMS_UNSATISFIED", `every buffer of ${labelOf(this)} is in use`);
    if (hasUnused) this.#unusedFrom += this.bufferSize;
    this.inUse.add(offset);
    return this.area.subarray(offset, offset + this.bufferSize);
  }

  giveBack(buffer: Uint8Array): void {
    const offset = byteArray("RTEMS_INVALID_ADDRESS", "the buffer", buffer).byteOffset - this.area.byteOffset;
    if (buffer.buffer !== this.area.buffer || !this.inUse.delete(offset)) {
      fail("RTEMS_INVALID_ADDRESS", `that is not a buffer of ${labelOf(this)} that is in use`);
    }
    this.#returned.push(offset);
  }
}

export function partitionDirectives({ core }: Kernel): Directives<PartitionCalls> {
  const partitions = new ClassicObjects<Partition>(core, PARTITIONS);
  return {
    awaited: {},
    immediate: {
      rtems_partition_create: (name, area, bufferSize, attributes) =>
        partitions.create(name, (id) => new Partition(id, name, area, bufferSize, attributes)),
      rtems_partition_ident: (name, node) => partitions.ident(name, node),
      rtems_partition_get_buffer: (id) => partitions.find(id).take(),
      rtems_partition_return_buffer: (id, buffer) => partitions.find(id).giveBack(buffer),
      rtems_partition_delete(id) {
        const partition = partitions.find(id);
        if (partition.inUse.size > 0) fail("RTEMS_RESOURCE_IN_USE", `${labelOf(partition)} has buffers in use`);
        partitions.remove(partition);
      },
    },
  };
}
