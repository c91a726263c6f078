// Thirty-two pins, a bit of each register for each. Any change of a pin's level can interrupt.
import type { Registers } from "./bus.ts";

export const PIN_COUNT = 32;
export const GpioRegister = {
  LEVEL: 0x00,
  OUTPUT: 0x04,
  DIRECTION: 0x08,
  RISING: 0x0c,
  FALLING: 0x10,
  EDGES: 0x14,
} as const;

export class Gpio implements Registers {
  readonly #interrupt: () => void;
  #driven = 0;
  #output = 0;
  #direction = 0;
  #rising = 0;
  #falling = 0;
  #edges = 0;

  constructor(interrupt: () => void) {
    this.#interrupt = interrupt;
  }

  /** An output shows what the board writes, and an input what the world drives. */
  get #levels(): number {
    return (this.#output & this.#direction) | (this.#driven & ~this.#direction);
  }

  read(pin: number): boolean {
    return (this.#levels & bitOf(pin)) !== 0;
  }

  /** Sets the level that the outside world puts on a pin. */
  drive(pin: number, level: boolean): void {
    const before = this.#levels;
    this.#driven = level ? this.#driven | bitOf(pin) : this.#driven & ~bitOf(pin);
    this.#latchEdges(before);
  }

  read32(offset: number): number {
    const registers = [this.#levels, this.#output, this.#direction, this.#rising, this.#falling, this.#edges];
    return (registers[offset / 4] ?? 0) >>> 0;
  }

  write32(offset: number, value: number): void {
    const before = this.#levels;
    if (offset === GpioRegister.OUTPUT) this.#output = value;
    else if (offset === GpioRegister.DIRECTION) this.#direction = value;
    else if (offset === GpioRegister.RISING) this.#rising = value;
    else if (offset === GpioRegister.FALLING) this.#falling = value;
    else if (offset === GpioRegister.EDGES) this.#edges &= ~value;
    this.#latchEdges(before);
  }

  #latchEdges(before: number): void {
    const after = this.#levels;
    const edges = (after & ~before & this.#rising) | (before & ~after & this.#falling);
    this.#edges |= edges;
    if (edges !== 0) this.#interrupt();
  }
}

function bitOf(pin: number): number {
  if (Number.isInteger(pin) && pin >= 0 && pin < PIN_COUNT) return 1 << pin;
  throw new RangeError(`a GPIO pin is a whole number from 0 to ${PIN_COUNT - 1}, not ${String(pin)}`);
}
