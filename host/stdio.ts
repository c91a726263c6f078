// The host's standard streams, as descriptors 0 to 2: byte for byte, and terminals only if the host's are.
import { SIGPIPE } from "../kernel/constants/signals.ts";
import type { Step, WaitKind } from "../kernel/core/thread.ts";
import { WaitQueue } from "../kernel/core/wait_queue.ts";
import { isErrno } from "../kernel/errors.ts";
import { ByteSource, oneWayFile } from "../kernel/fs/one_way.ts";
import type { OpenFile } from "../kernel/fs/open_file.ts";
import { PIPE_CAPACITY, retryAfter } from "../kernel/fs/pipe.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { asErrno, onHost } from "./host_errors.ts";
import type { Runner } from "./runner.ts";
import { type HostOutput, writeFully } from "./say.ts";

const HOST_INPUT: WaitKind = { state: "TTY", what: "the host's standard input", interruptible: true };

/** A reader that has gone ends the run quietly, as SIGPIPE would. Any other failure is the writer's error. */
export function hostWriter(kernel: Kernel, output: HostOutput): (bytes: Uint8Array) => number {
  return (bytes) => {
    try {
      onHost(() => writeFully(output, bytes));
    } catch (error) {
      if (isErrno(error, "EPIPE")) kernel.process.end({ code: 128 + SIGPIPE });
      throw error;
    }
    return bytes.length;
  };
}

function hostInput(kernel: Kernel, runner: Runner): OpenFile {
  const readers = new WaitQueue(kernel.core, HOST_INPUT, "priority");
  const source = new ByteSource();
  let isFetching = false;
  let outcome: (() => number) | undefined;

  async function fetch(): Promise<void> {
    const buffer = new Uint8Array(PIPE_CAPACITY);
    isFetching = true;
    try {
      const count = await Deno.stdin.read(buffer);
      if (count === null) outcome = () => 0;
      else source.unread = buffer.subarray(0, count);
    } catch (error) {
      outcome = () => {
        throw asErrno(error);
      };
    }
    isFetching = false;
    kernel.core.dispatcher.wake();
    readers.wakeAll("ok");
  }

  function read(buffer: Uint8Array, position: number, mayBlock: boolean): Step<number> {
    if (source.unread.length > 0) return source.read(buffer);
    const last = outcome;
    outcome = undefined;
    if (last) return last();
    if (!isFetching) runner.awaitHost(fetch());
    return retryAfter(readers, mayBlock, () => read(buffer, position, mayBlock));
  }

  return oneWayFile({ read }, Deno.stdin.isTerminal());
}

export function hostStdio(kernel: Kernel, runner: Runner): OpenFile[] {
  const outputs = [Deno.stdout, Deno.stderr].map((output) =>
    oneWayFile({ write: hostWriter(kernel, output) }, output.isTerminal())
  );
  return [hostInput(kernel, runner), ...outputs];
}
