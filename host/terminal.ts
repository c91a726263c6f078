// Plugs the host's terminal into the board's UART, and puts the terminal back as it was.
import { SIGHUP, SIGQUIT } from "../kernel/constants/signals.ts";
import type { Screen } from "../kernel/fs/console.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { encodeText } from "../kernel/text.ts";
import { PASTE_MARKS } from "../shell/editor/ansi_display.ts";
import { attempt, hostVariable } from "./permitted.ts";
import { writeFully } from "./say.ts";
import { Transmitter } from "./transmitter.ts";

const [CTRL_C, CTRL_BACKSLASH] = [0x03, 0x1c];
/** The hint comes with the Ctrl-C that follows this many unheard ones. */
const PATIENCE = 2;
const HINT = "rtsh: the shell is not getting to read Ctrl-C. Ctrl-\\ quits rtsh.";
const SHOW_CURSOR = "\x1b[?25h";

/** `quit` is called when the terminal goes away, and for Ctrl-\, which needs no help from the board. */
export function attachTerminal(kernel: Kernel, quit: (signo: number) => void): Disposable {
  return new Terminal(kernel, quit);
}

class Terminal implements Disposable {
  readonly #isAnsi = Deno.stdout.isTerminal() && hostVariable("TERM") !== "dumb";
  /** Undone in reverse. Each step may fail by itself, since the terminal may be gone. */
  readonly #undo: (() => void)[] = [];
  #isAttached = true;

  constructor(private readonly kernel: Kernel, private readonly quit: (signo: number) => void) {
    const { console } = kernel.files;
    const keys = Deno.stdin.readable.getReader();
    this.#undo.push(() => keys.cancel().catch(() => {}));
    if (Deno.stdin.isTerminal()) {
      // Raw mode leaves output alone, so the terminal still turns "\n" into CR LF.
      Deno.stdin.setRaw(true);
      this.#undo.push(() => Deno.stdin.setRaw(false));
    }
    const transmitter = new Transmitter(kernel.core.hardware.uart, (bytes) => this.#write(bytes));
    this.#undo.push(() => {
      console.overlay?.hide();
      console.overlay = undefined;
      transmitter[Symbol.dispose]();
      const modes = this.#isAnsi ? PASTE_MARKS.off + SHOW_CURSOR : "";
      this.#write(encodeText(console.openLine.length === 0 ? modes : `${modes}\n`));
    });
    const resize = (): void => console.resize(this.#screen());
    resize();
    if (Deno.build.os !== "windows") {
      Deno.addSignalListener("SIGWINCH", resize);
      this.#undo.push(() => Deno.removeSignalListener("SIGWINCH", resize));
    }
    this.#passKeys(keys);
  }

  [Symbol.dispose](): void {
    this.#isAttached = false;
    for (const undo of this.#undo.splice(0).reverse()) attempt(undo);
  }

  #screen(): Screen {
    const size = attempt(() => Deno.consoleSize());
    const isAnsi = this.#isAnsi;
    // A terminal whose size was never set reports 0.
    return { columns: size?.columns || 80, rows: size?.rows || 24, isAnsi, hasColour: isAnsi && !Deno.noColor };
  }

  async #passKeys(keys: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
    const { files: { console }, core: { hardware: { uart } } } = this.kernel;
    for (;;) {
      const bytes = await keys.read().then(({ value }) => value, () => undefined);
      if (!this.#isAttached) return;
      if (bytes === undefined) return this.quit(SIGHUP);
      if (bytes.includes(CTRL_BACKSLASH)) return this.quit(SIGQUIT);
      if (bytes.includes(CTRL_C) && console.unheardBreaks === PATIENCE) console.announce(HINT);
      uart.receive(bytes);
    }
  }

  #write(bytes: Uint8Array): void {
    try {
      writeFully(Deno.stdout, bytes);
    } catch {
      // This may be the middle of a kernel call, which is no place to end the run.
      queueMicrotask(() => this.#isAttached && this.quit(SIGHUP));
    }
  }
}
