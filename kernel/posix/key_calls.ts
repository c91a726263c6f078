// Thread-specific values.
import { callable, fail } from "../arguments.ts";
import { PTHREAD_DESTRUCTOR_ITERATIONS } from "../constants/posix.ts";
import { Api, type KernelObject, type ObjectClass, shownId } from "../core/objects.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";

/**
 * Keys for thread-specific values.
 * @internal
 */
export interface KeyCalls {
  /** Makes a key. The destructor gets each thread's value, unless null, as the thread ends. Fails with EAGAIN or EINVAL. */
  pthread_key_create<A>(destructor: ((value: A) => unknown) | null): number;
  /** Deletes a key and its values, and runs no destructor. Fails with EINVAL. */
  pthread_key_delete(key: number): void;
  /** Sets the caller's value. Fails with EINVAL. */
  pthread_setspecific(key: number, value: unknown): void;
  /** Gives the caller's value, or null where none is set. */
  pthread_getspecific(key: number): unknown;
}

interface Key extends KernelObject {
  readonly destructor: ((value: never) => unknown) | null;
}

export const KEYS: ObjectClass = { api: Api.POSIX, number: 2, noun: "key", limit: "CONFIGURE_MAXIMUM_POSIX_KEYS" };

export function keyDirectives({ core }: Kernel): Directives<KeyCalls> {
  const keys = core.objects.table<Key>(KEYS);
  const specifics = core.threads.local(() => ({ values: new Map<Key, unknown>(), rounds: 0 }));
  const find = (id: number): Key => keys.get(id) ?? fail("EINVAL", `there is no key ${shownId(id)}`);

  core.threads.hooks.push({
    farewell(thread) {
      const own = specifics.peek(thread);
      if (own === undefined) return undefined;
      if (own.values.size === 0 || own.rounds++ >= PTHREAD_DESTRUCTOR_ITERATIONS) {
        // A task that is restarting begins afresh.
        specifics.set(thread, undefined);
        return undefined;
      }
      return async () => {
        for (const key of [...own.values.keys()]) {
          const value = own.values.get(key);
          if (own.values.delete(key) && keys.get(key.id) === key) await key.destructor?.(value as never);
        }
      };
    },
  });

  return {
    awaited: {},
    immediate: {
      pthread_key_create(given) {
        const destructor = given === null || given === undefined ? null : callable("EINVAL", "the destructor", given);
        return (keys.add((id) => ({ id, name: "", destructor })) ?? fail("EAGAIN", keys.shortage)).id;
      },
      pthread_key_delete: (id) => keys.remove(find(id)),
      pthread_setspecific(id, value) {
        const { values } = specifics.of(core.executing);
        if (value === null || value === undefined) values.delete(find(id));
        else values.set(find(id), value);
      },
      pthread_getspecific: (id) => specifics.peek(core.executing)?.values.get(keys.get(id)!) ?? null,
    },
  };
}
