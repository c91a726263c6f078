// timespec: the helpers' arithmetic, from the shell.
import { SECOND } from "../../board/clock.ts";
import { looseNanoseconds, type Timespec, toTimespec } from "../../kernel/posix/timespec.ts";
import type { System } from "../../kernel/system.ts";
import { shown } from "../../kernel/text.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { parseWhole, UsageError } from "../../shell/options.ts";
import { secondsArgument } from "./values.ts";

/** Decimal seconds, or SECONDS,NANOSECONDS for the two fields as they are. */
function time(text: string): Timespec {
  const [, seconds, nanoseconds] = /^(-?\d{1,15}),(-?\d{1,15})$/.exec(text) ?? [];
  if (seconds !== undefined) return { tv_sec: Number(seconds), tv_nsec: Number(nanoseconds) };
  const size = secondsArgument("a time", text.replace(/^-/, ""));
  return text.startsWith("-") ? toTimespec(-looseNanoseconds(size)) : size;
}

function decimal(value: Timespec): string {
  const total = looseNanoseconds(value);
  const size = total < 0n ? -total : total;
  return `${total < 0n ? "-" : ""}${size / SECOND}.${String(size % SECOND).padStart(9, "0")}`;
}

type Operation = (sys: System, ...operands: string[]) => string | number | boolean;

const OPERATIONS: ReadonlyMap<string, Operation> = new Map(Object.entries<Operation>({
  set: (sys, seconds, nanoseconds) =>
    decimal(sys.rtems_timespec_set(parseWhole("A", seconds), parseWhole("B", nanoseconds))),
  zero: (sys) => decimal(sys.rtems_timespec_zero()),
  is_valid: (sys, a) => sys.rtems_timespec_is_valid(time(a)),
  add(sys, a, b) {
    const sum = time(a);
    sys.rtems_timespec_add_to(sum, time(b));
    return decimal(sum);
  },
  subtract: (sys, start, end) => decimal(sys.rtems_timespec_subtract(time(start), time(end))),
  divide(sys, a, b) {
    const { ival_percentage, fval_percentage } = sys.rtems_timespec_divide(time(a), time(b));
    return `${ival_percentage}.${String(Math.abs(fval_percentage)).padStart(3, "0")}%`;
  },
  divide_by_integer: (sys, a, count) =>
    decimal(sys.rtems_timespec_divide_by_integer(time(a), parseWhole("B", count, 1))),
  less_than: (sys, a, b) => sys.rtems_timespec_less_than(time(a), time(b)),
  greater_than: (sys, a, b) => sys.rtems_timespec_greater_than(time(a), time(b)),
  equal_to: (sys, a, b) => sys.rtems_timespec_equal_to(time(a), time(b)),
  get_seconds: (sys, a) => sys.rtems_timespec_get_seconds(time(a)),
  get_nanoseconds: (sys, a) => sys.rtems_timespec_get_nanoseconds(time(a)),
  to_ticks: (sys, a) => sys.rtems_timespec_to_ticks(time(a)),
  from_ticks: (sys, ticks) => decimal(sys.rtems_timespec_from_ticks(parseWhole("A", ticks))),
}));

export const commands: readonly CommandSpec[] = [{
  name: "timespec",
  topic: "time",
  summary: "work out a timespec helper's result",
  operands: "OPERATION [A B]",
  completes: [...OPERATIONS.keys()],
  details:
    `OPERATION is one of ${[...OPERATIONS.keys()].join(", ")}. A time is decimal seconds, or SECONDS,NANOSECONDS. ` +
    "subtract takes the start and then the end. A false answer has status 1.",
  example: "timespec add 1.6 3.7; timespec divide 2 3; timespec to_ticks 0.025",
  async run({ sys, print, operands: [name, ...operands] }) {
    const operation = OPERATIONS.get(name === "add_to" ? "add" : name);
    if (!operation) throw new UsageError(`unknown operation ${shown(name)}: help timespec lists them`);
    const wanted = operation.length - 1;
    if (operands.length !== wanted) throw new UsageError(`${name} takes ${wanted} operand${wanted === 1 ? "" : "s"}`);
    const result = operation(sys, ...operands);
    await print(String(result));
    return result === false ? 1 : 0;
  },
}];
