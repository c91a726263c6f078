// A prompt on the board's console. Leaving it ends the machine.
import { O_RDWR } from "../kernel/constants/files.ts";
import { CONSOLE_PATH } from "../kernel/fs/console.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { runPrompt } from "../shell/prompt.ts";
import type { Application } from "./boot_options.ts";
import { startShell } from "./shell_session.ts";

export function startPrompt(kernel: Kernel, application: Application, options: Parameters<typeof runPrompt>[2]): void {
  const { files, process } = kernel;
  const console = files.credentials.asRoot(() => files.system.open(CONSOLE_PATH, O_RDWR));
  const shell = startShell(kernel, application, [console, console, console], { interactive: true });
  shell.submit(
    () => runPrompt(kernel, shell, options),
    (code) => process.end({ code }),
    (error) => process.escape(error, "the shell"),
  );
}
