// The 32-bit address space: sends each access to memory or to a device's registers, or faults.
import { SparseMemory } from "./memory.ts";

/** A device as its driver sees it: 32-bit registers at offsets from its base. */
export interface Registers {
  read32(offset: number): number;
  write32(offset: number, value: number): void;
}

/** A named range of addresses. Without registers it is memory. */
export interface Region {
  readonly name: string;
  readonly base: number;
  readonly size: number;
  readonly registers?: Registers;
}

export const ADDRESS_SPACE = 2 ** 32;

const MEMORIES: readonly Region[] = [
  { name: "flash", base: 0x00000000, size: 0x20000000 },
  { name: "RAM", base: 0x20000000, size: 0x20000000 },
  { name: "external memory", base: 0x60000000, size: 0x60000000 },
];

/** An address as it is written in messages: `0x20000000`. */
export function formatAddress(address: number): string {
  return `0x${address.toString(16).padStart(8, "0")}`;
}

/** An access to an address where nothing answers, or one that a device's registers can't take. */
export class BusError extends Error {
  /** The first address that could not be reached. */
  readonly address: number;

  /** Made by the board; users only catch it. */
  constructor(address: number, cause: string) {
    super(`bus fault at ${formatAddress(address)}: ${cause}`);
    this.name = "BusError";
    this.address = address;
  }
}

/** The part of an access that falls in one region. */
interface Span {
  readonly region: Region;
  readonly address: number;
  readonly length: number;
}

/** Little-endian. An access is checked whole before any of it is made. */
export class Bus {
  readonly #regions: Region[] = [...MEMORIES];
  readonly #memory = new SparseMemory();

  /** Everything that is mapped, by address. */
  get regions(): readonly Region[] {
    return this.#regions.toSorted((a, b) => a.base - b.base);
  }

  map(region: Region): void {
    this.#regions.push(region);
  }

  read32(address: number): number {
    const [{ region }] = this.#spans(address, 4);
    if (region.registers) return region.registers.read32(address - region.base) >>> 0;
    return new DataView(this.read(address, 4).buffer).getUint32(0, true);
  }

  write32(address: number, value: number): void {
    const bytes = new Uint8Array(4);
    new DataView(bytes.buffer).setUint32(0, value, true);
    this.write(address, bytes);
  }

  read(start: number, length: number): Uint8Array {
    const spans = this.#spans(start, length);
    const bytes = new Uint8Array(length);
    for (const { region: { base, registers }, address, length } of spans) {
      const part = bytes.subarray(address - start, address - start + length);
      if (!registers) this.#memory.read(address, part);
      else eachWord(part, (view, at) => view.setUint32(at, registers.read32(address - base + at), true));
    }
    return bytes;
  }

  write(start: number, bytes: Uint8Array): void {
    for (const { region: { base, registers }, address, length } of this.#spans(start, bytes.length)) {
      const part = bytes.subarray(address - start, address - start + length);
      if (registers) eachWord(part, (view, at) => registers.write32(address - base + at, view.getUint32(at, true)));
      else this.#memory.write(address, part);
    }
  }

  /** Throws the fault that an access to this range would, and touches nothing. */
  check(address: number, length: number): void {
    this.#spans(address, length);
  }

  #spans(start: number, length: number): Span[] {
    if (!Number.isInteger(start) || start < 0 || start >= ADDRESS_SPACE) {
      throw new RangeError(`an address is a whole number from 0 to 0xffffffff, not ${String(start)}`);
    }
    if (!Number.isInteger(length) || length < 0) {
      throw new RangeError(`a length is a whole number of bytes, not ${String(length)}`);
    }
    const spans: Span[] = [];
    for (let address = start; address < start + length;) {
      const region = this.#regions.find(({ base, size }) => address >= base && address < base + size);
      if (!region) throw new BusError(address, "nothing is mapped there");
      const end = Math.min(start + length, region.base + region.size);
      if (region.registers && (address % 4 !== 0 || end % 4 !== 0)) {
        throw new BusError(address, `the registers of ${region.name} take only whole, aligned 32-bit words`);
      }
      spans.push({ region, address, length: end - address });
      address = end;
    }
    return spans;
  }
}

function eachWord(bytes: Uint8Array, visit: (view: DataView, offset: number) => void): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let offset = 0; offset < bytes.length; offset += 4) visit(view, offset);
}
