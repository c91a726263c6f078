// The board's wires: gpio and irq.
import { GpioRegister, PIN_COUNT } from "../../board/gpio.ts";
import { DeviceBase } from "../../board/hardware.ts";
import { VECTOR_COUNT } from "../../board/interrupt_controller.ts";
import { printable } from "../../kernel/text.ts";
import { CommandError, type CommandSpec } from "../../shell/command.ts";
import { parseCNumber } from "../../shell/options.ts";

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

export const commands: readonly CommandSpec[] = [
  {
    name: "gpio",
    topic: "board",
    summary: "show the pins, read one, or drive an input as the outside world would",
    operands: "[PIN LEVEL]",
    completes: "none",
    details:
      "LEVEL is 0 or 1. In the table, I and O are inputs and outputs, and R, F and B the edges that interrupt: " +
      "rising, falling or both.",
    example: "gpio 3 1; gpio 3; gpio",
    async run({ sys: { board }, print, operands: [pinText, level] }) {
      const bit = (register: number, pin: number): number =>
        board.memory.read32(DeviceBase.GPIO + register) >>> pin & 1;
      if (pinText === undefined) {
        const row = (title: string, cell: (pin: number) => string | number): string =>
          title.padEnd(10) + range(PIN_COUNT).map((pin) => `${pin % 8 === 0 ? " " : ""}${cell(pin)}`).join("");
        return await print([
          "pin".padEnd(10) + range(PIN_COUNT / 8).map((group) => ` ${group * 8}`.padEnd(9)).join("").trimEnd(),
          row("level", (pin) => bit(GpioRegister.LEVEL, pin)),
          row("direction", (pin) => "IO"[bit(GpioRegister.DIRECTION, pin)]),
          row("edges", (pin) => "-RFB"[bit(GpioRegister.RISING, pin) + 2 * bit(GpioRegister.FALLING, pin)]),
        ].join("\n"));
      }
      const pin = parseCNumber("PIN", pinText, PIN_COUNT - 1);
      if (level === undefined) return await print(board.gpio.read(pin) ? "1" : "0");
      if (bit(GpioRegister.DIRECTION, pin)) throw new CommandError(`pin ${pin} is an output, which the board drives`);
      board.gpio.drive(pin, parseCNumber("LEVEL", level, 1) === 1);
    },
  },
  {
    name: "irq",
    topic: "board",
    summary: "list the interrupt vectors in use, or raise one",
    operands: "[VECTOR]",
    completes: "none",
    details: "The tick interrupts only when a timeout ends, so its count is not the number of ticks.",
    example: "irq 16; irq",
    async run({ sys, kernel, print, operands: [text] }) {
      if (text !== undefined) return await sys.rtems_interrupt_raise(parseCNumber("VECTOR", text, VECTOR_COUNT - 1));
      const rows = range(VECTOR_COUNT).flatMap((vector) => {
        const { handlers, served } = kernel.core.interrupts.entry(vector);
        const flags = [sys.rtems_interrupt_vector_is_enabled(vector), sys.rtems_interrupt_is_pending(vector)];
        if (handlers.length === 0 && served === 0 && !flags.includes(true)) return [];
        const names = handlers.map(({ info }) => printable(info)).join(", ");
        const states = flags.map((flag) => (flag ? "yes" : "no").padEnd(7)).join(" ");
        return `${String(vector).padStart(6)} ${states} ${String(served).padStart(9)} ${names}`.trimEnd();
      });
      await print(["VECTOR ENABLED PENDING     COUNT HANDLERS", ...rows].join("\n"));
    },
  },
];
