// A temperature sensor from end to end: the device, its interrupt, its driver and a shell command.
//   rtsh --app examples/sensor.ts -c 'temp; temp; irq'
import {
  type Board,
  type Command,
  type Device,
  O_RDONLY,
  RTEMS_INTERRUPT_UNIQUE,
  RTEMS_SIMPLE_BINARY_SEMAPHORE,
  RTEMS_WAIT,
  type System,
} from "rtsh";

const BASE = 0x50000000;
const VECTOR = 16;
/** Writing to START begins a conversion. When it ends, RESULT holds tenths of a degree and the sensor interrupts. */
const [START, RESULT] = [0, 4];
const CONVERSION_MS = 2.5;

/** A function, so that each machine can have a sensor of its own. */
export function sensor(): Device {
  let tenths = 210;
  return {
    name: "temperature sensor",
    base: BASE,
    size: 8,
    read32: (offset) => offset === RESULT ? tenths : 0,
    write32(offset: number, _value: number, board: Board) {
      if (offset !== START) return;
      board.schedule(CONVERSION_MS, () => {
        tenths += 5;
        board.interrupts.raise(VECTOR);
      });
    },
  };
}

export const devices = [sensor()];

export async function Init(sys: System) {
  const converted = sys.rtems_semaphore_create("TEMP", 0, RTEMS_SIMPLE_BINARY_SEMAPHORE, 0);
  sys.rtems_interrupt_handler_install(
    VECTOR,
    "sensor",
    RTEMS_INTERRUPT_UNIQUE,
    () => sys.rtems_semaphore_release(converted),
  );
  await sys.rtems_io_register_driver(0, {
    initialization_entry: (major) => sys.rtems_io_register_name("/dev/temp", major, 0),
    async read_entry(_major, _minor, request) {
      // One reading for each open, and then the end of the file.
      if (request.offset > 0) return;
      sys.board.memory.write32(BASE + START, 1);
      await sys.rtems_semaphore_obtain(converted, RTEMS_WAIT, 10);
      const text = `${(sys.board.memory.read32(BASE + RESULT) / 10).toFixed(1)}\n`;
      request.bytes_moved = new TextEncoder().encodeInto(text, request.buffer).written;
    },
  });
}

export const commands: Command[] = [{
  name: "temp",
  summary: "read the temperature",
  async run({ sys, stdout }) {
    const buffer = new Uint8Array(16);
    const fd = await sys.open("/dev/temp", O_RDONLY);
    try {
      const text = new TextDecoder().decode(buffer.subarray(0, await sys.read(fd, buffer)));
      await stdout.write(`${text.trim()} °C\n`);
    } finally {
      await sys.close(fd);
    }
  },
}];
