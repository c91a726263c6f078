// The board: its devices, wired to one clock, one bus and one interrupt controller.
import { Bus } from "./bus.ts";
import { Clock, type Nanoseconds } from "./clock.ts";
import { Gpio } from "./gpio.ts";
import { InterruptController, Vector } from "./interrupt_controller.ts";
import { Rtc } from "./rtc.ts";
import { TickTimer } from "./tick_timer.ts";
import { Uart } from "./uart.ts";

/** Where each of the board's own devices has its registers. */
export const DeviceBase = {
  UART: 0x40000000,
  TIMER: 0x40001000,
  RTC: 0x40002000,
  INTERRUPTS: 0x40003000,
  GPIO: 0x40004000,
} as const;
const DEVICE_SIZE = 0x100;

/** The addresses that are kept for users' devices. */
export const USER_DEVICES = { base: 0x50000000, size: 0x10000000 } as const;

export class Hardware {
  readonly clock: Clock = new Clock();
  readonly bus: Bus = new Bus();
  readonly interrupts: InterruptController = new InterruptController();
  readonly uart: Uart = new Uart(() => this.interrupts.raise(Vector.UART));
  readonly gpio: Gpio = new Gpio(() => this.interrupts.raise(Vector.GPIO));
  readonly timer: TickTimer;
  readonly rtc: Rtc;

  /** `date` is what the RTC shows at power-on, counted from 1970. */
  constructor(tickPeriod: Nanoseconds, date: Nanoseconds) {
    this.timer = new TickTimer(this.clock, tickPeriod, () => this.interrupts.raise(Vector.TIMER));
    this.rtc = new Rtc(this.clock, date);
    const size = DEVICE_SIZE;
    this.bus.map({ name: "UART", base: DeviceBase.UART, size, registers: this.uart });
    this.bus.map({ name: "tick timer", base: DeviceBase.TIMER, size, registers: this.timer });
    this.bus.map({ name: "RTC", base: DeviceBase.RTC, size, registers: this.rtc });
    this.bus.map({ name: "interrupt controller", base: DeviceBase.INTERRUPTS, size, registers: this.interrupts });
    this.bus.map({ name: "GPIO", base: DeviceBase.GPIO, size, registers: this.gpio });
  }
}
