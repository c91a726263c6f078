// The machine's files, put together: the first folders and devices, and each thread's context.
import { O_RDWR } from "../constants/files.ts";
import type { Core } from "../core/core.ts";
import type { ThreadLocal } from "../core/thread.ts";
import { Console, CONSOLE_PATH } from "./console.ts";
import { FileContext } from "./context.ts";
import { Credentials } from "./credentials.ts";
import { FileSystem } from "./file_system.ts";
import { Disk, MemoryVolume } from "./memory_volume.ts";
import type { DeviceOpener } from "./node.ts";

export class Files {
  readonly credentials: Credentials = new Credentials();
  readonly disk: Disk;
  readonly console: Console;
  readonly system: FileSystem;
  /** What the application's threads share, and what interrupt handlers and the host use. */
  readonly applicationContext: FileContext;
  /** A thread that is given its own context here must also close it. */
  readonly contexts: ThreadLocal<FileContext>;
  readonly #core: Core;

  constructor(core: Core) {
    this.#core = core;
    this.disk = new Disk(() => core.calendar.now);
    this.console = new Console(core);
    this.applicationContext = new FileContext(core.settings.CONFIGURE_MAXIMUM_FILE_DESCRIPTORS);
    this.contexts = core.threads.local(() => this.applicationContext);
    this.system = new FileSystem(new MemoryVolume(this.disk), this.credentials, () => this.context);
    for (const folder of ["/dev", "/etc", "/tmp"]) this.system.makeFolder(folder, 0o755);
    this.system.change("/tmp", { mode: 0o1777 });
    this.addDevice(CONSOLE_PATH, () => this.console.open());
    this.addDevice("/dev/null", () => ({ isSeekable: true, read: () => 0, write: discard }));
    this.addDevice("/dev/zero", () => ({ isSeekable: true, read: (buffer) => buffer.fill(0).length, write: discard }));
    const console = this.system.open(CONSOLE_PATH, O_RDWR);
    for (const fd of [0, 1, 2]) this.applicationContext.set(fd, console);
  }

  /** The caller's context. */
  get context(): FileContext {
    const { dispatcher: { holder }, interrupts } = this.#core;
    return holder === undefined || interrupts.active ? this.applicationContext : this.contexts.of(holder);
  }

  addDevice(path: string, opener: DeviceOpener): void {
    this.system.makeSpecialFile(path, "device", 0o666, opener);
  }
}

function discard(bytes: Uint8Array): number {
  return bytes.length;
}
