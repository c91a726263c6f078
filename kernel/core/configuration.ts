// The application's configuration: its options, their defaults, and the check that it gets at boot.
import { nearest } from "../suggest.ts";
import { shown } from "../text.ts";

/** RTEMS's own option names. A limit that is left out is unlimited, unless a default is given here. */
export interface Configuration {
  /** The length of a tick. Default 10000. */
  CONFIGURE_MICROSECONDS_PER_TICK?: number;
  /** How long a timesliced thread runs before its equals get a turn. Default 50. */
  CONFIGURE_TICKS_PER_TIMESLICE?: number;
  /** Signals that can be queued at once. Default 32. */
  CONFIGURE_MAXIMUM_POSIX_QUEUED_SIGNALS?: number;
  /** Descriptors that can be open at once. Default 256. */
  CONFIGURE_MAXIMUM_FILE_DESCRIPTORS?: number;
  /** The Classic priority of `Init`. Default 1. */
  CONFIGURE_INIT_TASK_PRIORITY?: number;
  /** The node's number, which is what `getpid` returns. Default 1. */
  CONFIGURE_MP_NODE_NUMBER?: number;
  /** Classic tasks, `Init` among them. */
  CONFIGURE_MAXIMUM_TASKS?: number;
  /** POSIX threads, `POSIX_Init` and `main` among them. */
  CONFIGURE_MAXIMUM_POSIX_THREADS?: number;
  /** Classic semaphores. */
  CONFIGURE_MAXIMUM_SEMAPHORES?: number;
  /** Classic message queues. */
  CONFIGURE_MAXIMUM_MESSAGE_QUEUES?: number;
  /** Classic timers. */
  CONFIGURE_MAXIMUM_TIMERS?: number;
  /** Rate-monotonic periods. */
  CONFIGURE_MAXIMUM_PERIODS?: number;
  /** Classic barriers. */
  CONFIGURE_MAXIMUM_BARRIERS?: number;
  /** Partitions. */
  CONFIGURE_MAXIMUM_PARTITIONS?: number;
  /** Regions. */
  CONFIGURE_MAXIMUM_REGIONS?: number;
  /** Dual-ported memory areas. */
  CONFIGURE_MAXIMUM_PORTS?: number;
  /** Keys for thread-specific values. */
  CONFIGURE_MAXIMUM_POSIX_KEYS?: number;
  /** POSIX timers. */
  CONFIGURE_MAXIMUM_POSIX_TIMERS?: number;
  /** Named POSIX semaphores. */
  CONFIGURE_MAXIMUM_POSIX_SEMAPHORES?: number;
  /** POSIX message queues. */
  CONFIGURE_MAXIMUM_POSIX_MESSAGE_QUEUES?: number;
}

/** Every option, with its default filled in. */
export type Settings = Readonly<Required<Configuration>>;

/** An id has 16 bits for its index, so this is what "unlimited" comes to. */
export const MOST_OBJECTS = 0xffff;

type Range = readonly [fallback: number, least: number, most: number];
const OBJECTS: Range = [MOST_OBJECTS, 0, MOST_OBJECTS];

const OPTIONS: Readonly<Record<keyof Configuration, Range>> = {
  CONFIGURE_MICROSECONDS_PER_TICK: [10_000, 1, 1_000_000],
  CONFIGURE_TICKS_PER_TIMESLICE: [50, 1, 0xffffffff],
  CONFIGURE_MAXIMUM_POSIX_QUEUED_SIGNALS: [32, 0, 1_000_000],
  CONFIGURE_MAXIMUM_FILE_DESCRIPTORS: [256, 3, 65_536],
  CONFIGURE_INIT_TASK_PRIORITY: [1, 1, 255],
  CONFIGURE_MP_NODE_NUMBER: [1, 1, 0xffff],
  CONFIGURE_MAXIMUM_TASKS: OBJECTS,
  CONFIGURE_MAXIMUM_POSIX_THREADS: OBJECTS,
  CONFIGURE_MAXIMUM_SEMAPHORES: OBJECTS,
  CONFIGURE_MAXIMUM_MESSAGE_QUEUES: OBJECTS,
  CONFIGURE_MAXIMUM_TIMERS: OBJECTS,
  CONFIGURE_MAXIMUM_PERIODS: OBJECTS,
  CONFIGURE_MAXIMUM_BARRIERS: OBJECTS,
  CONFIGURE_MAXIMUM_PARTITIONS: OBJECTS,
  CONFIGURE_MAXIMUM_REGIONS: OBJECTS,
  CONFIGURE_MAXIMUM_PORTS: OBJECTS,
  CONFIGURE_MAXIMUM_POSIX_KEYS: OBJECTS,
  CONFIGURE_MAXIMUM_POSIX_TIMERS: OBJECTS,
  CONFIGURE_MAXIMUM_POSIX_SEMAPHORES: OBJECTS,
  CONFIGURE_MAXIMUM_POSIX_MESSAGE_QUEUES: OBJECTS,
};

const DEFAULTS = Object.fromEntries(Object.entries(OPTIONS).map(([name, [fallback]]) => [name, fallback])) as Settings;

/** Something that was given to `boot` can't be used. The command line shows it without a stack. */
export class BootError extends Error {
  override name = "BootError";
}

/** Fills in the defaults, and refuses an unknown name or an absurd value. */
export function settingsFrom(configuration: Configuration = {}): Settings {
  if (typeof configuration !== "object" || configuration === null) {
    throw new BootError(`the configuration must be an object, not ${shown(configuration)}`);
  }
  const settings = { ...DEFAULTS };
  for (const [name, value] of Object.entries(configuration)) {
    if (!Object.hasOwn(OPTIONS, name)) {
      const meant = nearest(name.slice(0, 80).replace(/^(CONFIGURE_)?/i, "CONFIGURE_"), Object.keys(OPTIONS), Infinity);
      throw new BootError(`unknown configuration option ${shown(name)}; the nearest is ${meant}`);
    }
    if (value === undefined) continue;
    const [, least, most] = OPTIONS[name as keyof Configuration];
    if (!Number.isInteger(value) || value < least || value > most) {
      throw new BootError(`${name} must be a whole number from ${least} to ${most}, not ${shown(value)}`);
    }
    settings[name as keyof Configuration] = value;
  }
  return settings;
}
