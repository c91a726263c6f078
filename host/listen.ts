// Serves the console on a loopback port, to one client at a time, where a serial cable would be.
import { BootError } from "../kernel/core/configuration.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { concatBytes, encodeText, shown } from "../kernel/text.ts";
import { BrowserGuard, Telnet } from "./listen_filters.ts";
import { attempt } from "./permitted.ts";
import { Transmitter } from "./transmitter.ts";

const LOOPBACK = "127.0.0.1";
/** When more bytes than this wait for a slow client, they are dropped, and the client is told. */
export const LARGEST_BACKLOG = 8_388_608;
/** The client is not read while the board has this many bytes that it has yet to read. */
const MOST_TYPED_AHEAD = 1_048_576;

const BUSY = encodeText("rtsh: the console is in use by another client\n");
const [NEWLINE, RETURN] = [0x0a, 0x0d];
const POLL_MS = 20;
/** How long a client that is being closed gets to take what is left for it. */
const LINGER_MS = 1000;

/** Port 0 takes any that is free. */
export function listen(kernel: Kernel, port: number): Disposable & { readonly port: number } {
  const listener = openPort(port);
  const clients = new Set<Client>();
  let current: Client | undefined;
  const transmitter = new Transmitter(kernel.core.hardware.uart, (bytes) => current?.print(bytes));
  const serve = async (): Promise<void> => {
    for await (const connection of listener) {
      const client = new Client(connection, () => clients.delete(client));
      clients.add(client);
      // A client that has just left may not have been seen to.
      if (current?.isPresent) await pause();
      if (current?.isPresent) client.turnAway();
      else {
        transmitter.flush();
        current?.close();
        current = client;
        client.attach(kernel, transmitter);
      }
    }
  };
  serve().catch(() => {});
  return {
    port: listener.addr.port,
    [Symbol.dispose](): void {
      transmitter[Symbol.dispose]();
      attempt(() => listener.close());
      for (const client of clients) client.close();
    },
  };
}

function openPort(port: number): Deno.TcpListener {
  if (!Number.isInteger(port) || port < 0 || port > 0xffff) {
    throw new BootError(`a port must be a whole number from 0 to 65535, not ${shown(port)}`);
  }
  try {
    return Deno.listen({ hostname: LOOPBACK, port });
  } catch (error) {
    const reason = error instanceof Deno.errors.AddrInUse
      ? "it is in use; port 0 takes any that is free"
      : error instanceof Deno.errors.NotCapable
      ? `Deno needs --allow-net=${LOOPBACK}`
      : (error as Error).message;
    throw new BootError(`can't listen on port ${port}: ${reason}`);
  }
}

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, POLL_MS));
}

class Client {
  /** False once it has sent its last byte, though it may still be reading. */
  isPresent = true;
  readonly #telnet = new Telnet((bytes) => this.#send(bytes));
  #backlog: Uint8Array[] = [];
  #backlogSize = 0;
  #dropped = 0;
  #isWriting = false;
  #isClosing = false;
  #linger: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly connection: Deno.TcpConn, private readonly onGone: () => void) {
    attempt(() => connection.setNoDelay(true));
  }

  attach(kernel: Kernel, transmitter: Transmitter): void {
    if (this.#isClosing) return;
    kernel.files.console.reconnect();
    this.#passInput(kernel, transmitter).catch(() => {}).then(() => this.close());
  }

  turnAway(): void {
    this.#send(BUSY);
    this.close();
  }

  print(bytes: Uint8Array): void {
    if (!this.#telnet.isCharacterMode) return this.#send(bytes.slice());
    this.#send(Uint8Array.from([...bytes].flatMap((byte) => byte === NEWLINE ? [RETURN, byte] : byte)));
  }

  /** Closes once the backlog has been sent. */
  close(): void {
    this.isPresent = false;
    this.#isClosing = true;
    if (this.#isWriting) {
      this.#linger ??= setTimeout(() => attempt(() => this.connection.close()), LINGER_MS);
      return;
    }
    clearTimeout(this.#linger);
    attempt(() => this.connection.close());
    this.onGone();
  }

  async #passInput({ files: { console }, core }: Kernel, transmitter: Transmitter): Promise<void> {
    const guard = new BrowserGuard();
    const buffer = new Uint8Array(65_536);
    for (let count; (count = await this.connection.read(buffer)) !== null;) {
      const bytes = guard.filter(this.#telnet.filter(buffer.subarray(0, count)));
      if (bytes === undefined) return;
      core.hardware.uart.receive(bytes);
      await this.#waitWhile(() => console.typedAhead > MOST_TYPED_AHEAD);
    }
    // A script that has sent all its commands still gets their output, until the board wants more input.
    this.isPresent = false;
    await this.#waitWhile(() => !console.hasReader || console.typedAhead > 0 || this.#isWriting);
    transmitter.flush();
  }

  async #waitWhile(holds: () => boolean): Promise<void> {
    while (!this.#isClosing && holds()) await pause();
  }

  #send(bytes: Uint8Array): void {
    if (this.#isClosing) return;
    if (this.#backlogSize + bytes.length > LARGEST_BACKLOG) this.#dropped += this.#takeBacklog().length;
    this.#backlog.push(bytes);
    this.#backlogSize += bytes.length;
    if (!this.#isWriting) this.#write();
  }

  #takeBacklog(): Uint8Array {
    this.#backlogSize = 0;
    return concatBytes(this.#backlog.splice(0));
  }

  async #write(): Promise<void> {
    this.#isWriting = true;
    try {
      while (this.#backlog.length > 0) {
        if (this.#dropped > 0) this.#backlog.unshift(encodeText(`\nrtsh: ${this.#dropped} bytes were dropped\n`));
        this.#dropped = 0;
        const bytes = this.#takeBacklog();
        for (let done = 0; done < bytes.length;) done += await this.connection.write(bytes.subarray(done));
      }
    } catch {
      this.#isClosing = true;
    }
    this.#isWriting = false;
    if (this.#isClosing) this.close();
  }
}
