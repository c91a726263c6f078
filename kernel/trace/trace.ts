// A machine's trace, and its three pictures.
import { toMilliseconds } from "../../board/clock.ts";
import type { Core } from "../core/core.ts";
import type { TraceEvent } from "../core/trace.ts";
import { writePerfetto } from "./perfetto.ts";
import { type Schedule, scheduleOf } from "./schedule.ts";
import { drawSvg } from "./svg.ts";
import { drawTimeline } from "./timeline.ts";

/** What the kernel did. Each picture throws unless the machine was booted with `trace: true`. */
export interface Trace {
  /** The latest 100,000 events, oldest first. Empty while tracing is off. */
  readonly events: readonly TraceEvent[];
  /** A row of text for each thread. `from` and `to` are milliseconds since boot, and `columns` is the whole width. */
  timeline(options?: { from?: number; to?: number; columns?: number }): string;
  /** A picture with a lane for each thread, a time axis and a legend. */
  toSvg(): string;
  /** Trace Event JSON, for Perfetto. */
  toPerfetto(): string;
}

export class KernelTrace implements Trace {
  readonly #core: Core;

  constructor(core: Core) {
    this.#core = core;
  }

  get events(): readonly TraceEvent[] {
    return this.#core.trace?.events ?? [];
  }

  readonly timeline: Trace["timeline"] = (options) => drawTimeline(this.#schedule(), options);
  readonly toSvg = (): string => drawSvg(this.#schedule());
  readonly toPerfetto = (): string => writePerfetto(this.#schedule());

  #schedule(): Schedule {
    const { trace, clock } = this.#core;
    if (trace === undefined) throw new Error("nothing was traced: boot with { trace: true }");
    return scheduleOf(trace.events, toMilliseconds(clock.now));
  }
}
