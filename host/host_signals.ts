// The host's signals, as ways to end a run tidily.
import { SIGHUP, SIGINT, SIGTERM } from "../kernel/constants/signals.ts";
import { attempt } from "./permitted.ts";

const HOST_SIGNALS = [["SIGINT", SIGINT], ["SIGTERM", SIGTERM], ["SIGHUP", SIGHUP]] as const;

/**
 * Gives a function that starts to catch them, for when there is something to tidy up. Until then the host's default
 * action is best: it works even while a thread loops without a call.
 */
export function hostSignalCatcher(quit: (signo: number) => void): () => void {
  let isCatching = false;
  return () => {
    if (isCatching) return;
    isCatching = true;
    for (const [name, signo] of HOST_SIGNALS) attempt(() => Deno.addSignalListener(name, () => quit(signo)));
    // Caught, it leaves a write past the limit on file sizes to fail like any other.
    attempt(() => Deno.addSignalListener("SIGXFSZ", () => {}));
  };
}
