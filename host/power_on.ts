// From options to a kernel that is ready to run. The library and the command line both start here.
import { fromMilliseconds } from "../board/clock.ts";
import { Pacer } from "../board/pacer.ts";
import { attachDevice } from "../kernel/board_access.ts";
import { BootError, settingsFrom } from "../kernel/core/configuration.ts";
import { ErrnoError } from "../kernel/errors.ts";
import { Kernel } from "../kernel/kernel.ts";
import { shown } from "../kernel/text.ts";
import { type BootOptions, checkOptions } from "./boot_options.ts";
import { hostVolume } from "./host_volume.ts";

/** The application's entry points have yet to be started. */
export function powerOn(options: BootOptions): Kernel {
  checkOptions(options);
  const isReal = options.clock === "real";
  const kernel = new Kernel({
    settings: settingsFrom(options.configuration),
    pacer: isReal ? new Pacer(options.speed ?? 1) : undefined,
    date: isReal ? fromMilliseconds(Date.now()) : undefined,
    seed: options.seed,
    trace: options.trace,
  });
  const { system } = kernel.files;
  for (const device of options.devices ?? []) attachDevice(kernel.core, kernel.board, device);
  for (const [name, value] of Object.entries(options.env ?? {})) {
    explained("the environment", () => kernel.environment.set(name, value));
  }
  // Shorter paths first, so that a mount inside another is not covered by it.
  for (const [path, folder] of Object.entries(options.mounts ?? {}).sort(([a], [b]) => a.length - b.length)) {
    const { path: hostPath, readOnly = false } = typeof folder === "string" ? { path: folder } : folder;
    explained(`the mount at ${shown(path)}`, () => {
      const volume = hostVolume(hostPath, readOnly);
      system.makeFolders(path);
      system.mount(path, volume);
    });
  }
  for (const [path, contents] of Object.entries(options.files ?? {})) {
    explained(`the file ${shown(path)}`, () => putFile(kernel, path, contents));
  }
  return kernel;
}

/** Writes a file from the host's side, which no permission hinders, making its folders if need be. */
export function putFile({ files: { system, credentials } }: Kernel, path: string, contents: string | Uint8Array): void {
  credentials.asRoot(() => {
    system.makeFolders(String(path).replace(/[^/]*$/, ""));
    system.writeFile(path, contents);
  });
}

/** Lets go of what the machine holds on the host. */
export function powerOff({ files }: Kernel): void {
  for (const volume of files.system.mounts.values()) volume.close?.();
}

function explained(what: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw error instanceof ErrnoError ? new BootError(`${what}: ${error.reason}`) : error;
  }
}
