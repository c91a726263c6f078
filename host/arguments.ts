// The command line's arguments. They are read by hand, since loading node:util would add half to the start-up time.
import { nearest } from "../kernel/suggest.ts";
import { shown } from "../kernel/text.ts";
import { parseWhole, UsageError } from "../shell/options.ts";

export const HELP = `rtsh: an RTEMS-like system with a shell, on an emulated board

  rtsh                        a prompt; with piped input, a script
  rtsh -c TEXT [ARG…]         run shell text
  rtsh FILE [ARG…]            run a shell script, or an application (.ts, .js)
  rtsh packhex | unhex […]    the hex tools on host files (each has --help)

  --app FILE                  run an application beside the shell
  --clock real|virtual        default: real at a prompt, otherwise virtual
  --speed N                   real clock, N board seconds for each host second
  --for TIME                  stop after this much board time: 10s, 250ms, 1d
  --seed N                    vary the timing, repeatably
  --seeds N                   try seeds 1 to N, and stop at the first failure
  --mount HOST:BOARD[:ro]     mount a host folder; may be repeated
  --no-host                   don't mount the current folder at /host
  --env NAME=VALUE            set an environment variable; may be repeated
  --trace FILE.svg|FILE.json  write the schedule as a picture or for Perfetto
  --listen PORT               serve the console on 127.0.0.1, without /host
  --help, --version

At the prompt, type help. rtsh is not RTEMS, and is not endorsed by its project.
`;

/** What the shell is to run. With an application alone there is no shell. */
export type Script = { readonly text: string } | { readonly file: string } | "standard input" | undefined;

export interface Request {
  script: Script;
  app?: string;
  args: string[];
  clock?: "real" | "virtual";
  speed?: number;
  /** In milliseconds. */
  duration?: number;
  seed?: number;
  seeds?: number;
  mounts: Map<string, { path: string; readOnly: boolean }>;
  noHost: boolean;
  env: Map<string, string>;
  trace?: string;
  listen?: number;
}

const UNIT_MS: ReadonlyMap<string, number> = new Map(
  Object.entries({ us: 0.001, ms: 1, s: 1000, "": 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000 }),
);
const DECIMAL = /^(\d+\.?\d*|\.\d+)([a-z]*)$/;

function wrong(flag: string, expected: string, value: string): never {
  throw new UsageError(`${flag} takes ${expected}, not ${shown(value)}`);
}

function setApplication(request: Request, file: string): void {
  if (request.app !== undefined) throw new UsageError("there can be only one application");
  request.app = file;
}

const VALUED_FLAGS: ReadonlyMap<string, (request: Request, value: string) => unknown> = new Map(
  Object.entries<(request: Request, value: string) => unknown>({
    "-c": (request, text) => request.script = { text },
    "--app": setApplication,
    "--clock": (request, clock) =>
      request.clock = clock === "real" || clock === "virtual" ? clock : wrong("--clock", "real or virtual", clock),
    "--speed": (request, text) =>
      request.speed = Number(text) > 0 && Number(text) <= 1e6
        ? Number(text)
        : wrong("--speed", "a number above 0, up to 1000000", text),
    "--for": (request, text) => {
      const [, count, unit] = DECIMAL.exec(text) ?? [];
      request.duration = Number(count) * (UNIT_MS.get(unit) ?? NaN);
      if (!(request.duration <= Number.MAX_SAFE_INTEGER)) {
        wrong("--for", "a time such as 10s, 250ms, 5m, 2h or 1d", text);
      }
    },
    "--seed": (request, text) => request.seed = parseWhole("--seed", text),
    "--seeds": (request, text) => {
      if (request.seeds !== undefined) throw new UsageError("give --seeds only once");
      request.seeds = parseWhole("--seeds", text, 1);
    },
    "--mount": (request, text) => {
      const [, path, board, mode] = /^(.+):(\/[^:]*)(?::(ro|rw))?$/.exec(text) ??
        wrong("--mount", "HOST:BOARD or HOST:BOARD:ro, where BOARD starts with /", text);
      request.mounts.set(board, { path, readOnly: mode === "ro" });
    },
    "--env": (request, text) => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? wrong("--env", "NAME=VALUE", text);
      request.env.set(name, value);
    },
    "--trace": (request, file) =>
      request.trace = /\.(svg|json)$/i.test(file) ? file : wrong("--trace", "a file that ends in .svg or .json", file),
    "--listen": (request, text) => request.listen = parseWhole("--listen", text, 0, 65535),
  }),
);

/**
 * What follows a shell script's name is the script's, as with any shell. After `-c TEXT` or an application's name,
 * rtsh's own long options still count, up to a "--".
 */
export function parseCommandLine(words: readonly string[]): Request | "help" | "version" {
  const request: Request = { script: undefined, args: [], mounts: new Map(), noHost: false, env: new Map() };
  let hasSubject = false;
  let inOptions = true;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const [, flag = word, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
    const takeValue = inOptions && !(hasSubject && flag === "-c") ? VALUED_FLAGS.get(flag) : undefined;
    if (takeValue) {
      const value = attached ?? words[++index];
      if (value === undefined) throw new UsageError(`${flag} needs a value`);
      takeValue(request, value);
      hasSubject ||= flag === "-c";
    } else if (inOptions && word === "--") inOptions = false;
    else if (inOptions && word === "--no-host") request.noHost = true;
    else if (hasSubject) request.args.push(word);
    else if (inOptions && (word === "--help" || word === "-h")) return "help";
    else if (inOptions && (word === "--version" || word === "-V")) return "version";
    else if (inOptions && word.startsWith("-") && word !== "-") refuseFlag(flag);
    else {
      hasSubject = true;
      if (!/\.m?[tj]s$/i.test(word)) {
        request.script = word === "-" ? "standard input" : { file: word };
        inOptions = false;
      } else setApplication(request, word);
    }
  }
  if (!hasSubject) request.script = "standard input";
  checkCombination(request);
  return request;
}

function refuseFlag(flag: string): never {
  const bare = ["--no-host", "--help", "--version"];
  if (bare.includes(flag)) throw new UsageError(`${flag} takes no value`);
  const meant = nearest(flag.replace(/^-+/, "--"), [...VALUED_FLAGS.keys(), ...bare], 2);
  throw new UsageError(`unknown option ${shown(flag)}${meant && flag.length > 2 ? `; did you mean ${meant}?` : ""}`);
}

function checkCombination({ script, clock, speed, seed, seeds, listen }: Request): void {
  if (speed !== undefined && clock === "virtual") throw new UsageError("--speed needs the real clock");
  if (listen !== undefined && typeof script === "object") {
    throw new UsageError("--listen serves a prompt, so it takes no script");
  }
  if (seeds === undefined) return;
  if (seed !== undefined) throw new UsageError("give --seed or --seeds, not both");
  if (script === "standard input" || listen !== undefined) {
    throw new UsageError("--seeds needs something to run again and again: a FILE, or -c TEXT");
  }
  if (clock === "real" || speed !== undefined) {
    throw new UsageError("--seeds needs the virtual clock, or a failure couldn't be replayed");
  }
}
