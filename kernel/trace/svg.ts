// The schedule as a picture: a lane for each thread, a time axis and a legend.
import { widthOf } from "../text_width.ts";
import {
  axisOf,
  fitted,
  isIdle,
  labelWidth,
  type Lane,
  type Mark,
  priorityText,
  type Schedule,
  type Span,
  tidy,
} from "./schedule.ts";

const WIDTH = 960;
const LANE_HEIGHT = 28;
const TOP = 34;
const MARGIN = 16;
/** Of the 12-pixel monospaced font. */
const CHARACTER_WIDTH = 7.3;
/** Of the 10-pixel font that says what a thread waits for. */
const NOTE_CHARACTER_WIDTH = 6.1;
const LONGEST_LABEL = 28;
/** With more lanes than this, the time axis is labelled below them too. */
const MANY_LANES = 12;
/** Code takes no board time, so a run is drawn at least this wide. */
const THINNEST_RUN = 1.5;

const STYLE = `text{font:12px ui-monospace,Menlo,Consolas,monospace;fill:#1f2328}
.quiet{fill:#656d76}.note{font-size:10px;fill:#656d76}.grid{stroke:#d8dee4}.stripe{fill:#f6f8fa}
.running{fill:#1f6feb}.idle{fill:#afb8c1}.ready{fill:#f2c05c}.blocked{fill:#8c959f}
.signal{fill:#8250df}.interrupt{fill:#1a7f37}.missed{fill:#cf222e}
.signal,.interrupt,.missed{stroke:#fff;stroke-width:2;paint-order:stroke}`;

const BAR_HEIGHTS = { running: 16, ready: 10, blocked: 2, idle: 10 } as const;
/** Each is drawn round the point where it happened, with a shape of its own for those who can't tell the colours. */
const MARK_SHAPES: Readonly<Record<Mark["kind"], string>> = {
  signal: "m0-7 6 7-6 7-6-7z",
  interrupt: "m0-7 5 13h-10z",
  missed: "m-6-12h12l-6 11z",
};

/** XML has no way to write U+FFFE or U+FFFF. Labels come with their control characters spelt out already. */
function escape(text: string): string {
  return text.replace(/[\ufffe\uffff]/g, "\ufffd").replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
}

const round = (value: number): number => Number(value.toFixed(2));

function bar(style: keyof typeof BAR_HEIGHTS, x: number, width: number, middle: number, title: string): string {
  const height = BAR_HEIGHTS[style];
  const box = `x="${round(x)}" y="${middle - height / 2}" width="${round(width)}" height="${height}"`;
  return `<rect class="${style}" ${box}><title>${escape(title)}</title></rect>`;
}

function mark(kind: Mark["kind"], x: number, middle: number, title: string): string {
  return `<path class="${kind}" d="M${round(x)} ${middle}${MARK_SHAPES[kind]}"><title>${escape(title)}</title></path>`;
}

function text(x: number, middle: number, content: string, attributes = ""): string {
  return `<text x="${round(x)}" y="${middle + 4}"${attributes}>${escape(content)}</text>`;
}

/**
 * Spans that come closer than a pixel are drawn as one, so the picture's size doesn't grow with the trace's. So are
 * like spans that touch, which would otherwise show a seam. A wait that can be seen keeps its own cause.
 */
function merged(spans: readonly Span[], msPerPixel: number): Span[] {
  const kept: Span[] = [];
  const isSmall = ({ from, to }: Span): boolean => to - from < msPerPixel;
  for (const span of spans) {
    const last = kept.at(-1);
    const isClose = last !== undefined && span.from - last.to < msPerPixel;
    if (isClose && (isSmall(span) || (!span.cause && (isSmall(last) || span.from === last.to)))) last.to = span.to;
    else kept.push({ ...span });
  }
  return kept;
}

/** What a thread waits for, over its line if there is room. Sleeps and periods would only crowd the picture. */
function note({ cause, from, to }: Span, middle: number, xOf: (time: number) => number): string[] {
  if (cause === undefined || cause.startsWith("the end of ")) return [];
  const words = `waits for ${cause.replace(/ \(0x[\da-f]{8}\)$/, "")}`;
  if ((widthOf(words) + 4) * NOTE_CHARACTER_WIDTH > xOf(to) - xOf(from)) return [];
  return [text(xOf((from + to) / 2), middle - 9, words, ' class="note" text-anchor="middle"')];
}

function drawLane(lane: Lane, middle: number, xOf: (time: number) => number, msPerPixel: number): string[] {
  const bars = (["blocked", "ready", "running"] as const).flatMap((state) => {
    const showsInstants = state === "running" && !isIdle(lane);
    const spans = lane.spans.filter((span) => span.state === state && (span.to > span.from || showsInstants));
    return merged(spans, msPerPixel).map(({ from, to, cause }) => {
      const x = xOf(from);
      const width = Math.max(xOf(to) - x, state === "running" ? THINNEST_RUN : 0.5);
      const title = `${lane.label} ${cause ? `waits for ${cause}` : state}: ${tidy(from)} to ${tidy(to)} ms`;
      return bar(isIdle(lane) ? "idle" : state, x, width, middle, title);
    });
  });
  const marks = new Map(lane.marks.map((each) => [`${each.kind} ${Math.round(xOf(each.time))}`, each]));
  return [
    ...bars,
    ...lane.spans.flatMap((span) => note(span, middle, xOf)),
    ...marks.values().map(({ kind, time, text }) => mark(kind, xOf(time), middle, `${text} at ${tidy(time)} ms`)),
  ];
}

function drawLegend(left: number, middle: number): string[] {
  const entries = [
    ...Object.keys(BAR_HEIGHTS),
    ...Object.keys(MARK_SHAPES),
  ] as (keyof typeof BAR_HEIGHTS | Mark["kind"])[];
  let x = left;
  return entries.flatMap((entry) => {
    const label = entry === "missed" ? "missed period" : entry;
    const swatch = entry === "signal" || entry === "interrupt" || entry === "missed"
      ? mark(entry, x + 9, entry === "missed" ? middle + 6 : middle, label)
      : bar(entry, x, 18, middle, label);
    const caption = text(x + 24, middle, label);
    x += 44 + label.length * CHARACTER_WIDTH;
    return [swatch, caption];
  });
}

export function drawSvg({ from, to: end, lanes, dropped }: Schedule): string {
  const to = end > from ? end : from + 1;
  const columns = labelWidth(lanes, "thread".length, LONGEST_LABEL);
  const left = MARGIN + (columns + 9) * CHARACTER_WIDTH;
  const priorityRight = left - 4 * CHARACTER_WIDTH;
  const plotWidth = WIDTH - left - 2.5 * MARGIN;
  const xOf = (time: number): number => left + (time - from) / (to - from) * plotWidth;
  const middleOf = (row: number): number => TOP + (row + 0.5) * LANE_HEIGHT;
  const bottom = TOP + lanes.length * LANE_HEIGHT;
  const axisRows = lanes.length > MANY_LANES ? [TOP - 14, bottom + 12] : [TOP - 14];
  const legendRow = Math.max(bottom, ...axisRows) + 24;
  const height = legendRow + (dropped > 0 ? 42 : 20);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>Which thread ran when, from ${tidy(from)} to ${tidy(end)} ms</title>`,
    `<style>${STYLE}</style>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...lanes.flatMap((_, row) =>
      row % 2 ? [] : `<rect class="stripe" y="${TOP + row * LANE_HEIGHT}" width="${WIDTH}" height="${LANE_HEIGHT}"/>`
    ),
    text(MARGIN, TOP - 14, "thread", ' class="quiet"'),
    text(priorityRight, TOP - 14, "pri", ' class="quiet" text-anchor="end"'),
    ...axisOf(from, to, 10).flatMap(({ time, label }) => [
      `<path class="grid" d="M${round(xOf(time))} ${TOP - 4}V${bottom}"/>`,
      ...axisRows.map((row) => text(xOf(time), row, label, ' class="quiet" text-anchor="middle"')),
    ]),
    ...lanes.flatMap((lane, row) => [
      text(MARGIN, middleOf(row), fitted(lane.label, columns)),
      text(priorityRight, middleOf(row), priorityText(lane), ' class="quiet" text-anchor="end"'),
      ...drawLane(lane, middleOf(row), xOf, (to - from) / plotWidth),
    ]),
    ...drawLegend(MARGIN, legendRow),
    ...dropped > 0
      ? [text(MARGIN, legendRow + 24, `The ${dropped} oldest events were dropped.`, ' class="quiet"')]
      : [],
    "</svg>\n",
  ].join("\n");
}
