// The schedule as Trace Event JSON, which Perfetto and chrome://tracing open.
import { type Lane, type Schedule, tidy } from "./schedule.ts";

const PROCESS = 1;

/** The format counts in microseconds. */
const toMicroseconds = (ms: number): number => Number((ms * 1000).toFixed(3));

function eventsOf({ label, spans, marks }: Lane, row: number): object[] {
  // Not the thread's id, which two lanes may share. Nor 0 or the process's, which mean something to viewers.
  const where = { pid: PROCESS, tid: PROCESS + 1 + row };
  return [
    { name: "thread_name", ph: "M", ...where, args: { name: label } },
    { name: "thread_sort_index", ph: "M", ...where, args: { sort_index: row } },
    ...spans.filter(({ state, from, to }) => to > from || state === "running").map(({ state, from, to, cause }) => ({
      name: cause ? `waits for ${cause}` : state,
      cat: state,
      ph: "X",
      ts: toMicroseconds(from),
      dur: tidy(toMicroseconds(to) - toMicroseconds(from)),
      ...where,
    })),
    ...marks.map(({ kind, time, text }) => ({
      name: text,
      cat: kind,
      ph: "i",
      s: "t",
      ts: toMicroseconds(time),
      ...where,
    })),
  ];
}

export function writePerfetto({ lanes, dropped, from }: Schedule): string {
  const loss = { name: `${dropped} events dropped`, ph: "i", s: "g", ts: toMicroseconds(from), pid: PROCESS, tid: 0 };
  const events = [
    { name: "process_name", ph: "M", pid: PROCESS, args: { name: "rtsh" } },
    ...dropped > 0 ? [loss] : [],
    ...lanes.flatMap(eventsOf),
  ];
  return `{"displayTimeUnit":"ms","traceEvents":[\n${events.map((event) => JSON.stringify(event)).join(",\n")}\n]}\n`;
}
