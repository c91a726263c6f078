// The hex tools' input files, as streams of chunks.
import { CHUNK_BYTES, type Source } from "../../board/firmware/reader.ts";
import { O_RDONLY, STDIN_FILENO } from "../../kernel/constants/files.ts";
import { orNothing } from "../../kernel/errors.ts";
import { printable } from "../../kernel/text.ts";
import { type FileStatus, isRegular } from "../paths.ts";
import type { Reporter } from "./reporter.ts";
import { blaming, type ToolCalls } from "./workplace.ts";

export const STANDARD_STREAM = "-";

function isStandardInput(path: string): boolean {
  return path === STANDARD_STREAM || path === "/dev/stdin";
}

export function inputName(path: string): string {
  return isStandardInput(path) ? "standard input" : printable(path);
}

export function inputStatus(sys: ToolCalls, path: string): FileStatus | undefined {
  return orNothing(() => isStandardInput(path) ? sys.fstat(STDIN_FILENO) : sys.stat(path));
}

export function sourceAt(sys: ToolCalls, path: string, reporter: Reporter): Source {
  return { name: inputName(path), chunks: chunksAt(sys, path, reporter) };
}

async function* chunksAt(sys: ToolCalls, path: string, reporter: Reporter): AsyncGenerator<Uint8Array> {
  const name = inputName(path);
  const fd = isStandardInput(path) ? STDIN_FILENO : await blaming(name, () => sys.open(path, O_RDONLY));
  try {
    const status = orNothing(() => sys.fstat(fd));
    const total = isRegular(status) ? status!.st_size : undefined;
    const isTyped = sys.isatty(fd);
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let done = 0;;) {
      const count = await blaming(name, () => sys.read(fd, buffer));
      if (count === 0) return;
      yield buffer.subarray(0, count);
      done += count;
      await reporter.flush();
      if (!isTyped) await reporter.progress("reading", done, total);
    }
  } finally {
    if (!isStandardInput(path)) await sys.close(fd);
  }
}
