// What the tests share.
import { assertEquals } from "@std/assert";
import { boot, type BootOptions, ErrnoError, type ExecResult, StatusError, type System } from "rtsh";

export const ROOT = decodeURIComponent(new URL("..", import.meta.url).pathname);

/** Runs shell text on a fresh machine. */
export async function sh(
  script: string,
  { stdin, within, ...options }: BootOptions & { stdin?: string | Uint8Array; within?: number } = {},
): Promise<ExecResult> {
  await using machine = await boot(options);
  return await machine.exec(script, { stdin, within });
}

/** Runs `body` as a thread of a fresh machine. */
export async function onBoard<T>(body: (sys: System) => T | Promise<T>, options: BootOptions = {}): Promise<T> {
  await using machine = await boot(options);
  return await machine.run(body);
}

/** A test that is one thread of a fresh machine. */
export function boardTest(name: string, body: (sys: System) => unknown, options: BootOptions = {}): void {
  Deno.test(name, async () => void await onBoard(body, options));
}

/** Asserts that a call fails with this error number or status, and gives the error. */
export async function assertFails(code: string, call: () => unknown): Promise<Error> {
  let failure;
  try {
    await call();
  } catch (error) {
    if (!(error instanceof ErrnoError || error instanceof StatusError)) throw error;
    failure = error;
  }
  assertEquals(failure?.code, code, String(call));
  return failure!;
}

/** Runs the command line in a process of its own. `flags` are Deno's. */
export async function cli(
  args: string[],
  { stdin = "", cwd, env, flags = ["-A"] }: {
    stdin?: string | Uint8Array;
    cwd?: string;
    env?: Record<string, string>;
    flags?: string[];
  } = {},
): Promise<ExecResult & { bytes: Uint8Array }> {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", ...flags, `${ROOT}mod.ts`, ...args],
    cwd,
    env: { NO_COLOR: "1", ...env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const input = new Blob([stdin as BlobPart]).stream().pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await input;
  const decoder = new TextDecoder();
  return { status: code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr), bytes: stdout };
}

/** A host folder with these files, removed when it is disposed of. */
export function tempFolder(files: Record<string, string | Uint8Array> = {}): Disposable & { path: string } {
  const path = Deno.realPathSync(Deno.makeTempDirSync());
  for (const [name, data] of Object.entries(files)) {
    Deno.writeFileSync(`${path}/${name}`, typeof data === "string" ? new TextEncoder().encode(data) : data);
  }
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}
