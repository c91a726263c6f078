// How a timer or a message queue is told to signal.
import { fail, record } from "../arguments.ts";
import { SIGEV_NONE, SIGEV_SIGNAL } from "../constants/signals.ts";
import { shown } from "../text.ts";
import { validSignal } from "./signal_calls.ts";

/** What a timer or a message queue does to tell of an event. */
export interface SigEvent {
  /** SIGEV_SIGNAL or SIGEV_NONE. */
  sigev_notify: number;
  /** The signal to send to the process. */
  sigev_signo?: number;
  /** Becomes the signal's `si_value`. */
  sigev_value?: unknown;
}

/** With no signal, nobody is told. */
export interface Notification {
  readonly signo?: number;
  readonly value?: unknown;
}

export function toNotification(event: SigEvent): Notification {
  const { sigev_notify, sigev_signo, sigev_value } = record("EINVAL", "the event", event);
  if (sigev_notify === SIGEV_NONE) return {};
  if (sigev_notify === SIGEV_SIGNAL) return { signo: validSignal(sigev_signo!), value: sigev_value };
  fail("EINVAL", `sigev_notify must be SIGEV_SIGNAL or SIGEV_NONE, not ${shown(sigev_notify)}`);
}
