// The board as its users hold it: `sys.board`, `machine.board`, and what a device is given.
import { BusError, formatAddress } from "../board/bus.ts";
import { ClockEvent, fromMilliseconds, isDuration } from "../board/clock.ts";
import { USER_DEVICES } from "../board/hardware.ts";
import { isVector, VECTOR_COUNT } from "../board/interrupt_controller.ts";
import { SIGBUS } from "./constants/signals.ts";
import { BootError } from "./core/configuration.ts";
import type { Core } from "./core/core.ts";
import type { Signals } from "./posix/signals.ts";
import { shown } from "./text.ts";

/** The emulated hardware. Every member is synchronous, and a bad address throws a BusError. */
export interface Board {
  /** The 32-bit, little-endian address space: memory, and devices' registers. */
  readonly memory: {
    read(address: number, length: number): Uint8Array;
    write(address: number, bytes: Uint8Array): void;
    read32(address: number): number;
    write32(address: number, value: number): void;
  };
  /** The 32 pins as the outside world has them: `drive` sets an input's level, and `read` sees any pin's. */
  readonly gpio: { read(pin: number): boolean; drive(pin: number, level: boolean): void };
  /** The interrupt lines. Vectors 16 to 63 are free for users. */
  readonly interrupts: { raise(vector: number): void };
  /** Calls `action` after `ms` of board time, not rounded to a tick. Disposing of the result cancels it. */
  schedule(ms: number, action: () => void): Disposable;
}

/** A memory-mapped peripheral of the user's own. */
export interface Device {
  /** What listings and faults call it. */
  name: string;
  /** Its first address: a multiple of 4, from 0x50000000 up to 0x5fffffff. */
  base: number;
  /** How many bytes of registers it has: a multiple of 4. */
  size: number;
  /** Answers a read of the register at `offset` from the base. */
  read32(offset: number, board: Board): number;
  /** Takes a write to the register at `offset` from the base. */
  write32(offset: number, value: number, board: Board): void;
}

export function createBoard(core: Core, signals: Signals): Board {
  const { bus, clock, gpio, interrupts } = core.hardware;
  let depth = 0;
  let lastRead = -1;

  /** A loop on a status register is a poll like any other, but a walk through memory is not. */
  function noteRead(place: number): number {
    if (place === lastRead && core.dispatcher.holder !== undefined) core.calls.notePoll();
    return lastRead = place;
  }

  /** An interrupt that an access raises is taken once the access is complete. */
  function access<A extends unknown[], R>(touch: (...args: A) => R): (...args: A) => R {
    return (...args) => {
      if (depth === 0) core.calls.noteAccess("board");
      depth++;
      try {
        return touch(...args);
      } catch (error) {
        const thread = core.interrupts.active ? undefined : core.dispatcher.holder;
        const isCaught = typeof signals.actionOf(SIGBUS).handler === "function";
        if (error instanceof BusError && depth === 1 && thread && !thread.isSystem && isCaught) {
          signals.send(SIGBUS, { thread, value: error.address });
        }
        throw error;
      } finally {
        if (--depth === 0) core.takeInterrupts();
      }
    };
  }

  return {
    memory: {
      read: access((address, length) => bus.read(noteRead(address), length)),
      read32: access((address) => bus.read32(noteRead(address))),
      write: access((address, bytes) => {
        if (!(bytes instanceof Uint8Array)) throw new TypeError(`memory.write takes a Uint8Array, not ${shown(bytes)}`);
        bus.write(address, bytes);
      }),
      write32: access((address, value) => {
        if (!Number.isInteger(value)) throw new RangeError(`a word is a whole number, not ${shown(value)}`);
        bus.write32(address, value);
      }),
    },
    gpio: { read: access((pin) => gpio.read(noteRead(pin))), drive: access((pin, level) => gpio.drive(pin, level)) },
    interrupts: {
      raise: access((vector) => {
        if (isVector(vector)) return interrupts.raise(vector);
        throw new RangeError(`a vector is a whole number from 0 to ${VECTOR_COUNT - 1}, not ${shown(vector)}`);
      }),
    },
    schedule(ms, action) {
      if (!isDuration(ms)) throw new RangeError(`a delay is a number of milliseconds from 0 up, not ${shown(ms)}`);
      if (typeof action !== "function") throw new TypeError(`schedule takes a function to call, not ${shown(action)}`);
      core.calls.noteAccess("board.schedule");
      const event = new ClockEvent(action);
      core.dispatcher.wake();
      clock.schedule(event, clock.now + fromMilliseconds(ms));
      return { [Symbol.dispose]: () => clock.cancel(event) };
    },
  };
}

export function attachDevice(core: Core, board: Board, device: Device): void {
  if (typeof device?.read32 !== "function" || typeof device.write32 !== "function" || typeof device.name !== "string") {
    throw new BootError("a device needs a name, a base, a size, and the functions read32 and write32");
  }
  const { name, base, size } = device;
  const end = USER_DEVICES.base + USER_DEVICES.size;
  if (!(base % 4 === 0 && size % 4 === 0 && size > 0 && base >= USER_DEVICES.base && base + size <= end)) {
    const range = `${formatAddress(USER_DEVICES.base)} and ${formatAddress(end - 1)}`;
    throw new BootError(
      `device ${shown(name)} must lie between ${range}, with a base and size that are multiples of 4`,
    );
  }
  const { bus } = core.hardware;
  const other = bus.regions.find((region) => base < region.base + region.size && region.base < base + size);
  if (other) throw new BootError(`device ${shown(name)} at ${formatAddress(base)} overlaps ${shown(other.name)}`);
  bus.map({
    name,
    base,
    size,
    registers: {
      read32: (offset) => device.read32(offset, board),
      write32: (offset, value) => device.write32(offset, value, board),
    },
  });
}
