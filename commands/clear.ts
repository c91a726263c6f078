// clear.
import type { CommandSpec } from "../shell/command.ts";
import { CLEAR_SCREEN } from "../shell/editor/ansi_display.ts";

export const commands: readonly CommandSpec[] = [
  {
    name: "clear",
    topic: "shell",
    summary: "clear the screen",
    completes: "none",
    details: "It prints nothing when the console is not a terminal that knows escape sequences.",
    example: "clear",
    async run({ kernel, stdout }) {
      if (kernel.files.console.screen.isAnsi) await stdout.write(CLEAR_SCREEN);
    },
  },
];
