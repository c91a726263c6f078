// The region manager: segments of any size, which a task may wait for.
import { byteArray, fail, whole } from "../arguments.ts";
import { Api, type KernelObject, labelOf, type ObjectClass } from "../core/objects.ts";
import type { WaitKind } from "../core/thread.ts";
import { WaitQueue, type WaitServices } from "../core/wait_queue.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { Arena } from "./arena.ts";
import { ClassicObjects, deadlineFor, flags, orderOf, received } from "./outcome.ts";

/**
 * Regions. A segment is a view into an area, a whole number of pages long, and known again by where it starts. Each
 * call that takes an id fails with RTEMS_INVALID_ID, and each that takes a segment with RTEMS_INVALID_ADDRESS.
 * @internal
 */
export interface RegionCalls {
  /**
   * Makes a region. The page size is rounded up to a multiple of 8. Fails with RTEMS_INVALID_NAME,
   * RTEMS_INVALID_ADDRESS, RTEMS_INVALID_SIZE or RTEMS_TOO_MANY.
   */
  rtems_region_create(name: string, area: Uint8Array, pageSize: number, attributes: number): number;
  /** Finds one by name. Fails with RTEMS_INVALID_NAME. */
  rtems_region_ident(name: string): number;
  /** Adds another area. Fails with RTEMS_INVALID_ADDRESS if it overlaps one or is less than a page. */
  rtems_region_extend(id: number, area: Uint8Array): Promise<void>;
  /** Takes the first gap that fits. Fails with RTEMS_INVALID_SIZE, RTEMS_UNSATISFIED or RTEMS_TIMEOUT. */
  rtems_region_get_segment(id: number, size: number, options: number, timeout: number): Promise<Uint8Array>;
  /** Gives a segment's size. */
  rtems_region_get_segment_size(id: number, segment: Uint8Array): number;
  /** Resizes a segment in place, and gives its old size. Fails with RTEMS_UNSATISFIED or RTEMS_INVALID_SIZE. */
  rtems_region_resize_segment(id: number, segment: Uint8Array, size: number): Promise<number>;
  /** Frees a segment, and serves waiters in order until one doesn't fit. */
  rtems_region_return_segment(id: number, segment: Uint8Array): Promise<void>;
  /** Gives the number, the largest size and the total size of its gaps and of its segments. */
  rtems_region_get_information(id: number): Record<"Free" | "Used", { number: number; largest: number; total: number }>;
  /** Deletes it. Fails with RTEMS_RESOURCE_IN_USE while a segment is in use. */
  rtems_region_delete(id: number): void;
}

export const REGIONS: ObjectClass = { api: Api.CLASSIC, number: 6, noun: "region", limit: "CONFIGURE_MAXIMUM_REGIONS" };

const SEGMENT: WaitKind = { state: "SEG", what: "a segment of region" };
const ALIGNMENT = 8;

const roundUp = (size: number, unit: number): number => Math.ceil(size / unit) * unit;

export class Region implements KernelObject {
  readonly arenas: Arena[] = [];
  /** Each waiter's request is its size. */
  readonly waiters: WaitQueue;
  readonly pageSize: number;

  constructor(
    core: WaitServices,
    readonly id: number,
    public name: string,
    pageSize: number,
    readonly attributes: number,
  ) {
    this.pageSize = roundUp(whole("RTEMS_INVALID_SIZE", "the page size", pageSize) || 1, ALIGNMENT);
    this.waiters = new WaitQueue(core, SEGMENT, orderOf(attributes), this);
  }

  get segmentSizes(): number[] {
    return this.arenas.flatMap(({ segments }) => [...segments.values()]);
  }

  add(area: Uint8Array, whenTooSmall: "RTEMS_INVALID_SIZE" | "RTEMS_INVALID_ADDRESS"): this {
    byteArray("RTEMS_INVALID_ADDRESS", "the area", area);
    if (area.length < this.pageSize) fail(whenTooSmall, "the area is less than a page");
    if (this.arenas.some((arena) => arena.overlaps(area))) {
      fail("RTEMS_INVALID_ADDRESS", "the region has that area already");
    }
    this.arenas.push(new Arena(area, this.pageSize));
    this.#serveWaiters();
    return this;
  }

  /** In whole pages. */
  validSize(size: number): number {
    const largest = Math.max(...this.arenas.map(({ capacity }) => capacity));
    return roundUp(whole("RTEMS_INVALID_SIZE", "the size", size, 1, largest), this.pageSize);
  }

  allocate(size: number): Uint8Array | undefined {
    return this.arenas.values().map((arena) => arena.allocate(size)).find((segment) => segment);
  }

  sizeOf(segment: Uint8Array): number {
    const [arena, offset] = this.#locate(segment);
    return arena.segments.get(offset)!;
  }

  resize(segment: Uint8Array, size: number): void {
    const [arena, offset] = this.#locate(segment);
    if (!arena.resize(offset, size)) fail("RTEMS_UNSATISFIED", "what follows the segment is in use");
    this.#serveWaiters();
  }

  #locate(segment: Uint8Array): [Arena, number] {
    byteArray("RTEMS_INVALID_ADDRESS", "the segment", segment);
    const arena = this.arenas.find((candidate) => candidate.offsetOf(segment) !== undefined) ??
      fail("RTEMS_INVALID_ADDRESS", `that is not a segment of ${labelOf(this)} that is in use`);
    return [arena, arena.offsetOf(segment)!];
  }

  #serveWaiters(): void {
    for (let first = this.waiters.first; first !== undefined; first = this.waiters.first) {
      const segment = this.allocate(first.wait!.request as number);
      if (segment === undefined) return;
      this.waiters.wake(first, "ok", segment);
    }
  }
}

function summary(sizes: number[]): { number: number; largest: number; total: number } {
  return {
    number: sizes.length,
    largest: sizes.reduce((largest, size) => Math.max(largest, size), 0),
    total: sizes.reduce((total, size) => total + size, 0),
  };
}

export function regionDirectives({ core }: Kernel): Directives<RegionCalls> {
  const regions = new ClassicObjects<Region>(core, REGIONS);
  return {
    immediate: {
      rtems_region_create: (name, area, pageSize, attributes) =>
        regions.create(name, (id) => new Region(core, id, name, pageSize, attributes).add(area, "RTEMS_INVALID_SIZE")),
      rtems_region_ident: (name) => regions.ident(name),
      rtems_region_get_segment_size: (id, segment) => regions.find(id).sizeOf(segment),
      rtems_region_get_information(id) {
        const { arenas, segmentSizes } = regions.find(id);
        return {
          Free: summary(arenas.flatMap(({ gaps }) => gaps.map(({ size }) => size))),
          Used: summary(segmentSizes),
        };
      },
      rtems_region_delete(id) {
        const region = regions.find(id);
        if (region.segmentSizes.length > 0) fail("RTEMS_RESOURCE_IN_USE", `${labelOf(region)} has segments in use`);
        regions.remove(region);
      },
    },
    awaited: {
      rtems_region_extend: (id, area) => void regions.find(id).add(area, "RTEMS_INVALID_ADDRESS"),
      rtems_region_get_segment(id, wanted, options, timeout) {
        const region = regions.find(id);
        const size = region.validSize(wanted);
        flags("the options", options);
        return region.allocate(size) ?? region.waiters.wait(deadlineFor(options, timeout), received<Uint8Array>, size);
      },
      rtems_region_resize_segment(id, segment, size) {
        const region = regions.find(id);
        const old = region.sizeOf(segment);
        region.resize(segment, region.validSize(size));
        return old;
      },
      rtems_region_return_segment: (id, segment) => regions.find(id).resize(segment, 0),
    },
  };
}
