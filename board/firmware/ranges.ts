// A set of addresses, kept as ranges. They are filed by zone, so that adding stays cheap in any order.

/** From `start` up to, and without, `end`. */
export type Range = readonly [start: number, end: number];

const ZONE_SIZE = 0x10000;

export class Ranges {
  lowest = Infinity;
  /** Just past the highest address. */
  end = 0;
  /** Each zone's starts and ends by turns, in ascending order. */
  readonly #zones = new Map<number, number[]>();

  add(start: number, end: number): void {
    this.lowest = Math.min(this.lowest, start);
    this.end = Math.max(this.end, end);
    for (let zone = Math.floor(start / ZONE_SIZE); zone * ZONE_SIZE < end; zone++) {
      const from = Math.max(start, zone * ZONE_SIZE);
      const to = Math.min(end, (zone + 1) * ZONE_SIZE);
      const edges = this.#zones.get(zone);
      if (edges === undefined) {
        this.#zones.set(zone, [from, to]);
        continue;
      }
      // An odd count of edges below an address puts it inside a range, which the new one then joins.
      const first = countBelow(edges, from);
      const last = countBelow(edges, to + 1);
      if (last % 2 === 0) edges.splice(last, 0, to);
      if (first % 2 === 0) edges.splice(first, last - first, from);
      else edges.splice(first, last - first);
    }
  }

  /** The parts of the set that lie in a range, in order. Parts may touch. */
  within(start: number, end: number): Range[] {
    const parts: Range[] = [];
    for (let zone = Math.floor(start / ZONE_SIZE); zone * ZONE_SIZE < end; zone++) {
      const edges = this.#zones.get(zone) ?? [];
      for (let at = countBelow(edges, start + 1) & ~1; at < edges.length && edges[at] < end; at += 2) {
        parts.push([Math.max(start, edges[at]), Math.min(end, edges[at + 1])]);
      }
    }
    return parts;
  }

  /** The whole set in order, with holes of up to `bridged` addresses taken as part of it. */
  *all(bridged = 0): Generator<Range> {
    let start = this.lowest;
    let end = start;
    for (const zone of [...this.#zones.keys()].sort((a, b) => a - b)) {
      const edges = this.#zones.get(zone)!;
      for (let at = 0; at < edges.length; at += 2) {
        if (edges[at] > end + bridged) {
          yield [start, end];
          start = edges[at];
        }
        end = edges[at + 1];
      }
    }
    if (end > start) yield [start, end];
  }
}

function countBelow(sorted: readonly number[], value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = low + high >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
