// The console driver: /dev/console, over the UART's registers and its receive interrupt.
// Input is kept as it came and is cooked only when read, so what is typed ahead suits whoever reads it.
import type { Registers } from "../../board/bus.ts";
import { Vector } from "../../board/interrupt_controller.ts";
import { UartControl, UartRegister, UartStatus } from "../../board/uart.ts";
import type { Core } from "../core/core.ts";
import type { Step, WaitKind } from "../core/thread.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import { encodeText } from "../text.ts";
import type { Channel } from "./node.ts";
import { retryAfter } from "./pipe.ts";

export const CONSOLE_PATH = "/dev/console";

/** What is at the far end of the cable. */
export interface Screen {
  readonly columns: number;
  readonly rows: number;
  /** Whether it obeys escape sequences. */
  readonly isAnsi: boolean;
  readonly hasColour: boolean;
}

const INPUT: WaitKind = { state: "TTY", what: "console input", interruptible: true };
const [CTRL_C, CTRL_D, BACKSPACE, NEWLINE, RETURN, CTRL_U, DELETE] = [0x03, 0x04, 0x08, 0x0a, 0x0d, 0x15, 0x7f];
const RUB_OUT = encodeText("\b \b");

export class Console {
  screen: Screen = { columns: 80, rows: 24, isAnsi: false, hasColour: false };
  /** Called for Ctrl-C while input is not raw. Without it, Ctrl-C is an ordinary byte. */
  onBreak: (() => void) | undefined;
  readonly #uart: Registers;
  readonly #readers: WaitQueue;
  #isRaw = false;
  #typed: number[] = [];
  /** The line being cooked, and whether it is complete. */
  #line: number[] = [];
  #lineIsDone = false;
  #afterReturn = false;

  constructor(core: Core) {
    this.#uart = core.hardware.uart;
    this.#readers = new WaitQueue(core, INPUT, "priority");
    core.interrupts.install(Vector.UART, { info: "console", run: () => this.#receive() });
    this.#uart.write32(UartRegister.CONTROL, UartControl.RECEIVE_INTERRUPT);
  }

  get hasReader(): boolean {
    return this.#readers.length > 0;
  }

  /** Raw input is read a byte at a time with no echo. Otherwise it is echoed, and read a line at a time. */
  setRaw(isRaw: boolean): void {
    this.#isRaw = isRaw;
    this.#checkForBreak();
  }

  resize(screen: Screen): void {
    this.screen = screen;
  }

  open(): Omit<Channel, "attributes"> {
    return {
      isSeekable: false,
      terminalPath: CONSOLE_PATH,
      read: (buffer, _position, mayBlock) => this.read(buffer, mayBlock),
      write: (bytes) => this.write(bytes),
    };
  }

  write(bytes: Uint8Array): number {
    for (const byte of bytes) this.#uart.write32(UartRegister.DATA, byte);
    return bytes.length;
  }

  read(buffer: Uint8Array, mayBlock: boolean): Step<number> {
    if (!this.#isRaw) this.#cook();
    if (this.#isRaw ? this.#typed.length === 0 : !this.#lineIsDone) {
      return retryAfter(this.#readers, mayBlock, () => this.read(buffer, mayBlock));
    }
    const bytes = (this.#isRaw ? this.#typed : this.#line).splice(0, buffer.length);
    if (this.#line.length === 0) this.#lineIsDone = false;
    buffer.set(bytes);
    return bytes.length;
  }

  #receive(): void {
    while (this.#uart.read32(UartRegister.STATUS) & UartStatus.RECEIVED) {
      const byte = this.#uart.read32(UartRegister.DATA);
      // Enter is CR from a terminal, LF from a script and CR LF from telnet.
      if (byte !== NEWLINE || !this.#afterReturn) this.#typed.push(byte === RETURN ? NEWLINE : byte);
      this.#afterReturn = byte === RETURN;
    }
    this.#checkForBreak();
    if (this.#typed.length > 0) this.#readers.wakeAll("ok");
  }

  #checkForBreak(): void {
    const at = this.#isRaw || !this.onBreak ? -1 : this.#typed.indexOf(CTRL_C);
    if (at < 0) return;
    this.#typed = this.#typed.slice(at + 1);
    this.#line = [];
    this.#lineIsDone = false;
    this.onBreak!();
  }

  #cook(): void {
    let taken = 0;
    while (!this.#lineIsDone && taken < this.#typed.length) {
      const byte = this.#typed[taken++];
      if (byte === BACKSPACE || byte === DELETE) this.#rubOut();
      else if (byte === CTRL_U) { while (this.#line.length > 0) this.#rubOut(); }
      else if (byte !== CTRL_D) {
        this.#line.push(byte);
        this.#uart.write32(UartRegister.DATA, byte);
      }
      this.#lineIsDone = byte === NEWLINE || byte === CTRL_D;
    }
    this.#typed.splice(0, taken);
  }

  #rubOut(): void {
    if (this.#line.length === 0) return;
    while (this.#line.length > 0 && (this.#line.pop()! & 0xc0) === 0x80);
    this.write(RUB_OUT);
  }
}
