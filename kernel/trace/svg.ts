// The schedule as a picture: a lane for each thread, a time axis and a legend.
import { axisOf, type Lane, type Mark, priorityText, type Schedule, type Span, tidy } from "./schedule.ts";

const WIDTH = 960;
const LANE_HEIGHT = 26;
const TOP = 34;
const MARGIN = 16;
/** Of the 12-pixel monospaced font. */
const CHARACTER_WIDTH = 7.3;
const LONGEST_LABEL = 28;
/** Code takes no board time, so a run is drawn at least this wide. */
const THINNEST_RUN = 1.5;

const STYLE = `text{font:12px ui-monospace,Menlo,Consolas,monospace;fill:#1f2328}
.quiet{fill:#656d76}.grid{stroke:#d8dee4}.stripe{fill:#f6f8fa}
.running{fill:#1f6feb}.idle{fill:#afb8c1}.ready{fill:#f2c05c}.blocked{fill:#8c959f}
.signal{fill:#8250df}.interrupt{fill:#1a7f37}.missed{fill:#cf222e}`;

const BAR_HEIGHTS = { running: 16, ready: 10, blocked: 2 } as const;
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

function bar(state: Span["state"], style: string, x: number, width: number, middle: number, title: string): string {
  const height = BAR_HEIGHTS[state];
  return `<rect class="${style}" x="${round(x)}" y="${middle - height / 2}" width="${
    round(width)
  }" height="${height}">` +
    `<title>${escape(title)}</title></rect>`;
}

function mark(kind: Mark["kind"], x: number, middle: number, title: string): string {
  return `<path class="${kind}" d="M${round(x)} ${middle}${MARK_SHAPES[kind]}"><title>${escape(title)}</title></path>`;
}

function text(x: number, middle: number, content: string, attributes = ""): string {
  return `<text x="${round(x)}" y="${middle + 4}"${attributes}>${escape(content)}</text>`;
}

/** Spans that come closer than a pixel are drawn as one, so the picture's size doesn't grow with the trace's. */
function merged(spans: readonly Span[], msPerPixel: number): Span[] {
  const kept: Span[] = [];
  for (const span of spans) {
    const last = kept.at(-1);
    const isSmall = span.to - span.from < msPerPixel;
    if (last && span.from - last.to < msPerPixel && (isSmall || last.to - last.from < msPerPixel)) last.to = span.to;
    else kept.push({ ...span });
  }
  return kept;
}

function drawLane(lane: Lane, middle: number, xOf: (time: number) => number, msPerPixel: number): string[] {
  const isIdle = lane.priority !== undefined && lane.priority > 255;
  const bars = (["blocked", "ready", "running"] as const).flatMap((state) => {
    const spans = lane.spans.filter((span) =>
      span.state === state && (span.to > span.from || (state === "running" && !isIdle))
    );
    return merged(spans, msPerPixel).map(({ from, to, cause }) => {
      const width = Math.max(xOf(to) - xOf(from), state === "running" ? THINNEST_RUN : 0.5);
      const title = `${lane.label} ${cause ? `waits for ${cause}` : state}: ${tidy(from)} to ${tidy(to)} ms`;
      return bar(state, isIdle ? "idle" : state, xOf(from), width, middle, title);
    });
  });
  const marks = new Map(lane.marks.map((each) => [`${each.kind} ${Math.round(xOf(each.time))}`, each]));
  return [
    ...bars,
    ...marks.values().map(({ kind, time, text }) => mark(kind, xOf(time), middle, `${text} at ${tidy(time)} ms`)),
  ];
}

function drawLegend(left: number, middle: number): string[] {
  const entries = [...Object.keys(BAR_HEIGHTS), ...Object.keys(MARK_SHAPES)] as (Span["state"] | Mark["kind"])[];
  let x = left;
  return entries.flatMap((entry) => {
    const label = entry === "missed" ? "missed period" : entry;
    const swatch = entry === "signal" || entry === "interrupt" || entry === "missed"
      ? mark(entry, x + 9, entry === "missed" ? middle + 6 : middle, label)
      : bar(entry, entry, x, 18, middle, label);
    const caption = text(x + 24, middle, label);
    x += 44 + label.length * CHARACTER_WIDTH;
    return [swatch, caption];
  });
}

export function drawSvg({ from, to: end, lanes, dropped }: Schedule): string {
  const to = end > from ? end : from + 1;
  const labels = lanes.map(({ label }) =>
    [...label].length > LONGEST_LABEL ? `${[...label].slice(0, LONGEST_LABEL - 1).join("")}…` : label
  );
  const left = MARGIN + (labels.reduce((most, label) => Math.max(most, label.length), 6) + 6) * CHARACTER_WIDTH;
  const plotWidth = WIDTH - left - 2 * MARGIN;
  const xOf = (time: number): number => left + (time - from) / (to - from) * plotWidth;
  const middleOf = (row: number): number => TOP + (row + 0.5) * LANE_HEIGHT;
  const bottom = TOP + lanes.length * LANE_HEIGHT;
  const height = bottom + (dropped > 0 ? 64 : 42);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>Which thread ran when, from ${tidy(from)} to ${tidy(end)} ms</title>`,
    `<style>${STYLE}</style>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...lanes.flatMap((_, row) =>
      row % 2 ? [] : `<rect class="stripe" y="${TOP + row * LANE_HEIGHT}" width="${WIDTH}" height="${LANE_HEIGHT}"/>`
    ),
    text(MARGIN, TOP - 14, "thread", ' class="quiet"'),
    text(left - 20, TOP - 14, "pri", ' class="quiet" text-anchor="end"'),
    ...axisOf(from, to, 10).flatMap(({ time, label }) => [
      `<path class="grid" d="M${round(xOf(time))} ${TOP - 4}V${bottom}"/>`,
      text(xOf(time), TOP - 14, label, ' class="quiet" text-anchor="middle"'),
    ]),
    ...lanes.flatMap((lane, row) => [
      text(MARGIN, middleOf(row), labels[row]),
      text(left - 20, middleOf(row), priorityText(lane), ' class="quiet" text-anchor="end"'),
      ...drawLane(lane, middleOf(row), xOf, (to - from) / plotWidth),
    ]),
    ...drawLegend(left, bottom + 22),
    ...dropped > 0 ? [text(left, bottom + 46, `The ${dropped} oldest events were dropped.`, ' class="quiet"')] : [],
    "</svg>\n",
  ].join("\n");
}
