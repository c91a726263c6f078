// Charges a shell for computing. Code takes no board time, so without this no alarm could end an endless loop.
import { MICROSECOND } from "../board/clock.ts";
import type { Core } from "../kernel/core/core.ts";
import type { Eventually } from "./eventually.ts";

/** A thread is charged a tick for so many commands in a row. */
const COMMANDS_PER_TICK = 10_000;
/** It enters the kernel this often, which is where Ctrl-C and the host get in. */
const COMMANDS_PER_BREATH = 250;

/** Enters the kernel, even for no ticks. On the real clock, the time that computing takes has passed already. */
export function chargeTicks(core: Core, ticks: number): Eventually<void> {
  const microseconds = core.timekeeper.pacer ? 0 : ticks * core.settings.CONFIGURE_MICROSECONDS_PER_TICK;
  return core.calls.perform("work", () => core.compute(BigInt(microseconds) * MICROSECOND));
}

/** Counts the commands of a job, with those of the subshells and stages that it waits for. */
export class Pace {
  #untilTick = COMMANDS_PER_TICK;
  #untilBreath = COMMANDS_PER_BREATH;
  #moves = -1;

  constructor(private readonly core: Core) {}

  /** Counts a command, and says whether `pay` is due. */
  count(): boolean {
    // Time that passed otherwise shows that the thread has blocked.
    if (this.#moves !== this.core.timekeeper.moves) this.restart();
    return Math.min(--this.#untilTick, --this.#untilBreath) <= 0;
  }

  restart(): void {
    this.#moves = this.core.timekeeper.moves;
    this.#untilTick = COMMANDS_PER_TICK;
  }

  pay(): Eventually<void> {
    const ticks = this.#untilTick <= 0 ? 1 : 0;
    this.#untilBreath = COMMANDS_PER_BREATH;
    if (ticks > 0) this.restart();
    return chargeTicks(this.core, ticks);
  }
}
