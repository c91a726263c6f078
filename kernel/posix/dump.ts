// The process dump: where it goes, and what it holds.
import { toMilliseconds } from "../../board/clock.ts";
import { W_OK, X_OK } from "../constants/files.ts";
import type { Core } from "../core/core.ts";
import { formatId } from "../core/objects.ts";
import { ErrnoError } from "../errors.ts";
import type { Files } from "../fs/files.ts";
import { signalName, signalsIn } from "./signal_names.ts";
import type { Signals } from "./signals.ts";

const FORMAT = 1;

export interface DumpCause {
  readonly signal: string;
  readonly error?: unknown;
}

export class Dump {
  /** Absolute, so that a later change of folder doesn't move it. Null turns dumps off. */
  path: string | null = "/core";

  constructor(private readonly core: Core, private readonly files: Files, private readonly signals: Signals) {}

  setPath(path: string | null): void {
    if (path === null) return void (this.path = null);
    const place = this.files.system.locate(path);
    if (place.node?.type === "folder" || path.endsWith("/")) throw new ErrnoError("EISDIR");
    this.files.system.require(place.parent!, W_OK | X_OK);
    this.path = place.path;
  }

  /** Says where the dump went, or why it could not be written. With dumps off, neither. */
  write(cause: DumpCause): { path?: string; problem?: string } {
    if (this.path === null) return {};
    try {
      this.files.system.writeFile(this.path, `${JSON.stringify(this.#contents(cause), null, 2)}\n`, 0o600);
      return { path: this.path };
    } catch (error) {
      if (!(error instanceof ErrnoError)) throw error;
      return { problem: `the dump could not be written to ${this.path}: ${error.reason}` };
    }
  }

  #contents({ signal, error }: DumpCause): object {
    const { core, signals } = this;
    const names = (bits: number): string[] => signalsIn(bits).map(signalName);
    const running = core.executing === core.scheduler.idle ? null : `0x${formatId(core.executing.id)}`;
    return {
      format: FORMAT,
      cause: { signal, thread: running, ...(error instanceof Error && { error: String(error), stack: error.stack }) },
      time: { uptime: toMilliseconds(core.clock.now), date: new Date(toMilliseconds(core.calendar.now)).toISOString() },
      pending: names(signals.pendingOf()),
      threads: core.snapshot().map(({ id, name, priority, state, wait }) => {
        const thread = core.threads.find(id)!;
        return {
          id: `0x${formatId(id)}`,
          name: name.trimEnd(),
          priority,
          state,
          waitsFor: wait ? { call: thread.call, what: wait.what, heldBy: wait.holder ?? null } : null,
          blocked: names(signals.maskOf(thread)),
          pending: names(signals.pendingOf(thread)),
        };
      }),
    };
  }
}
