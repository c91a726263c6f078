// Warns of code that holds the CPU while it awaits a plain promise, which perhaps only another thread could settle.
import type { Core } from "../kernel/core/core.ts";
import { labelOf } from "../kernel/core/objects.ts";

/** Code that holds the CPU for this much host time without a call gets a warning. */
const STUCK_SECONDS = 3;

const STUCK_ADVICE =
  "Nothing else runs while it awaits a plain promise: to wait for another thread, use a semaphore or an event.";

/** Whose code is running, if anyone's. */
export function cpuHolder({ dispatcher, interrupts }: Core): string | undefined {
  return interrupts.active ? "an interrupt handler" : dispatcher.holder && labelOf(dispatcher.holder);
}

/** Warns at most once. Gives the function that ends the watch. */
export function watchForStuckCode(core: Core): () => void {
  const progress = (): number => core.calls.count + core.dispatcher.switches;
  let seen = progress();
  let quietSeconds = 0;
  const timer = setInterval(() => {
    const holder = cpuHolder(core);
    if (holder === undefined || progress() !== seen) [seen, quietSeconds] = [progress(), 0];
    else if (++quietSeconds === STUCK_SECONDS) {
      clearInterval(timer);
      console.warn(
        `rtsh: ${holder} has held the CPU for ${STUCK_SECONDS} s of host time without a call. ${STUCK_ADVICE}`,
      );
    }
  }, 1000);
  return () => clearInterval(timer);
}
