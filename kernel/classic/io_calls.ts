// The I/O manager: users' drivers, and their nodes under /dev.
import { ClockEvent } from "../../board/clock.ts";
import { callable, fail, record, whole } from "../arguments.ts";
import { after, CallOut, type Step } from "../core/thread.ts";
import type { Directives } from "../directives.ts";
import { type ErrnoCode, ErrnoError, type StatusCode, StatusError } from "../errors.ts";
import type { Channel } from "../fs/node.ts";
import type { Kernel } from "../kernel.ts";
import { shown } from "../text.ts";

/** What a driver's read or write entry is given. */
export interface DriverTransfer {
  /** The bytes to write, or the room to read into. */
  readonly buffer: Uint8Array;
  /** The length of `buffer`. */
  readonly count: number;
  /** How many bytes have moved since the node was opened. */
  readonly offset: number;
  /** The flags that the node was opened with. */
  readonly flags: number;
  /** The entry sets this to how many bytes it moved. A read that leaves it 0 is the end of the file. */
  bytes_moved: number;
}

/** A driver's entries. Each runs in the calling thread, may be async and block, and throws to fail. All are optional. */
export interface Driver {
  /** Runs when the driver is registered. This is where it names its nodes. */
  initialization_entry?(major: number, minor: number, argument: unknown): unknown;
  /** Runs for each `open` of one of its nodes. */
  open_entry?(major: number, minor: number, argument: { readonly flags: number }): unknown;
  /** Runs when the last descriptor of that `open` is closed. */
  close_entry?(major: number, minor: number, argument: { readonly flags: number }): unknown;
  /** Fills `buffer`, and sets `bytes_moved`. */
  read_entry?(major: number, minor: number, argument: DriverTransfer): unknown;
  /** Takes from `buffer`, and sets `bytes_moved`. */
  write_entry?(major: number, minor: number, argument: DriverTransfer): unknown;
  /** Answers `ioctl`, which gives what this leaves in `ioctl_return`. */
  control_entry?(
    major: number,
    minor: number,
    argument: { readonly command: number; readonly buffer: unknown; ioctl_return: unknown },
  ): unknown;
}

/**
 * Device drivers. Each call that takes a major number fails with RTEMS_INVALID_NUMBER if no driver has it. The direct
 * calls pass their argument to the driver's entry as it is, and fail as the entry does.
 * @internal
 */
export interface IoCalls {
  /**
   * Registers a driver, with 0 under a free major number, runs its initialization, and gives the number. Fails with
   * RTEMS_RESOURCE_IN_USE, RTEMS_TOO_MANY, RTEMS_INVALID_ADDRESS or RTEMS_CALLED_FROM_ISR.
   */
  rtems_io_register_driver(major: number, driver: Driver): Promise<number>;
  /** Forgets a driver. Its nodes then fail with ENXIO. */
  rtems_io_unregister_driver(major: number): void;
  /** Makes a node, such as "/dev/sensor". Fails with RTEMS_TOO_MANY if that can't be done. */
  rtems_io_register_name(path: string, major: number, minor: number): void;
  /** Calls the driver's `initialization_entry`. */
  rtems_io_initialize(major: number, minor: number, argument?: unknown): Promise<void>;
  /** Calls the driver's `open_entry`. */
  rtems_io_open(major: number, minor: number, argument?: unknown): Promise<void>;
  /** Calls the driver's `close_entry`. */
  rtems_io_close(major: number, minor: number, argument?: unknown): Promise<void>;
  /** Calls the driver's `read_entry`. */
  rtems_io_read(major: number, minor: number, argument?: unknown): Promise<void>;
  /** Calls the driver's `write_entry`. */
  rtems_io_write(major: number, minor: number, argument?: unknown): Promise<void>;
  /** Calls the driver's `control_entry`. */
  rtems_io_control(major: number, minor: number, argument?: unknown): Promise<void>;
}

const LAST_MAJOR = 255;
const ENTRIES = ["initialization", "open", "close", "read", "write", "control"].map((name) =>
  `${name}_entry` as keyof Driver
);

/** What a file call gives for a driver's status. Any other is EIO. */
const ERRNO_OF: Partial<Record<StatusCode, ErrnoCode>> = {
  RTEMS_TIMEOUT: "ETIMEDOUT",
  RTEMS_UNSATISFIED: "ENODEV",
  RTEMS_RESOURCE_IN_USE: "EBUSY",
  RTEMS_INVALID_NUMBER: "EBADF",
  RTEMS_INVALID_NAME: "EINVAL",
  RTEMS_NOT_OWNER_OF_RESOURCE: "EPERM",
  RTEMS_NOT_IMPLEMENTED: "ENOSYS",
  RTEMS_NO_MEMORY: "ENOMEM",
  RTEMS_INTERRUPTED: "EINTR",
};

type Entry = (name: keyof Driver, argument: unknown) => Promise<void>;

/** One open of a driver's node. */
function openNode({ core, files }: Kernel, driverEntry: Entry, flags: number): Omit<Channel, "attributes"> {
  const entry: Entry = (name, argument) =>
    driverEntry(name, argument).catch((error) => {
      throw error instanceof StatusError ? new ErrnoError(ERRNO_OF[error.code] ?? "EIO", error.message) : error;
    });
  let offset = 0;
  let isOpen = true;

  const transfer = (name: "read_entry" | "write_entry") => (buffer: Uint8Array): Step<number> =>
    new CallOut(async () => {
      const request: DriverTransfer = { buffer, count: buffer.length, offset, flags, bytes_moved: 0 };
      await entry(name, request);
      // A write that moves nothing would be tried again for ever.
      offset += whole(
        "EIO",
        `the bytes_moved of ${name}`,
        request.bytes_moved,
        name === "write_entry" ? 1 : 0,
        buffer.length,
      );
      return request.bytes_moved;
    });

  /** Opening and closing can't block, but an entry may: so it runs before the caller's present or next call returns. */
  function runSoon(name: keyof Driver, onFailure: () => void): void {
    const thread = core.interrupts.active ? undefined : core.dispatcher.holder;
    if (thread === undefined) return core.clock.schedule(new ClockEvent(() => entry(name, { flags })), core.clock.now);
    core.threads.defer(thread, () =>
      entry(name, { flags }).catch((error) => {
        onFailure();
        core.threads.failCall(thread, error);
      }));
  }

  const channel: Omit<Channel, "attributes"> = {
    isSeekable: false,
    read: transfer("read_entry"),
    write: transfer("write_entry"),
    control: (command, buffer) =>
      new CallOut(async () => {
        const request = { command, buffer, ioctl_return: 0 };
        await entry("control_entry", request);
        return request.ioctl_return;
      }),
    close: () => void (isOpen && runSoon("close_entry", () => {})),
  };
  const { context } = files;
  runSoon("open_entry", () => {
    isOpen = false;
    for (let fd = 0; fd < context.limit; fd++) if (context.find(fd)?.channel === channel) context.set(fd, undefined);
  });
  return channel;
}

export function ioDirectives(kernel: Kernel): Directives<IoCalls> {
  const drivers = new Map<number, Driver>();
  const find = (major: number): Driver =>
    drivers.get(major) ?? fail("RTEMS_INVALID_NUMBER", `no driver is number ${shown(major)}`);

  async function call(
    driver: Driver,
    name: keyof Driver,
    major: number,
    minor: number,
    argument: unknown,
  ): Promise<void> {
    await driver[name]?.(major, minor, argument as never);
  }
  const direct = (name: keyof Driver) => (major: number, minor: number, argument?: unknown): Step<void> =>
    new CallOut(() => call(find(major), name, major, minor, argument));

  function freeMajor(): number {
    for (let major = LAST_MAJOR; major > 0; major--) if (!drivers.has(major)) return major;
    fail("RTEMS_TOO_MANY", `all ${LAST_MAJOR} major numbers are in use`);
  }

  return {
    immediate: {
      rtems_io_unregister_driver: (major) => void (find(major), drivers.delete(major)),
      rtems_io_register_name(path, major, minor) {
        whole("RTEMS_INVALID_NUMBER", "the major number", major, 0, LAST_MAJOR);
        whole("RTEMS_INVALID_NUMBER", "the minor number", minor);
        const entry: Entry = async (name, argument) =>
          await call(drivers.get(major) ?? fail("ENXIO"), name, major, minor, argument);
        try {
          kernel.files.addDevice(path, (flags) => openNode(kernel, entry, flags));
        } catch (error) {
          throw error instanceof ErrnoError
            ? new StatusError("RTEMS_TOO_MANY", `${shown(path)}: ${error.reason}`)
            : error;
        }
      },
    },
    awaited: {
      rtems_io_register_driver(wanted, driver) {
        if (kernel.core.interrupts.active) fail("RTEMS_CALLED_FROM_ISR");
        const given = ENTRIES.filter((name) => record("RTEMS_INVALID_ADDRESS", "the driver", driver)[name]);
        if (given.length === 0) fail("RTEMS_INVALID_ADDRESS", `a driver needs at least one of ${ENTRIES.join(", ")}`);
        for (const name of given) callable("RTEMS_INVALID_ADDRESS", name, driver[name]);
        const major = whole("RTEMS_INVALID_NUMBER", "the major number", wanted, 0, LAST_MAJOR) || freeMajor();
        if (drivers.has(major)) fail("RTEMS_RESOURCE_IN_USE", `major number ${major} has a driver already`);
        drivers.set(major, driver);
        return after(direct("initialization_entry")(major, 0), () => major);
      },
      rtems_io_initialize: direct("initialization_entry"),
      rtems_io_open: direct("open_entry"),
      rtems_io_close: direct("close_entry"),
      rtems_io_read: direct("read_entry"),
      rtems_io_write: direct("write_entry"),
      rtems_io_control: direct("control_entry"),
    },
  };
}
