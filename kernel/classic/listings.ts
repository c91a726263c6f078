// Read-only pictures of the Classic objects, for the shell's listings.
import { CoreMutex } from "../core/mutex.ts";
import type { KernelObject } from "../core/objects.ts";
import type { ThreadSnapshot } from "../core/snapshot.ts";
import type { Kernel } from "../kernel.ts";
import { type Partition, PARTITIONS } from "./partition_calls.ts";
import { type ClassicQueue, QUEUES } from "./queue_calls.ts";
import { type Region, REGIONS } from "./region_calls.ts";
import { type ClassicSemaphore, SEMAPHORES } from "./semaphore_calls.ts";
import { createTaskStates } from "./task_state.ts";

type Listed<Facts extends string> = Readonly<KernelObject & Record<"attributes" | Facts, number>>;
export type AreaSnapshot = Listed<"start" | "length" | "unit" | "used">;

export function listThreads(kernel: Kernel): (ThreadSnapshot & { readonly modes: number; readonly events: number })[] {
  const states = kernel.use(createTaskStates);
  return kernel.core.snapshot().map((snapshot) => {
    const thread = kernel.core.threads.find(snapshot.id)!;
    return { ...snapshot, modes: states.modesOf(thread), events: states.of(thread).events };
  });
}

export function listSemaphores({ core }: Kernel): Listed<"ceiling" | "count" | "holder">[] {
  return core.objects.table<ClassicSemaphore>(SEMAPHORES).all().map(({ id, name, attributes, queue }) => ({
    id,
    name,
    attributes,
    ceiling: queue instanceof CoreMutex ? queue.ceiling : 0,
    count: queue instanceof CoreMutex ? Number(queue.owner === undefined) : queue.count,
    holder: queue.owner?.id ?? 0,
  }));
}

export function listQueues({ core }: Kernel): Listed<"pending" | "capacity" | "maxSize">[] {
  return core.objects.table<ClassicQueue>(QUEUES).all().map((
    { id, name, attributes, core: { length, capacity, maxSize } },
  ) => (
    { id, name, attributes, pending: length, capacity, maxSize }
  ));
}

export function listPartitions({ core }: Kernel): AreaSnapshot[] {
  return core.objects.table<Partition>(PARTITIONS).all().map(({ id, name, attributes, area, bufferSize, inUse }) => (
    { id, name, attributes, start: area.byteOffset, length: area.length, unit: bufferSize, used: inUse.size }
  ));
}

export function listRegions({ core }: Kernel): AreaSnapshot[] {
  return core.objects.table<Region>(REGIONS).all().map(({ id, name, attributes, arenas, pageSize, segmentSizes }) => ({
    id,
    name,
    attributes,
    start: arenas[0].area.byteOffset,
    length: arenas.reduce((total, { area }) => total + area.length, 0),
    unit: pageSize,
    used: segmentSizes.length,
  }));
}
