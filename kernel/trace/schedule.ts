// From events to what the three pictures share: a lane for each thread, with its spans of state and its marks.
import { formatId } from "../core/objects.ts";
import { LEAST_PRIORITY } from "../core/thread.ts";
import type { TraceEvent } from "../core/trace.ts";
import { printable } from "../text.ts";
import { widthAfter, widthOf } from "../text_width.ts";

export type State = "running" | "ready" | "blocked";

export interface Span {
  readonly state: State;
  readonly from: number;
  to: number;
  /** What a blocked thread waits for. */
  readonly cause?: string;
}

export interface Mark {
  readonly kind: "signal" | "interrupt" | "missed";
  readonly time: number;
  readonly text: string;
}

export interface Lane {
  readonly id: number;
  /** Safe to print, and different from every other lane's. */
  label: string;
  /** The least important priority that it ran at, which is its own unless it has changed that. */
  priority: number | undefined;
  readonly spans: Span[];
  readonly marks: Mark[];
}

/** Times are milliseconds since boot. */
export interface Schedule {
  readonly from: number;
  readonly to: number;
  /** Interrupts and pending signals first, if there are any, then threads from the most important down. */
  readonly lanes: readonly Lane[];
  /** How many of the oldest events the trace has lost. */
  readonly dropped: number;
}

const NEVER_RAN = LEAST_PRIORITY + 0.5;

export function scheduleOf(events: readonly TraceEvent[], now: number): Schedule {
  const lanes: Lane[] = [];
  const byId = new Map<number, Lane>();
  const open = new Map<Lane, Span>();
  let running: Lane | undefined;
  let dropped = 0;

  function enter(lane: Lane, time: number, state: State | undefined, cause?: string): void {
    const last = open.get(lane);
    if (last) last.to = time;
    if (lane === running) running = undefined;
    if (state === undefined) return void open.delete(lane);
    const span = { state, from: time, to: now, cause };
    lane.spans.push(span);
    open.set(lane, span);
  }

  for (const event of events) {
    const { time, id = 0, thread = "interrupts" } = event;
    if (event.type === "dropped") {
      dropped = event.count;
      continue;
    }
    let lane = byId.get(id);
    // An ended thread's id may be given to another. One of the same name carries on in the same lane.
    if (lane === undefined || (event.type === "ready" && !open.has(lane) && lane.label !== thread)) {
      lane = { id, label: "", priority: id === 0 ? -1 : undefined, spans: [], marks: [] };
      lanes.push(lane);
      byId.set(id, lane);
    }
    lane.label = thread;
    if (event.type === "switch") {
      if (running) enter(running, time, isIdle(running) ? undefined : "ready");
      enter(lane, time, "running");
      running = lane;
      lane.priority = Math.max(lane.priority ?? 0, event.priority);
    } else if (event.type === "ready") enter(lane, time, "ready");
    else if (event.type === "block") enter(lane, time, "blocked", printable(event.cause));
    else if (event.type === "exit") enter(lane, time, undefined);
    else lane.marks.push({ kind: event.type, time, text: textOf(event) });
  }
  const rank = ({ priority }: Lane): number => priority ?? NEVER_RAN;
  lanes.sort((a, b) => rank(a) - rank(b) || a.id - b.id);
  labelApart(lanes);
  return { from: dropped > 0 ? events[0].time : 0, to: now, lanes, dropped };
}

export function isIdle({ priority }: Lane): boolean {
  return priority !== undefined && priority > LEAST_PRIORITY;
}

function textOf(event: TraceEvent & { type: Mark["kind"] }): string {
  if (event.type === "signal") return event.signal;
  return event.type === "interrupt" ? `interrupt ${event.vector}` : `missed period ${printable(event.period)}`;
}

function labelApart(lanes: readonly Lane[]): void {
  const byName = Map.groupBy(lanes, ({ label }) => label);
  for (const lane of lanes) {
    lane.label = printable(byName.get(lane.label)!.length > 1 ? `${lane.label} ${formatId(lane.id)}` : lane.label);
  }
}

/** The text, cut with an ellipsis if it takes more than `columns`. */
export function fitted(text: string, columns: number): string {
  if (widthOf(text) <= columns) return text;
  let [kept, previous, width] = ["", "", 1];
  for (const character of text) {
    width += widthAfter(previous, character);
    if (width > columns) break;
    kept += previous = character;
  }
  return `${kept}…`;
}

/** The columns that the longest label takes, kept within bounds. */
export function labelWidth(lanes: readonly Lane[], least: number, most: number): number {
  return Math.min(most, lanes.reduce((widest, { label }) => Math.max(widest, widthOf(label)), least));
}

/** The priority beside a lane's label, where it has one. */
export function priorityText(lane: Lane): string {
  return lane.priority === undefined || lane.priority < 0 || isIdle(lane) ? "" : String(lane.priority);
}

/** A round step, 1, 2 or 5 times a power of ten, that cuts `length` into at most `parts`. */
function roundStep(length: number, parts: number): number {
  const least = length / parts;
  const power = Number(`1e${least.toExponential().split("e")[1]}`);
  return [1, 2, 5, 10].find((factor) => factor * power >= least * (1 - 1e-9))! * power;
}

/** The round times from `from` to `to`, with their labels. */
export function axisOf(from: number, to: number, parts: number): { time: number; label: string }[] {
  const step = roundStep(to - from, parts);
  const first = Math.ceil(from / step - 1e-9);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, index) => {
    const time = (first + index) * step;
    return { time, label: step >= 1000 ? `${tidy(time / 1000)} s` : `${tidy(time)} ms` };
  });
}

/** To six decimals, with no noise from binary fractions. */
export function tidy(value: number): number {
  return Number(value.toFixed(6));
}
