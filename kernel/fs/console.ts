// The console driver: /dev/console, over the UART's registers and its receive interrupt.
// Input is kept as it came and is cooked only when read, so what is typed ahead suits whoever reads it.
import type { Registers } from "../../board/bus.ts";
import { ClockEvent } from "../../board/clock.ts";
import { Vector } from "../../board/interrupt_controller.ts";
import { UartControl, UartRegister, UartStatus } from "../../board/uart.ts";
import type { Core } from "../core/core.ts";
import type { Step, WaitKind } from "../core/thread.ts";
import type { Deadline } from "../core/timeouts.ts";
import { WaitQueue } from "../core/wait_queue.ts";
import { ErrnoError } from "../errors.ts";
import { encodeText } from "../text.ts";
import { CookedLine } from "./cooked_line.ts";
import type { Channel } from "./node.ts";
import { retryAfter } from "./pipe.ts";

export const CONSOLE_PATH = "/dev/console";
/** No more than this many bytes of an unfinished line of output are remembered. */
export const LONGEST_OPEN_LINE = 4096;

/** What is at the far end of the cable. */
export interface Screen {
  readonly columns: number;
  readonly rows: number;
  /** Whether it obeys escape sequences. */
  readonly isAnsi: boolean;
  readonly hasColour: boolean;
}

/** A line editor, which keeps its line below all other output. */
export interface Overlay {
  /** Other output is about to be sent. */
  hide(): void;
  /** The output of this instant is over. */
  restore(): void;
  resized(): void;
  /** Someone new is at the far end, with an empty screen. */
  reconnected(): void;
}

const INPUT: WaitKind = { state: "TTY", what: "console input", interruptible: true };
const CTRL_C = "\x03";
const NEWLINE = 0x0a;

export class Console {
  screen: Screen = { columns: 80, rows: 24, isAnsi: false, hasColour: false };
  /** Called for Ctrl-C while input is not raw. Without it, Ctrl-C is an ordinary byte. */
  onBreak: (() => void) | undefined;
  overlay: Overlay | undefined;
  /** Whether anyone has ever tried to read. */
  hasBeenRead = false;
  /** How many Ctrl-C have come since anyone last tried to read. */
  unheardBreaks = 0;
  /** What has been written since the last newline. */
  readonly openLine: number[] = [];
  readonly #core: Core;
  readonly #uart: Registers;
  readonly #readers: WaitQueue;
  readonly #line = new CookedLine();
  /** Set for the present instant, these two come once the threads have done all that takes no time. */
  readonly #breakCheck = new ClockEvent(() => this.#takeBreak());
  readonly #outputEnd = new ClockEvent(() => this.overlay?.restore());
  #isRaw = false;
  /** The input that nobody has read, with a character for each byte. */
  #typed = "";
  /** Spares each read a search through all that is typed ahead. */
  #mayHoldBreak = false;
  #afterReturn = false;

  constructor(core: Core) {
    this.#core = core;
    this.#uart = core.hardware.uart;
    this.#readers = new WaitQueue(core, INPUT, "priority");
    core.interrupts.install(Vector.UART, { info: "console", run: () => this.#receive() });
    this.#uart.write32(UartRegister.CONTROL, UartControl.RECEIVE_INTERRUPT);
  }

  get hasReader(): boolean {
    return this.#readers.length > 0;
  }

  /** How many bytes have come that nobody has read. */
  get typedAhead(): number {
    return this.#typed.length;
  }

  /** Raw input is read as it comes, with no echo. Otherwise it is echoed, and read a line at a time. */
  setRaw(isRaw: boolean): void {
    this.#isRaw = isRaw;
    if (isRaw) this.#typed = this.#line.take().map((byte) => String.fromCharCode(byte)).join("") + this.#typed;
    this.#checkForBreakSoon();
  }

  resize(screen: Screen): void {
    this.screen = screen;
    this.overlay?.resized();
  }

  /** The cable now leads to someone else, who must not inherit a half-typed line. */
  reconnect(): void {
    this.#dropUnfinished(this.#typed.length);
    this.#afterReturn = false;
    this.openLine.length = 0;
    this.overlay?.reconnected();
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
    if (this.overlay !== undefined) {
      this.overlay.hide();
      this.#soon(this.#outputEnd);
    }
    const lineStart = bytes.lastIndexOf(NEWLINE) + 1;
    if (lineStart > 0) this.openLine.length = 0;
    this.openLine.push(...bytes.subarray(lineStart, lineStart + LONGEST_OPEN_LINE - this.openLine.length));
    this.transmit(bytes);
    return bytes.length;
  }

  /** Writes a message on a line of its own. */
  announce(line: string): void {
    this.endLine();
    this.write(encodeText(`${line}\n`));
  }

  endLine(): void {
    if (this.openLine.length > 0) this.write(Uint8Array.of(NEWLINE));
  }

  /** Sends what the overlay draws, which doesn't count as output. */
  transmit(bytes: Uint8Array): void {
    for (const byte of bytes) this.#uart.write32(UartRegister.DATA, byte);
  }

  /** Even a raw read stops after a newline, since what follows may be meant for the next reader. */
  read(buffer: Uint8Array, mayBlock: boolean): Step<number> {
    if (!this.#hasInput()) return retryAfter(this.#readers, mayBlock, () => this.read(buffer, mayBlock));
    const bytes = this.#isRaw ? this.#takeRaw(buffer.length) : this.#line.take(buffer.length);
    buffer.set(bytes);
    return bytes.length;
  }

  /** Gives true once a read would not block, or false at the deadline. A caught signal makes it fail with EINTR. */
  waitForInput(deadline: Deadline | undefined): Step<boolean> {
    return this.#hasInput() || this.#readers.wait(deadline, ({ status }) => {
      if (status === "interrupted") throw new ErrnoError("EINTR");
      return status === "ok" && this.waitForInput(deadline);
    });
  }

  #hasInput(): boolean {
    this.hasBeenRead = true;
    this.unheardBreaks = 0;
    if (this.#isRaw) return this.#typed !== "";
    let taken = 0;
    while (!this.#line.isDone && taken < this.#typed.length && !(this.onBreak && this.#typed[taken] === CTRL_C)) {
      this.#line.type(this.#typed.charCodeAt(taken++));
    }
    this.#typed = this.#typed.slice(taken);
    if (this.#line.echo.length > 0) this.write(new Uint8Array(this.#line.echo.splice(0)));
    if (taken > 0) this.#checkForBreakSoon();
    return this.#line.isDone;
  }

  #takeRaw(most: number): number[] {
    const waiting = this.#typed.slice(0, most);
    const taken = waiting.slice(0, waiting.indexOf("\n") + 1 || most);
    this.#typed = this.#typed.slice(taken.length);
    return Array.from(taken, (character) => character.charCodeAt(0));
  }

  #receive(): void {
    while (this.#uart.read32(UartRegister.STATUS) & UartStatus.RECEIVED) {
      const character = String.fromCharCode(this.#uart.read32(UartRegister.DATA));
      // Enter is CR from a terminal, LF from a script and CR LF from telnet.
      if (character !== "\n" || !this.#afterReturn) this.#typed += character === "\r" ? "\n" : character;
      this.#afterReturn = character === "\r";
      if (character !== CTRL_C) continue;
      this.unheardBreaks++;
      this.#mayHoldBreak = true;
    }
    // A reader that is waiting gets the lines that came before a Ctrl-C.
    if (!this.hasReader || this.#typed.lastIndexOf("\n", this.#findBreak()) < 0) this.#takeBreak();
    if (this.#typed !== "") this.#readers.wakeAll("ok");
  }

  #findBreak(): number {
    this.#mayHoldBreak &&= this.#typed.includes(CTRL_C);
    return this.#mayHoldBreak && !this.#isRaw && this.onBreak ? this.#typed.indexOf(CTRL_C) : -1;
  }

  /** A Ctrl-C that was typed ahead is for the first command that takes time. */
  #checkForBreakSoon(): void {
    if (this.#findBreak() >= 0) this.#soon(this.#breakCheck);
  }

  #takeBreak(): void {
    const at = this.#findBreak();
    if (at < 0) return;
    this.#dropUnfinished(at + 1);
    this.onBreak!();
    if (this.#typed !== "") this.#readers.wakeAll("ok");
  }

  /** Drops the line that was being typed when the input had got as far as `end`. Whole lines stay. */
  #dropUnfinished(end: number): void {
    this.#typed = this.#typed.slice(0, this.#typed.lastIndexOf("\n", end - 1) + 1) + this.#typed.slice(end);
    if (!this.#line.isDone) this.#line.take();
  }

  #soon(event: ClockEvent): void {
    this.#core.clock.schedule(event, this.#core.clock.now);
  }
}
