// The host's end of the console, in a process with no permissions whose streams are pipes.
import { assertEquals } from "@std/assert";

const url = (path: string) => new URL(`../../${path}`, import.meta.url);

/** Attaches a board, types `keys`, closes the input, and gives all that was printed. */
async function attached(keys: string) {
  const code = `
    import { attachTerminal } from "${url("host/terminal.ts")}";
    import { settingsFrom } from "${url("kernel/core/configuration.ts")}";
    import { Kernel } from "${url("kernel/kernel.ts")}";
    const kernel = new Kernel({ settings: settingsFrom() });
    const terminal = attachTerminal(kernel, (signo) => {
      while (kernel.core.interrupts.serveNext());
      const { console } = kernel.files;
      console.write(new TextEncoder().encode(\`signal \${signo}, \${console.typedAhead} typed\`));
      terminal[Symbol.dispose]();
      terminal[Symbol.dispose]();
    });`;
  const args = ["run", "--no-config", `data:application/javascript,${encodeURIComponent(code)}`];
  const child = new Deno.Command(Deno.execPath(), { args, stdin: "piped", stdout: "piped" }).spawn();
  await new Blob([keys]).stream().pipeTo(child.stdin);
  return new TextDecoder().decode((await child.output()).stdout);
}

Deno.test("keys reach the board, their end is a hang-up, and disposing flushes and ends the line once", async () => {
  assertEquals(await attached("abc"), "signal 1, 3 typed\n");
});

Deno.test("Ctrl-\\ quits with no help from the board", async () => {
  assertEquals(await attached("\x1c"), "signal 3, 0 typed\n");
});
