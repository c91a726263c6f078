// date, uptime and times.
import { CLOCK_REALTIME } from "../../kernel/constants/posix.ts";
import type { Timespec } from "../../kernel/posix/timespec.ts";
import { shown } from "../../kernel/text.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { UsageError } from "../../shell/options.ts";
import { secondsArgument } from "./values.ts";

const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS = "January February March April May June July August September October November December".split(" ");
const COMPOSITES: ReadonlyMap<string, string> = new Map(
  Object.entries({ c: "%a %b %e %T %Y", D: "%m/%d/%y", F: "%Y-%m-%d", R: "%H:%M", T: "%H:%M:%S" }),
);

const padded = (value: number, width = 2, filler = "0"): string => String(value).padStart(width, filler);

/** strftime, in UTC. An unknown conversion stays as it is. */
function formatDate(format: string, time: Timespec): string {
  const date = new Date(time.tv_sec * 1000);
  const [year, month, day, hour] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate(), date.getUTCHours()];
  const fields = new Map(Object.entries({
    "%": "%",
    a: DAYS[date.getUTCDay()].slice(0, 3),
    A: DAYS[date.getUTCDay()],
    b: MONTHS[month].slice(0, 3),
    B: MONTHS[month],
    d: padded(day),
    e: padded(day, 2, " "),
    H: padded(hour),
    I: padded(hour % 12 || 12),
    j: padded((Date.UTC(year, month, day) - Date.UTC(year, 0, 0)) / 86_400_000, 3),
    m: padded(month + 1),
    M: padded(date.getUTCMinutes()),
    n: "\n",
    N: padded(time.tv_nsec, 9),
    p: hour < 12 ? "AM" : "PM",
    s: String(time.tv_sec),
    S: padded(date.getUTCSeconds()),
    t: "\t",
    u: String(date.getUTCDay() || 7),
    w: String(date.getUTCDay()),
    y: padded(year % 100),
    Y: String(year),
    z: "+0000",
    Z: "UTC",
  }));
  return format.replace(
    /%(.)/g,
    (conversion, letter) =>
      COMPOSITES.has(letter) ? formatDate(COMPOSITES.get(letter)!, time) : fields.get(letter) ?? conversion,
  );
}

function parseDate(text: string): Timespec {
  if (text.startsWith("@")) return secondsArgument("the date", text.slice(1));
  const [, day, minute = "00:00", second = ":00"] = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d)?Z?)?$/.exec(text) ??
    [];
  const iso = `${day}T${minute}${second}.000Z`;
  // Date takes 30 February for 2 March, so only a date that comes back the same is real.
  if (new Date(iso).toJSON() !== iso) throw new UsageError(`${shown(text)} is not a date such as 2001-02-03 04:05:06`);
  return { tv_sec: Date.parse(iso) / 1000, tv_nsec: 0 };
}

export const commands: readonly CommandSpec[] = [
  {
    name: "date",
    topic: "time",
    summary: "show or set the board's date",
    usage: "date [-u] [+FORMAT | YYYY-MM-DD [HH:MM:SS] | @SECONDS]",
    options: { u: { help: "use UTC, as is always the case" } },
    operands: "[DATE TIME]",
    completes: "none",
    details:
      "FORMAT takes strftime's conversions, such as %F %T %s, and %N for nanoseconds. Dates run from 1988 to 2400.",
    example: "date 2001-02-03 04:05:06; sleep 61; date",
    async run({ sys, operands, print }) {
      const text = operands.join(" ");
      if (operands.length > 0 && !text.startsWith("+")) await sys.clock_settime(CLOCK_REALTIME, parseDate(text));
      else await print(formatDate(text === "" ? "%c" : text.slice(1), sys.clock_gettime(CLOCK_REALTIME)));
    },
  },
  {
    name: "uptime",
    topic: "time",
    summary: "show the time since boot",
    example: "sleep 90; uptime",
    run({ sys, print }) {
      const time = sys.rtems_clock_get_uptime();
      const days = Math.floor(time.tv_sec / 86_400);
      const clock = `${formatDate("%T", time)}.${padded(Math.floor(time.tv_nsec / 1e6), 3)}`;
      const ticks = sys.rtems_clock_get_ticks_since_boot();
      return print(`up ${days > 0 ? `${days} day${days > 1 ? "s" : ""}, ` : ""}${clock}, ${ticks} ticks`);
    },
  },
  {
    name: "times",
    topic: "time",
    summary: "show the ticks that the shell has run, and the ticks since boot",
    details: "These are the fields of RTEMS's times(): tms_utime is the caller's, and tms_stime counts from boot.",
    example: "sleep 1; times",
    run: ({ sys, print }) => print(Object.entries(sys.times()).map(([name, ticks]) => `${name}=${ticks}`).join(" ")),
  },
];
