// What `boot` takes, and the check that it gets.
import type { EntryPoints } from "../kernel/application.ts";
import type { Device } from "../kernel/board_access.ts";
import { BootError, type Configuration } from "../kernel/core/configuration.ts";
import { nearest } from "../kernel/suggest.ts";
import { shown } from "../kernel/text.ts";
import type { Command } from "../shell/command.ts";

/** An application module has this shape, so `boot(await import("./app.ts"))` works. */
export interface Application extends EntryPoints {
  /** The tick's length, and limits on objects. */
  configuration?: Configuration;
  /** Shell commands of its own. */
  commands?: readonly Command[];
  /** Peripherals of its own. */
  devices?: readonly Device[];
}

/** An application, and the machine to run it on. All of it is optional. */
export interface BootOptions extends Application {
  /** Virtual time, the default, passes only while the host awaits a Machine call. Real time follows the host's. */
  clock?: "virtual" | "real";
  /** With the real clock: board seconds for each host second. */
  speed?: number;
  /** Varies timing, repeatably: see `explore`. */
  seed?: number;
  /** What `main` is given. */
  argv?: string[];
  /** The environment. The host's own never leaks in. */
  env?: Record<string, string>;
  /** Contents by board path. Missing folders are made. */
  files?: Record<string, string | Uint8Array>;
  /** Host folders by board path. */
  mounts?: Record<string, string | { path: string; readOnly?: boolean }>;
  /** Whether to record `machine.trace`. */
  trace?: boolean;
}

const ENTRY_POINTS = ["Init", "POSIX_Init", "main"] as const;

type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isString = (value: unknown): boolean => typeof value === "string";
const isFunction = (value: unknown): boolean => typeof value === "function";
const listOf = (holds: Rule[1]): Rule[1] => (value) => Array.isArray(value) && value.every(holds);
const recordOf = (holds: Rule[1]): Rule[1] => (value) =>
  isRecord(value) && !(value instanceof Map) && Object.values(value).every(holds);

const RULES: Readonly<Record<keyof BootOptions, Rule>> = {
  Init: ["a function", isFunction],
  POSIX_Init: ["a function", isFunction],
  main: ["a function", isFunction],
  configuration: ["an object", isRecord],
  commands: [
    "an array of objects, each with a name, a summary and a function run",
    listOf((item) => isRecord(item) && isString(item.name) && isString(item.summary) && isFunction(item.run)),
  ],
  devices: ["an array of devices", listOf(isRecord)],
  clock: ['"virtual" or "real"', (value) => value === "virtual" || value === "real"],
  speed: ["a number above 0, up to 1000000", (value) => typeof value === "number" && value > 0 && value <= 1e6],
  seed: ["a whole number", Number.isSafeInteger],
  argv: ["an array of strings", listOf(isString)],
  env: ["an object of strings", recordOf(isString)],
  files: ["an object of strings and Uint8Arrays", recordOf((item) => isString(item) || item instanceof Uint8Array)],
  mounts: [
    "an object of host paths, each a string or { path, readOnly }",
    recordOf((item) => isString(item) || (isRecord(item) && isString(item.path))),
  ],
  trace: ["true or false", (value) => typeof value === "boolean"],
};

/** Other names pass, since an application module may export what it likes. */
export function checkOptions(options: BootOptions): void {
  if (!isRecord(options) || options instanceof Promise) {
    throw new BootError(`the options must be an object, not ${shown(options)}`);
  }
  for (const name in options) {
    const value = options[name];
    if (!Object.hasOwn(RULES, name) || value === undefined) continue;
    const [expected, holds] = RULES[name as keyof BootOptions];
    if (!holds(value)) throw new BootError(`${name} must be ${expected}, not ${shown(value)}`);
  }
  if (options.speed !== undefined && options.clock !== "real") throw new BootError('speed needs clock: "real"');
}

export function hasEntryPoint(application: Application): boolean {
  return ENTRY_POINTS.some((name) => application[name] !== undefined);
}

/** The application's own parts of a module, so that its other exports are never taken for options. */
export function applicationIn(module: Record<string, unknown>): Application {
  const { Init, POSIX_Init, main, configuration, commands, devices } = module;
  return { Init, POSIX_Init, main, configuration, commands, devices } as Application;
}

/** An export that was probably meant to be an entry point. */
export function misspeltEntryPoint(module: Record<string, unknown>): string | undefined {
  return Object.keys(module).find((name) => nearest(name, ENTRY_POINTS));
}
