// What stands between a TCP client and the UART: telnet's commands are taken out, and a web browser is turned away.
import { concatBytes, decodeText } from "../kernel/text.ts";

const [SE, IP, SB, WILL, DO, IAC] = [240, 244, 250, 251, 253, 255];
const [ECHO, SUPPRESS_GO_AHEAD, TIMING_MARK] = [1, 3, 6];
const [NUL, CTRL_C, NEWLINE, RETURN, TLS_HANDSHAKE] = [0x00, 0x03, 0x0a, 0x0d, 0x16];

/** The least of RFC 854. It never speaks first, so a client that is not telnet sees none of it. */
export class Telnet {
  readonly #agreed = new Set<number>();
  #state: "data" | "return" | "command" | "option" | "inner" | "inner command" = "data";
  #verb = 0;

  constructor(private readonly reply: (bytes: Uint8Array) => void) {}

  /** Whether the client has asked to send each key at once. Its terminal then needs CR LF. */
  get isCharacterMode(): boolean {
    return this.#agreed.size > 0;
  }

  /** Gives the data among these bytes. */
  filter(bytes: Uint8Array): Uint8Array {
    const data: number[] = [];
    for (const byte of bytes) {
      const state = this.#state;
      this.#state = "data";
      if (state === "inner") this.#state = byte === IAC ? "inner command" : "inner";
      else if (state === "inner command") this.#state = byte === SE ? "data" : "inner";
      else if (state === "option") this.#negotiate(byte);
      else if (state === "command") {
        this.#verb = byte;
        if (byte === IAC || byte === IP) data.push(byte === IP ? CTRL_C : byte);
        else if (byte >= SB) this.#state = byte === SB ? "inner" : "option";
      } else if (byte === IAC) this.#state = "command";
      else if (byte !== NUL || state !== "return") {
        data.push(byte);
        if (byte === RETURN) this.#state = "return";
      }
    }
    return Uint8Array.from(data);
  }

  #negotiate(option: number): void {
    if (this.#verb !== DO || this.#agreed.has(option)) return;
    if (option === ECHO || option === SUPPRESS_GO_AHEAD) this.#agreed.add(option);
    // After Ctrl-C, telnet throws output away until its timing mark is answered.
    else if (option !== TIMING_MARK) return;
    this.reply(Uint8Array.of(IAC, WILL, option));
  }
}

/** A first line that is longer, and starts as a request does, is taken for one. */
export const LONGEST_REQUEST_LINE = 8192;
const REQUEST_START = /^(?:[A-Z][A-Z-]*(?: |$)|$)/;
const REQUEST_LINE = /^(?:[A-Z][A-Z-]* .*|[a-z]+ \/\S*) HTTP\/\d/s;

/** Holds a client's first line back for as long as it may be a request, which any web page can have a browser send. */
export class BrowserGuard {
  #held: Uint8Array | undefined = new Uint8Array();

  /** Gives the bytes that may go on, or nothing if the client is to be dropped. */
  filter(bytes: Uint8Array): Uint8Array | undefined {
    if (this.#held === undefined) return bytes;
    const held = concatBytes([this.#held, bytes]);
    const end = held.findIndex((byte) => byte === NEWLINE || byte === RETURN);
    const line = decodeText(end < 0 ? held : held.subarray(0, end));
    // A browser's TLS and WebRTC greetings carry the page's text too.
    if (held[0] === TLS_HANDSHAKE || held[0] === NUL || REQUEST_LINE.test(line)) return undefined;
    const mayBeRequest = REQUEST_START.test(line);
    if (mayBeRequest && line.length > LONGEST_REQUEST_LINE) return undefined;
    this.#held = mayBeRequest && end < 0 ? held : undefined;
    return this.#held ? new Uint8Array() : held;
  }
}
