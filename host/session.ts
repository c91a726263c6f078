// One run of the command line: a machine, what it is connected to, and how it ended.
import { SIGABRT } from "../kernel/constants/signals.ts";
import { SpinError } from "../kernel/core/spin_watch.ts";
import { describeError } from "../kernel/error_text.ts";
import type { OpenFile } from "../kernel/fs/open_file.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Ending } from "../kernel/posix/process.ts";
import { signalText } from "../kernel/posix/signal_names.ts";
import type { Request } from "./arguments.ts";
import { type Application, hasEntryPoint } from "./boot_options.ts";
import { DeadlockError, type Exit } from "./errors.ts";
import { withHostFile } from "./host_files.ts";
import { isPermitted } from "./permitted.ts";
import { powerOn } from "./power_on.ts";
import { type Goal, Runner } from "./runner.ts";

export interface Outcome {
  readonly status: number;
  /** For standard error. */
  readonly report?: string;
}

export class Session {
  readonly kernel: Kernel;
  readonly runner: Runner;

  constructor(readonly request: Request, readonly application: Application, readonly hasPrompt: boolean) {
    const { clock, speed, seed, app, env, mounts, noHost, listen, script, trace } = request;
    const mountsHost = !noHost && listen === undefined && !mounts.has("/host") &&
      isPermitted({ name: "read", path: "." });
    this.kernel = powerOn({
      ...application,
      clock: clock ?? (hasPrompt || speed !== undefined ? "real" : "virtual"),
      speed,
      seed,
      env: Object.fromEntries(env),
      mounts: { ...(mountsHost && { "/host": "." }), ...Object.fromEntries(mounts) },
      // Wherever a shell may watch an application, `timeline` has something to show.
      trace: trace !== undefined || hasPrompt || (app !== undefined && script !== undefined),
    });
    this.runner = new Runner(this.kernel, hasEntryPoint(application));
    this.runner.isAttended = hasPrompt;
    this.runner.hasHostCode = app !== undefined;
  }

  /** Runs to the end. Without a prompt, `streams` are descriptors 0 to 2. */
  async run(streams?: readonly OpenFile[]): Promise<Outcome> {
    const { kernel, runner, request, application } = this;
    streams?.forEach((file, fd) => kernel.files.applicationContext.set(fd, file));
    const start = await this.#shellStarter(streams);
    // What only an application needs would slow every script's start.
    const support = request.app === undefined ? undefined : await import("./application_support.ts");
    support?.startApplication(kernel, application, [request.app!, ...request.args]);
    const goal: Goal<Exit> = start
      ? { name: "the script", begin: () => runner.afterStartUp(start), atExit: (exit) => exit }
      : support!.applicationEnd(kernel, "the application");
    try {
      const run = runner.pursue({ ...goal, within: request.duration, atTimeLimit: () => ({ code: 0 }) });
      const { code } = await (support?.catchingStrayFaults(kernel, run) ?? run);
      return { status: code & 0xff, report: reportOf(kernel.process.ending) };
    } catch (error) {
      const status = error instanceof DeadlockError || error instanceof SpinError ? 1 : 128 + SIGABRT;
      const cause = error instanceof DeadlockError ? error.message : describeError(error);
      return { status, report: [cause, kernel.process.ending?.dump?.problem].filter(Boolean).join("\n") };
    }
  }

  /** Loads all that is needed first, since on the real clock the machine runs as soon as it has a thread. */
  async #shellStarter(streams: readonly OpenFile[] | undefined): Promise<(() => void) | undefined> {
    const { kernel, application, request: { script, args } } = this;
    if (streams === undefined) {
      const [{ startPrompt }, { hostHistory }] = await Promise.all([
        import("./prompt_session.ts"),
        import("./history.ts"),
      ]);
      return () =>
        startPrompt(kernel, application, { history: this.request.listen === undefined ? hostHistory() : undefined });
    }
    if (script === undefined) return undefined;
    const { startShell } = await import("./shell_session.ts");
    const [source, name] = script === "standard input"
      ? [{ fd: 0 }, "rtsh"]
      : "text" in script
      ? [script.text, "rtsh"]
      : [withHostFile(script.file, () => Deno.readFileSync(script.file)), script.file];
    return () => {
      const shell = startShell(kernel, application, streams, { name, args });
      shell.submit(
        () => shell.runScript(source, name),
        (code) => kernel.process.end({ code }),
        (error) => kernel.process.escape(error, "the shell"),
      );
    };
  }
}

function reportOf(ending: Ending | undefined): string | undefined {
  if (ending?.signal === undefined) return ending?.message;
  const { signal, code, message, dump } = ending;
  const dumped = dump?.path ? `; dump written to ${dump.path}` : "";
  return [message, `ended by ${signal} (${signalText(code - 128)})${dumped}`, dump?.problem].filter(Boolean).join("\n");
}
