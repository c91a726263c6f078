/**
 * rtsh: an RTEMS-like system inside a Deno process. An emulated board, a real-time kernel and a shell, in virtual time
 * that is exact and repeatable. Run as a program, this module is the `rtsh` command.
 *
 * @example
 * ```ts
 * import { boot } from "rtsh";
 *
 * await using machine = await boot();
 * await machine.run((sys) => sys.sleep(86_400));
 * console.log(machine.uptime); // 86400000, at once
 * ```
 *
 * @module
 */
export { boot, explore } from "./host/boot.ts";
export type { Application, BootOptions } from "./host/boot_options.ts";
export { DeadlockError, type Exit, ExitError, ExploreError, TimeLimitError } from "./host/errors.ts";
export type { ExecResult } from "./host/lasting_shell.ts";
export type { Machine } from "./host/machine.ts";
export type { Command, CommandContext } from "./shell/command.ts";

export type { Board, Device } from "./kernel/board_access.ts";
export type { TimeOfDay } from "./kernel/classic/calendar.ts";
export type { Driver, DriverTransfer } from "./kernel/classic/io_calls.ts";
export type { PeriodStatistics, PeriodStatus } from "./kernel/classic/period_calls.ts";
export type { TimerRoutine } from "./kernel/classic/timer_calls.ts";
export type { Configuration } from "./kernel/core/configuration.ts";
export type { TraceEvent } from "./kernel/core/trace.ts";
export { type ErrnoCode, ErrnoError, type StatusCode, StatusError } from "./kernel/errors.ts";
export type { DIR, Stat, Statvfs } from "./kernel/fs/file_calls.ts";
export type { Barrier } from "./kernel/posix/barrier_calls.ts";
export type { Condition, Mutex } from "./kernel/posix/mutex_calls.ts";
export type { SigEvent } from "./kernel/posix/notification.ts";
export type { SigInfo } from "./kernel/posix/pending_signals.ts";
export type { MqAttr } from "./kernel/posix/queue_calls.ts";
export type { RwLock } from "./kernel/posix/rwlock_calls.ts";
export type { Semaphore } from "./kernel/posix/semaphore_calls.ts";
export type { SigAction, SigSet } from "./kernel/posix/signal_calls.ts";
export type { Itimerspec } from "./kernel/posix/timer_calls.ts";
export type { Timespec } from "./kernel/posix/timespec.ts";
export type { System } from "./kernel/system.ts";
export type { Trace } from "./kernel/trace/trace.ts";

export * from "./kernel/constants/classic.ts";
export * from "./kernel/constants/errno.ts";
export * from "./kernel/constants/files.ts";
export * from "./kernel/constants/posix.ts";
export * from "./kernel/constants/signals.ts";
export * from "./kernel/constants/status.ts";

export { BusError } from "./board/bus.ts";
export { HexError } from "./board/firmware/hex_error.ts";
export { type HexInput, packhex, unhex, type UnhexOptions } from "./board/firmware/library.ts";

// Not awaited: an application imports this module, and that import would wait for the command line to finish.
if (import.meta.main) import("./host/cli.ts").then(({ main }) => main());
