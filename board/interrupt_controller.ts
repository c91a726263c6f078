// Sixty-four interrupt lines. A request stays pending until it is claimed; the lowest vector is claimed first.
import type { Registers } from "./bus.ts";

export const VECTOR_COUNT = 64;
/** The lines of the board's own devices. Those from FIRST_USER up are free. */
export const Vector = { TIMER: 0, UART: 1, GPIO: 2, FIRST_USER: 16 } as const;
/** What CLAIM reads when nothing is pending. */
export const NO_VECTOR = 0xff;

export const InterruptRegister = {
  PENDING_LOW: 0x00,
  PENDING_HIGH: 0x04,
  ENABLED_LOW: 0x08,
  ENABLED_HIGH: 0x0c,
  RAISE: 0x10,
  CLEAR: 0x14,
  ENABLE: 0x18,
  DISABLE: 0x1c,
  CLAIM: 0x20,
} as const;

export function isVector(vector: number): boolean {
  return Number.isInteger(vector) && vector >= 0 && vector < VECTOR_COUNT;
}

export class InterruptController implements Registers {
  /** The wire to the CPU: called when an enabled vector becomes pending. */
  onRequest: () => void = () => {};
  readonly #pending = new Int32Array(2);
  readonly #enabled = new Int32Array(2);

  raise(vector: number): void {
    this.write32(InterruptRegister.RAISE, vector);
  }

  read32(offset: number): number {
    if (offset === InterruptRegister.CLAIM) return this.#claim();
    if (offset <= InterruptRegister.PENDING_HIGH) return this.#pending[offset >> 2] >>> 0;
    if (offset <= InterruptRegister.ENABLED_HIGH) return this.#enabled[(offset >> 2) & 1] >>> 0;
    return 0;
  }

  write32(offset: number, vector: number): void {
    if (vector >= VECTOR_COUNT) return;
    const word = vector >> 5;
    const bit = 1 << (vector & 31);
    if (offset === InterruptRegister.RAISE) this.#pending[word] |= bit;
    else if (offset === InterruptRegister.CLEAR) this.#pending[word] &= ~bit;
    else if (offset === InterruptRegister.ENABLE) this.#enabled[word] |= bit;
    else if (offset === InterruptRegister.DISABLE) this.#enabled[word] &= ~bit;
    if (this.#pending[word] & this.#enabled[word] & bit) this.onRequest();
  }

  #claim(): number {
    for (let word = 0; word < 2; word++) {
      const waiting = this.#pending[word] & this.#enabled[word];
      if (waiting === 0) continue;
      const bit = waiting & -waiting;
      this.#pending[word] &= ~bit;
      return word * 32 + 31 - Math.clz32(bit);
    }
    return NO_VECTOR;
  }
}
