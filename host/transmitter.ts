// The host's end of the UART's transmit wire. It gathers single bytes into chunks that are worth a system call.
import type { Uart } from "../board/uart.ts";

const CHUNK_SIZE = 65_536;

export class Transmitter implements Disposable {
  readonly #chunk = new Uint8Array(CHUNK_SIZE);
  readonly #before: Uart["onTransmit"];
  #length = 0;
  #turn: ReturnType<typeof setImmediate> | undefined;

  /** `deliver` must copy what it keeps. */
  constructor(private readonly uart: Uart, private readonly deliver: (bytes: Uint8Array) => void) {
    this.#before = uart.onTransmit;
    uart.onTransmit = (byte) => {
      // By the event loop's next turn, an entry that was erased for this output has been drawn again: no flicker.
      this.#turn ??= setImmediate(() => this.flush());
      this.#chunk[this.#length++] = byte;
      if (this.#length === CHUNK_SIZE) this.flush();
    };
  }

  flush(): void {
    const length = this.#length;
    this.#turn = void clearImmediate(this.#turn);
    this.#length = 0;
    if (length > 0) this.deliver(this.#chunk.subarray(0, length));
  }

  [Symbol.dispose](): void {
    this.uart.onTransmit = this.#before;
    this.flush();
  }
}
