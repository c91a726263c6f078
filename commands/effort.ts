// Keeps a long-running command from freezing the machine: Ctrl-C gets in, and on the virtual clock time passes.
import type { Eventually } from "../kernel/core/calls.ts";
import type { Core } from "../kernel/core/core.ts";
import { chargeTicks } from "../shell/pace.ts";

/** Effort is counted in bytes handled. A call counts as this many, however few it moves. */
const PER_CALL = 400;
/** After this much, the host's event loop is offered a turn. */
const PER_BREATH = 256 * 1024;
/** After this much, the command is charged a tick. */
const PER_TICK = 16 * 1024 * 1024;

export class Effort {
  #sinceBreath = 0;
  #sinceTick = 0;

  constructor(private readonly core: Core) {}

  spend(bytes: number): Eventually<void> {
    this.#sinceBreath += PER_CALL + bytes;
    if (this.#sinceBreath < PER_BREATH) return;
    const total = this.#sinceTick + this.#sinceBreath;
    this.#sinceBreath = 0;
    this.#sinceTick = total % PER_TICK;
    return chargeTicks(this.core, Math.floor(total / PER_TICK));
  }
}
