// load: reads and checks a whole hex file, and only then writes it to memory, in one step.
import { type Bus, BusError, formatAddress } from "../../board/bus.ts";
import { HexError } from "../../board/firmware/hex_error.ts";
import { CHUNK_BYTES } from "../../board/firmware/reader.ts";
import type { Run } from "../../board/firmware/reading.ts";
import { Summary } from "../../board/firmware/summary.ts";
import { Unpacker } from "../../board/firmware/unpacker.ts";
import { PAGE_SIZE } from "../../board/memory.ts";
import { printable } from "../../kernel/text.ts";
import { inputName, sourceAt } from "./inputs.ts";
import { Reporter } from "./reporter.ts";
import type { Workplace } from "./workplace.ts";

/** The most memory that one file may fill, counted in whole pages. */
const LARGEST_LOAD_BYTES = 256 * 1024 * 1024;

/** Gives a line that says what was loaded. */
export async function loadInto(bus: Bus, workplace: Workplace, path: string): Promise<string> {
  const name = inputName(path);
  const reporter = new Reporter("load", workplace);
  const unpacker = new Unpacker({ base: 0, isLinear: false, filled: 0 }, reporter.warn);
  const { memory, ranges } = unpacker.image;
  const summary = new Summary();
  const devices = bus.regions.filter(({ registers }) => registers);

  function inspect(run: Run): void {
    const { address, bytes: { length }, line } = run;
    const device = devices.find(({ base, size }) => address < base + size && base < address + length);
    if (device) {
      const where = formatAddress(Math.max(address, device.base));
      throw new HexError(name, line, `${where} is not memory but a device register (${printable(device.name)})`);
    }
    if (memory.pageCount * PAGE_SIZE > LARGEST_LOAD_BYTES) {
      throw new HexError(name, line, `the file fills more than ${LARGEST_LOAD_BYTES / 2 ** 20} MiB of memory`);
    }
    try {
      bus.check(address, length);
    } catch (error) {
      throw error instanceof BusError ? new HexError(name, line, error.message) : error;
    }
    summary.add(run);
  }

  const entry = await reporter.during(() => unpacker.add(sourceAt(workplace.sys, path, reporter), inspect));
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (const [start, end] of ranges.all()) {
    for (let address = start; address < end; address += CHUNK_BYTES) {
      const bytes = buffer.subarray(0, end - address);
      memory.read(address, bytes);
      bus.write(address, bytes);
    }
  }
  return `${name}: ${summary.describe(entry)}`;
}
