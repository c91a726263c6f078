// The schedule as text: a row for each thread, and a column for each slice of time.
import { shown } from "../text.ts";
import { widthOf } from "../text_width.ts";
import {
  axisOf,
  fitted,
  labelWidth,
  type Lane,
  type Mark,
  priorityText,
  type Schedule,
  type State,
  tidy,
} from "./schedule.ts";

/** Where several things share a column, the one listed last shows. */
const GLYPHS: Readonly<Record<State | "partly" | Mark["kind"], readonly [glyph: string, meaning: string]>> = {
  blocked: ["·", "blocked"],
  ready: ["░", "ready"],
  partly: ["▌", "ran briefly"],
  running: ["█", "running"],
  interrupt: ["^", "interrupt"],
  signal: ["*", "signal"],
  missed: ["!", "missed"],
};
const RANKED = [" ", ...Object.values(GLYPHS).map(([glyph]) => glyph)];

const LONGEST_LABEL = 20;
const COLUMNS = { least: 30, most: 10_000, fallback: 80 } as const;
const COLUMNS_PER_AXIS_LABEL = 12;

function rowOf(lane: Lane, from: number, to: number, cells: number): string {
  const ranks = new Uint8Array(cells);
  const ran = new Float64Array(cells);
  const place = (time: number): number => tidy((time - from) / (to - from) * cells);
  const paint = (cell: number, what: keyof typeof GLYPHS): void => {
    ranks[cell] = Math.max(ranks[cell], RANKED.indexOf(GLYPHS[what][0]));
  };
  for (const { state, from: start, to: end } of lane.spans) {
    // Code takes no board time, so a run of no length still shows. A wait of no length doesn't.
    const isInstant = start === end;
    if (end < from || start > to || (isInstant && state !== "running")) continue;
    const [left, right] = [Math.max(0, place(start)), Math.min(cells, place(end))];
    if (isInstant) paint(Math.min(Math.floor(left), cells - 1), "partly");
    for (let cell = Math.floor(left); cell < right && !isInstant; cell++) {
      if (state === "running") ran[cell] += Math.min(right, cell + 1) - Math.max(left, cell);
      paint(cell, state === "running" && ran[cell] < 0.5 ? "partly" : state);
    }
  }
  for (const { kind, time } of lane.marks) {
    if (time >= from && time <= to) paint(Math.min(Math.floor(place(time)), cells - 1), kind);
  }
  return Array.from(ranks, (rank) => RANKED[rank]).join("");
}

function axisRow(from: number, to: number, cells: number): string {
  let row = "";
  for (const { time, label } of axisOf(from, to, Math.max(1, cells / COLUMNS_PER_AXIS_LABEL))) {
    const cell = Math.floor(tidy((time - from) / (to - from) * cells));
    if (cell >= row.length && cell + label.length < cells) row = `${row.padEnd(cell)}|${label} `;
  }
  return row;
}

/** Joins the parts into lines of at most `columns`. */
function fill(parts: readonly string[], columns: number): string[] {
  const lines = [parts[0]];
  for (const part of parts.slice(1)) {
    if (lines.at(-1)!.length + part.length + 2 > columns) lines.push(part);
    else lines[lines.length - 1] += `  ${part}`;
  }
  return lines;
}

/** `columns` is the width of the whole, labels included. */
export function drawTimeline(
  schedule: Schedule,
  { from = schedule.from, to = schedule.to > from ? schedule.to : from + 1, columns = COLUMNS.fallback }: {
    from?: number;
    to?: number;
    columns?: number;
  } = {},
): string {
  if (!Number.isFinite(from) || !Number.isFinite(to) || to - from < 1e-6) {
    throw new RangeError(`a timeline runs from one time to a later one, not from ${shown(from)} to ${shown(to)}`);
  }
  if (!Number.isInteger(columns) || columns < COLUMNS.least || columns > COLUMNS.most) {
    throw new RangeError(`a timeline has from ${COLUMNS.least} to ${COLUMNS.most} columns, not ${shown(columns)}`);
  }
  const width = labelWidth(schedule.lanes, 4, Math.min(LONGEST_LABEL, Math.floor(columns / 3)));
  const cells = columns - width - 5;
  const rows = schedule.lanes.map((lane) => ({ lane, row: rowOf(lane, from, to, cells) })).filter(({ row }) =>
    row.trim()
  );
  const legend = Object.values(GLYPHS).filter(([glyph]) => rows.some(({ row }) => row.includes(glyph)));
  const lines = [
    " ".repeat(width + 5) + axisRow(from, to, cells),
    ...rows.map(({ lane, row }) => {
      const label = fitted(lane.label, width);
      return `${label}${" ".repeat(width - widthOf(label))} ${priorityText(lane).padStart(3)} ${row}`;
    }),
    ...fill([
      ...legend.map((entry) => entry.join(" ")),
      `a column is ${Number(((to - from) / cells).toPrecision(3))} ms`,
      ...schedule.dropped > 0 ? [`${schedule.dropped} events dropped`] : [],
    ], columns),
  ];
  return lines.map((line) => `${line.trimEnd()}\n`).join("");
}
