// Every command by name. A family's file is loaded when one of its commands is first used.
import { type Command, type CommandSpec, type CommandTable, type Families, loadersByName } from "../shell/command.ts";

const FAMILIES: Families<{ readonly commands: readonly CommandSpec[] }> = [
  // Kernel
  ["getenv setenv unsetenv env", () => import("./kernel/environment.ts")],
  ["kill", () => import("./kernel/kill.ts")],
  ["alarm ualarm sigprocmask sigpending sigwait pause", () => import("./kernel/signals.ts")],
  ["sleep usleep", () => import("./kernel/sleep.ts")],
  ["date uptime times", () => import("./kernel/date.ts")],
  ["timespec", () => import("./kernel/timespec.ts")],
  ["uname id whoami setuid setgid tty sysconf", () => import("./kernel/identity.ts")],
  ["dump_setpath shutdown", () => import("./kernel/process.ts")],
  ["call", () => import("./kernel/call.ts")],
  ["task pthread sema queue part region", () => import("./kernel/objects.ts")],
  ["cpuuse perioduse config cpuinfo rtems timeline", () => import("./kernel/reports.ts")],
  ["top", () => import("./kernel/top.ts")],
  ["size_rtems", () => import("./kernel/size.ts")],
  ["help", () => import("./help.ts")],
  ["clear", () => import("./clear.ts")],
  // Files
  ["ls dir", () => import("./files/ls.ts")],
  ["cat tee", () => import("./files/cat.ts")],
  ["cp mv ln", () => import("./files/transfer.ts")],
  ["rm rmdir", () => import("./files/remove.ts")],
  ["mkdir mkfifo touch chmod", () => import("./files/make.ts")],
  ["basename dirname", () => import("./files/names.ts")],
  ["mount unmount df", () => import("./files/mounts.ts")],
  ["cmp", () => import("./files/cmp.ts")],
  ["dd", () => import("./files/dd.ts")],
  ["hexdump", () => import("./files/hexdump.ts")],
  ["md5", () => import("./files/md5.ts")],
  // Text
  ["head tail", () => import("./text/head_tail.ts")],
  ["wc", () => import("./text/wc.ts")],
  ["grep", () => import("./text/grep.ts")],
  ["sort", () => import("./text/sort.ts")],
  ["uniq", () => import("./text/uniq.ts")],
  ["cut", () => import("./text/cut.ts")],
  ["tr", () => import("./text/tr.ts")],
  ["seq", () => import("./text/seq.ts")],
  // Firmware and board
  ["mdump wdump ldump medit mfill mmove", () => import("./board/memory.ts")],
  ["gpio irq", () => import("./board/lines.ts")],
  ["packhex unhex load", () => import("./firmware.ts")],
];

const LOADERS = loadersByName(FAMILIES);

/** rtsh's own commands, with the user's over them. */
export function commandTable(userCommands: readonly Command[] = []): CommandTable {
  const loaded = new Map(userCommands.map((command) => [command.name, fromUser(command)]));
  return {
    names: () => new Set([...LOADERS.keys(), ...loaded.keys()]),
    has: (name) => loaded.has(name) || LOADERS.has(name),
    load: (name) =>
      loaded.get(name) ?? LOADERS.get(name)!().then(({ commands }) => {
        const command = commands.find((candidate) => candidate.name === name)!;
        loaded.set(name, command);
        return command;
      }),
  };
}

function fromUser(command: Command): CommandSpec {
  const { name, summary, usage = name, topic = "application" } = command;
  return {
    name,
    summary,
    usage,
    topic,
    operands: "[ARG…]",
    takesNoOptions: true,
    run: ({ args, sys, stdin, stdout, stderr }) => command.run({ args, sys, stdin, stdout, stderr }),
  };
}
