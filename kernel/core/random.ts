// The seeded source of timing variation. Integer arithmetic only, so every host draws the same numbers.

const GOLDEN_RATIO = 0x9e3779b9;

export class Random {
  #state: number;

  constructor(seed: number) {
    // Scrambled, so that neighbouring seeds share no stretch of their sequences.
    this.#state = scramble(seed >>> 0) ^ scramble(Math.floor(seed / 2 ** 32) + GOLDEN_RATIO);
  }

  /** A whole number from `least` to `most`, both included. */
  between(least: bigint, most: bigint): bigint {
    this.#state = this.#state + GOLDEN_RATIO | 0;
    return least + ((most - least + 1n) * BigInt(scramble(this.#state)) >> 32n);
  }
}

/** A bijection on 32 bits in which each input bit reaches every output bit. */
function scramble(bits: number): number {
  bits = Math.imul(bits ^ bits >>> 16, 0x85ebca6b);
  bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
  return (bits ^ bits >>> 16) >>> 0;
}
