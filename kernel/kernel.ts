// One machine's kernel: the core, and the managers that even the smallest run needs.
import { MICROSECOND, type Nanoseconds } from "../board/clock.ts";
import { Hardware } from "../board/hardware.ts";
import { type Board, createBoard } from "./board_access.ts";
import { Core, type CoreOptions } from "./core/core.ts";
import { EARLIEST_DATE } from "./core/time_of_day.ts";
import { Files } from "./fs/files.ts";
import { Dump } from "./posix/dump.ts";
import { Environment } from "./posix/environment.ts";
import { Process } from "./posix/process.ts";
import { Signals } from "./posix/signals.ts";

export interface KernelOptions extends CoreOptions {
  /** The date at power-on, counted from 1970. */
  readonly date?: Nanoseconds;
}

export class Kernel {
  readonly core: Core;
  readonly board: Board;
  readonly files: Files;
  readonly environment: Environment;
  readonly signals: Signals;
  readonly dump: Dump;
  readonly process: Process;
  readonly #parts = new Map<unknown, unknown>();

  constructor(options: KernelOptions) {
    const tick = BigInt(options.settings.CONFIGURE_MICROSECONDS_PER_TICK) * MICROSECOND;
    this.core = new Core(new Hardware(tick, options.date ?? EARLIEST_DATE), options);
    this.files = new Files(this.core);
    this.environment = new Environment(this.core);
    this.signals = new Signals(this.core, this.files.credentials);
    this.dump = new Dump(this.core, this.files, this.signals);
    this.process = new Process(this.core, this.signals, this.dump);
    this.board = createBoard(this.core, this.signals);
  }

  /** This machine's one instance of a part that is made on first use, such as `sys` itself. */
  use<T>(make: (kernel: Kernel) => T): T {
    if (!this.#parts.has(make)) this.#parts.set(make, make(this));
    return this.#parts.get(make) as T;
  }
}
