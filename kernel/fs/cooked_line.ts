// The line that a command reads from the console: gathered a byte at a time, echoed, and corrected with a few keys.
import { decodeText } from "../text.ts";
import { widthOf } from "../text_width.ts";

const [CTRL_D, BACKSPACE, TAB, NEWLINE, CTRL_U, CTRL_W, SPACE, DELETE] = [4, 8, 9, 10, 21, 23, 32, 127];

export class CookedLine {
  /** Whether Enter or Ctrl-D has made it ready to be read. */
  isDone = false;
  /** What has yet to be echoed. */
  readonly echo: number[] = [];
  #bytes: number[] = [];
  #taken = 0;

  type(byte: number): void {
    if (byte === BACKSPACE || byte === DELETE) this.#rubOut();
    else if (byte === CTRL_U) this.#rubOutWhile(() => true);
    else if (byte === CTRL_W) {
      this.#rubOutWhile((last) => last <= SPACE);
      this.#rubOutWhile((last) => last > SPACE);
    } else if (byte !== CTRL_D) {
      this.#bytes.push(byte);
      this.echo.push(...echoOf(byte));
    }
    this.isDone = byte === NEWLINE || byte === CTRL_D;
  }

  /** Removes up to `most` bytes from its start. Once it is empty, a new line begins. */
  take(most = Infinity): number[] {
    const taken = this.#bytes.slice(this.#taken, this.#taken += most);
    if (this.#taken >= this.#bytes.length) {
      this.#bytes = [];
      this.#taken = 0;
      this.isDone = false;
    }
    return taken;
  }

  #rubOutWhile(goes: (last: number) => boolean): void {
    while (this.#bytes.length > 0 && goes(this.#bytes.at(-1)!)) this.#rubOut();
  }

  #rubOut(): void {
    const start = this.#bytes.findLastIndex((byte) => (byte & 0xc0) !== 0x80);
    const echoed = Uint8Array.from(this.#bytes.splice(Math.max(start, 0)).flatMap(echoOf));
    for (let left = widthOf(decodeText(echoed)); left > 0; left--) this.echo.push(BACKSPACE, SPACE, BACKSPACE);
  }
}

/** A control character is echoed as ^X, so that an arrow key can't move the cursor. */
function echoOf(byte: number): number[] {
  return byte >= SPACE || byte === TAB || byte === NEWLINE ? [byte] : [0x5e, byte + 0x40];
}
