// packhex, unhex and load, in the board's shell.
import type { Thread } from "../kernel/core/thread.ts";
import { orNothing } from "../kernel/errors.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { System } from "../kernel/system.ts";
import type { CommandSpec, Invocation } from "../shell/command.ts";
import { loadInto } from "./firmware/load.ts";
import { tool as packhex } from "./firmware/packhex.ts";
import { tool as unhex } from "./firmware/unhex.ts";
import type { HexTool, Workplace } from "./firmware/workplace.ts";
import { Io } from "./io.ts";

export const commands: readonly CommandSpec[] = [
  onBoard(packhex),
  onBoard(unhex),
  {
    name: "load",
    topic: "firmware",
    summary: "put a hex file into the board's memory by its addresses",
    operands: "FILE",
    details: "It reads what unhex reads, and - is standard input. Memory changes only if the whole file is sound and " +
      "all of its data lies in memory: device registers are refused. Holes keep what they held.",
    example: "printf 'S30720000000414255\\n' > /tmp/ab.srec\nload /tmp/ab.srec\nmdump 0x20000000 2",
    async run(invocation) {
      const { kernel, operands: [path], print } = invocation;
      await print(await loadInto(kernel.core.hardware.bus, workplaceOf(invocation), path));
    },
  },
];

function onBoard(tool: HexTool): CommandSpec {
  return { ...tool, run: (invocation) => tool.run(workplaceOf(invocation), invocation.options, invocation.operands) };
}

function workplaceOf(invocation: Invocation): Workplace {
  const { sys, kernel, warn } = invocation;
  const io = new Io(invocation);
  const withEffort = (transfer: System["read"]): System["read"] => async (fd, bytes) => {
    const count = await transfer(fd, bytes);
    await io.effort.spend(count);
    return count;
  };
  const open: System["open"] = (path, flags, mode) => io.openDescriptor(path, flags, mode);
  const close: System["close"] = (fd) => Promise.resolve(io.close(fd));
  return {
    sys: { ...sys, open, close, read: withEffort(sys.read), write: withEffort(sys.write) },
    warn,
    scratchFolder: () => "/tmp",
    removeIfKilled(path) {
      const doomed = kernel.use(doomedFiles);
      const absolute = path.startsWith("/") ? path : `${sys.getcwd()}/${path}`;
      doomed.set(absolute, kernel.core.executing);
      return () => doomed.delete(absolute);
    },
  };
}

/** Files that are removed when their thread or the machine ends, since neither ending runs a `finally`. */
function doomedFiles({ core, files, process }: Kernel): Map<string, Thread> {
  const owners = new Map<string, Thread>();
  const remove = (ended?: Thread): void => {
    for (const [path, owner] of owners) {
      if (ended !== undefined && ended !== owner) continue;
      owners.delete(path);
      orNothing(() => files.system.unlink(path));
    }
  };
  core.threads.hooks.push({ ended: (thread) => remove(thread) });
  process.tidiers.add(() => remove());
  process.onUntidy?.();
  return owners;
}
