// Control flow over results that are mostly there at once. The shell makes a promise only when something blocks.
import type { Eventually } from "../kernel/core/calls.ts";

export type { Eventually };

export function then<A, B>(value: Eventually<A>, next: (value: A) => Eventually<B>): Eventually<B> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Visits the items in order, until a visit gives true. */
export function each<T>(
  items: readonly T[],
  visit: (item: T, index: number) => Eventually<boolean | void>,
): Eventually<void> {
  let index = 0;
  return repeat(() => index >= items.length || visit(items[index], index++));
}

/** Runs rounds until one gives true. It keeps no chain of promises, so it can go on for ever. */
export function repeat(round: () => Eventually<boolean | void>): Eventually<void> {
  for (let isDone = round(); isDone !== true; isDone = round()) {
    if (isDone instanceof Promise) return repeatAfter(isDone, round);
  }
}

async function repeatAfter(first: Promise<boolean | void>, round: () => Eventually<boolean | void>): Promise<void> {
  for (let isDone = await first; isDone !== true;) {
    const result = round();
    isDone = result instanceof Promise ? await result : result;
  }
}

/** `try` and `catch`. */
export function attempt<T>(work: () => Eventually<T>, rescue: (error: unknown) => Eventually<T>): Eventually<T> {
  try {
    const result = work();
    return result instanceof Promise ? result.catch(rescue) : result;
  } catch (error) {
    return rescue(error);
  }
}

/** `try` and `finally`. */
export function ensure<T>(work: () => Eventually<T>, cleanUp: () => void): Eventually<T> {
  let result: Eventually<T> | undefined;
  try {
    result = work();
    return result instanceof Promise ? result.finally(cleanUp) : result;
  } finally {
    if (!(result instanceof Promise)) cleanUp();
  }
}
