// unhex: lays the data of one input after another into an image.
import { formatAddress } from "../bus.ts";
import { HexError, located } from "./hex_error.ts";
import { Image, type Piece } from "./image.ts";
import { CHUNK_BYTES, HexReader, type Source } from "./reader.ts";
import type { Run } from "./reading.ts";
import type { Store } from "./store.ts";

/** Where bytes go in the output. */
export interface Placement {
  /** The address of the output's first byte. "auto" is the lowest that has data. */
  readonly base: number | "auto";
  /** Whether addresses are ignored, and each byte follows the one before. The base is then 0. */
  readonly isLinear: boolean;
  /** The output is at least this long, and holes within this length are FF. */
  readonly filled: number;
}

/** Scattered records are read in small steps: thousands of runs that wait to be placed would make the heap grow. */
const FEW_RUNS = 16;
const SMALL_STEP_BYTES = 4096;

export class Unpacker {
  readonly image: Image;
  #hasWarnedOfOverlap = false;

  constructor(
    private readonly placement: Placement,
    private readonly warn: (message: string) => void,
    openStore?: () => Promise<Store | undefined>,
  ) {
    this.image = new Image(placement.base === "auto" ? undefined : placement.base, openStore);
  }

  /** The address of the output's first byte. */
  get base(): number {
    const { base } = this.placement;
    return base !== "auto" ? base : this.image.ranges.end > 0 ? this.image.ranges.lowest : 0;
  }

  /** The length of the output. */
  get size(): number {
    return Math.max(this.placement.filled, this.image.ranges.end - this.base);
  }

  /** Whether the image has moved to a store, and lies there exactly as the output should. */
  get isStoreTheOutput(): boolean {
    return this.image.origin === this.base && this.placement.filled === 0;
  }

  pieces(): AsyncGenerator<Piece> {
    return this.image.pieces(this.base, this.placement.filled);
  }

  /** Reads a whole input, and gives its entry address if it has one. `inspect` sees each run before it is placed. */
  async add({ name, chunks }: Source, inspect?: (run: Run) => void): Promise<number | undefined> {
    const { base } = this.placement;
    const runs: Run[] = [];
    const reader = new HexReader(name, {
      warning: this.warn,
      data(run) {
        if (base !== "auto" && run.address < base) {
          const cause = `the data at ${formatAddress(run.address)} lies below the base, ${formatAddress(base)}`;
          throw new HexError(name, run.line, cause);
        }
        inspect?.(run);
        runs.push(run);
      },
    });
    let step = SMALL_STEP_BYTES;
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length;) {
        reader.push(chunk.subarray(at, at += step));
        step = runs.length > FEW_RUNS ? SMALL_STEP_BYTES : Math.min(2 * step, CHUNK_BYTES);
        await this.#place(name, runs.splice(0));
      }
    }
    reader.end();
    await this.#place(name, runs);
    await this.image.flush();
    return reader.entry;
  }

  async #place(name: string, runs: readonly Run[]): Promise<void> {
    const { image, placement: { isLinear } } = this;
    for (const { address, bytes } of runs) {
      const mayOverlap = !isLinear && !this.#hasWarnedOfOverlap && address < image.ranges.end;
      const change = mayOverlap ? await image.firstChange(address, bytes) : undefined;
      if (change !== undefined) {
        this.#hasWarnedOfOverlap = true;
        const cause = `data overlaps and differs, first at address ${formatAddress(change)}; the later bytes win`;
        this.warn(located(name, undefined, cause));
      }
      await image.write(isLinear ? image.ranges.end : address, bytes);
    }
  }
}
