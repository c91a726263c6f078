// The library's two ways in. The kernel loads on first use, so that the hex tools start without it.
import { shown } from "../kernel/text.ts";
import type { BootOptions } from "./boot_options.ts";
import { ExploreError } from "./errors.ts";
import type { Machine } from "./machine.ts";

const SEEDS_PER_TURN = 32;

/**
 * Boots a machine. On the virtual clock nothing runs until one of its calls is awaited.
 *
 * @example
 * ```ts
 * import { boot } from "rtsh";
 *
 * await using machine = await boot();
 * const { stdout } = await machine.exec("trap 'echo ring' ALRM; alarm 2; sleep 500");
 * console.log(stdout, machine.uptime); // ring, at 2000 ms
 * ```
 */
export async function boot(options: BootOptions = {}): Promise<Machine> {
  const { BootedMachine } = await import("./machine.ts");
  return new BootedMachine(options);
}

/**
 * Boots once for each seed, 1 to n for a number, and runs `check` on each machine. Rejects with an ExploreError at the
 * first that fails. A seed varies the time that `work(a, b)` and each awaited call take, and nothing else.
 *
 * @example
 * ```ts
 * import { explore } from "rtsh";
 *
 * await explore({ seeds: 100 }, async (machine) => {
 *   await machine.run((sys) => sys.work(1, 5), { within: 6 });
 * });
 * ```
 */
export async function explore(
  options: BootOptions & { seeds: number | Iterable<number> },
  check: (machine: Machine) => unknown,
): Promise<void> {
  const { BootedMachine } = await import("./machine.ts");
  if (typeof check !== "function") throw new TypeError("explore takes a function that checks each machine");
  let count = 0;
  for (const seed of seedsOf(options?.seeds)) {
    if (!Number.isSafeInteger(seed)) throw new RangeError(`a seed must be a whole number, not ${shown(seed)}`);
    // No one machine may live long enough to give the host's event loop a turn.
    if (++count % SEEDS_PER_TURN === 0) await new Promise((resolve) => setImmediate(resolve));
    const machine = new BootedMachine({ ...options, seed });
    try {
      await using disposed = machine;
      await check(disposed);
    } catch (error) {
      // If the application has failed too, that is the likelier cause.
      throw new ExploreError(seed, error instanceof SuppressedError ? error.error : error);
    }
  }
  if (count === 0) throw new RangeError("the list of seeds is empty, so nothing was checked");
}

function* seedsOf(seeds: number | Iterable<number>): Iterable<number> {
  if (typeof seeds === "object" && seeds !== null && Symbol.iterator in seeds) return yield* seeds;
  if (!Number.isSafeInteger(seeds) || seeds < 1) {
    throw new RangeError(`seeds must be a whole number from 1 up, or a list of seeds, not ${shown(seeds)}`);
  }
  for (let seed = 1; seed <= seeds; seed++) yield seed;
}
