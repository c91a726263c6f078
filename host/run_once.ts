// Runs one session on the host's own streams, terminal or port, and tidies up on every way out.
import { SIGPIPE } from "../kernel/constants/signals.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Request } from "./arguments.ts";
import { hostSignalCatcher } from "./host_signals.ts";
import { attempt } from "./permitted.ts";
import { say } from "./say.ts";
import { type Outcome, Session } from "./session.ts";
import { hostStdio, hostWriter } from "./stdio.ts";

export async function runOnce(request: Request): Promise<Outcome> {
  const { app, script, listen, trace } = request;
  const hasPrompt = listen !== undefined || (script === "standard input" && Deno.stdin.isTerminal());
  const application = app === undefined
    ? {}
    : await (await import("./load_application.ts")).loadApplication(app, script === undefined);
  const traceFile = trace === undefined ? undefined : new (await import("./trace_file.ts")).TraceFile(trace);
  const session = new Session(request, application, hasPrompt);
  const { kernel, runner } = session;
  const quit = (signo: number): void => kernel.process.end({ code: 128 + signo });
  const catchSignals = kernel.process.onUntidy = hostSignalCatcher(quit);
  if (hasPrompt || trace !== undefined) catchSignals();
  // console.log keeps quiet about a closed pipe, so an application that prints with it would never end.
  if (app !== undefined && !hasPrompt) attempt(() => Deno.addSignalListener("SIGPIPE", () => quit(SIGPIPE)));
  const connection = await connectConsole(kernel, request, hasPrompt, quit);
  const afterDenoExit = (): void => {
    connection?.[Symbol.dispose]();
    attempt(() => traceFile?.write(kernel));
  };
  addEventListener("unload", afterDenoExit);
  let outcome: Outcome;
  try {
    outcome = await session.run(hasPrompt ? undefined : hostStdio(kernel, runner));
  } finally {
    removeEventListener("unload", afterDenoExit);
    connection?.[Symbol.dispose]();
  }
  return traceFile?.writeAfter(kernel, outcome) ?? outcome;
}

async function connectConsole(
  kernel: Kernel,
  { listen: port }: Request,
  hasPrompt: boolean,
  quit: (signo: number) => void,
): Promise<Disposable | undefined> {
  if (port !== undefined) {
    const server = (await import("./listen.ts")).listen(kernel, port);
    say(Deno.stderr, `rtsh: the console is at 127.0.0.1:${server.port}\n`);
    return server;
  }
  if (hasPrompt) return (await import("./terminal.ts")).attachTerminal(kernel, quit);
  const write = hostWriter(kernel, Deno.stdout);
  kernel.core.hardware.uart.onTransmit = (byte) => write(Uint8Array.of(byte));
}
