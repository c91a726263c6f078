// sleep and usleep.
import { ErrnoError } from "../../kernel/errors.ts";
import type { Timespec } from "../../kernel/posix/timespec.ts";
import type { System } from "../../kernel/system.ts";
import type { CommandSpec } from "../../shell/command.ts";
import { parseWhole } from "../../shell/options.ts";
import { secondsArgument } from "./values.ts";

/** EINTR tells the shell that a signal cut it short, and the shell knows which. */
export async function sleepFor(sys: System, time: Timespec): Promise<void> {
  const { tv_sec, tv_nsec } = await sys.nanosleep(time);
  if (tv_sec > 0 || tv_nsec > 0) throw new ErrnoError("EINTR");
}

export const commands: readonly CommandSpec[] = [
  {
    name: "sleep",
    topic: "time",
    summary: "wait for some seconds of board time",
    operands: "SECONDS [NANOSECONDS]",
    completes: "none",
    interruptible: true,
    details:
      "SECONDS may have a fraction. The wait ends on a tick. A trapped signal cuts it short, with status 128 + its number.",
    example: "sleep 1.5",
    run({ sys, operands: [seconds, nanoseconds = "0"] }) {
      const time = secondsArgument("SECONDS", seconds);
      sys.rtems_timespec_add_to(time, { tv_sec: 0, tv_nsec: parseWhole("NANOSECONDS", nanoseconds, 0, 999_999_999) });
      return sleepFor(sys, time);
    },
  },
  {
    name: "usleep",
    topic: "time",
    summary: "wait for some microseconds of board time",
    operands: "MICROSECONDS",
    completes: "none",
    interruptible: true,
    example: "usleep 250000",
    run({ sys, operands: [text] }) {
      const microseconds = parseWhole("MICROSECONDS", text);
      return sleepFor(sys, { tv_sec: Math.floor(microseconds / 1e6), tv_nsec: microseconds % 1e6 * 1000 });
    },
  },
];
