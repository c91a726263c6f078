// First-fit allocation of whole pages within one of a region's areas. The books are kept outside the area.

interface Gap {
  offset: number;
  size: number;
}

export class Arena {
  /** The size of each segment in use, by its offset. */
  readonly segments: Map<number, number> = new Map();
  /** In order of offset, and never touching each other. */
  readonly gaps: Gap[];
  readonly capacity: number;

  constructor(readonly area: Uint8Array, pageSize: number) {
    this.capacity = area.length - area.length % pageSize;
    this.gaps = [{ offset: 0, size: this.capacity }];
  }

  overlaps({ buffer, byteOffset, length }: Uint8Array): boolean {
    const { area } = this;
    return buffer === area.buffer && byteOffset < area.byteOffset + area.length &&
      area.byteOffset < byteOffset + length;
  }

  /** Where a view starts, if it starts a segment in use. */
  offsetOf(view: Uint8Array): number | undefined {
    const offset = view.byteOffset - this.area.byteOffset;
    return view.buffer === this.area.buffer && this.segments.has(offset) ? offset : undefined;
  }

  allocate(size: number): Uint8Array | undefined {
    const gap = this.gaps.find((candidate) => candidate.size >= size);
    if (gap === undefined) return undefined;
    const { offset } = gap;
    this.#shrink(gap, size);
    this.segments.set(offset, size);
    return this.area.subarray(offset, offset + size);
  }

  /** Grows or shrinks a segment in place; to 0 frees it. Gives false if what follows it is in the way. */
  resize(offset: number, size: number): boolean {
    const old = this.segments.get(offset)!;
    if (size > old) {
      const gap = this.gaps.at(this.#gapsBefore(offset));
      if (gap?.offset !== offset + old || gap.size < size - old) return false;
      this.#shrink(gap, size - old);
    } else if (size < old) this.#free({ offset: offset + size, size: old - size });
    if (size === 0) this.segments.delete(offset);
    else this.segments.set(offset, size);
    return true;
  }

  #gapsBefore(offset: number): number {
    let [low, high] = [0, this.gaps.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.gaps[middle].offset < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #shrink(gap: Gap, by: number): void {
    gap.offset += by;
    gap.size -= by;
    if (gap.size === 0) this.gaps.splice(this.gaps.indexOf(gap), 1);
  }

  #free(gap: Gap): void {
    const { gaps } = this;
    const index = this.#gapsBefore(gap.offset);
    gaps.splice(index, 0, gap);
    for (const at of [index, index - 1]) {
      const [left, right] = [gaps[at], gaps[at + 1]];
      if (left && right && left.offset + left.size === right.offset) left.size += gaps.splice(at + 1, 1)[0].size;
    }
  }
}
