// The console's serial port. It takes no board time, and its receive queue never overflows.
import type { Registers } from "./bus.ts";
import { Fifo } from "./fifo.ts";

export const UartRegister = { DATA: 0x00, STATUS: 0x04, CONTROL: 0x08 } as const;
export const UartStatus = { RECEIVED: 1, CAN_TRANSMIT: 2 } as const;
export const UartControl = { RECEIVE_INTERRUPT: 1 } as const;

export class Uart implements Registers {
  /** The far end of the cable: called with each byte that is transmitted. */
  onTransmit: (byte: number) => void = () => {};
  readonly #interrupt: () => void;
  readonly #received = new Fifo<Uint8Array>();
  #taken = 0;
  #control = 0;

  constructor(interrupt: () => void) {
    this.#interrupt = interrupt;
  }

  /** Bytes arrive from the far end. */
  receive(bytes: Uint8Array): void {
    if (bytes.length > 0) this.#received.push(new Uint8Array(bytes));
    this.#requestIfDue();
  }

  read32(offset: number): number {
    if (offset === UartRegister.DATA) return this.#take();
    if (offset === UartRegister.CONTROL) return this.#control;
    if (offset !== UartRegister.STATUS) return 0;
    return UartStatus.CAN_TRANSMIT | (this.#received.length > 0 ? UartStatus.RECEIVED : 0);
  }

  write32(offset: number, value: number): void {
    if (offset === UartRegister.DATA) this.onTransmit(value & 0xff);
    else if (offset === UartRegister.CONTROL) {
      this.#control = value & UartControl.RECEIVE_INTERRUPT;
      this.#requestIfDue();
    }
  }

  #requestIfDue(): void {
    if (this.#control !== 0 && this.#received.length > 0) this.#interrupt();
  }

  #take(): number {
    const chunk = this.#received.first;
    if (chunk === undefined) return 0;
    const byte = chunk[this.#taken++];
    if (this.#taken === chunk.length) {
      this.#received.shift();
      this.#taken = 0;
    }
    return byte;
  }
}
