// Control flow over results that are mostly there at once. The shell makes a promise only when something blocks.
import type { Eventually } from "../kernel/core/calls.ts";

export type { Eventually };

/**
 * Goes on with `next` once the value is there. `a` and `b` are handed on to it, so that a hot caller needs no closure:
 * a function that makes one allocates on every call, even on a path that doesn't use it.
 */
export function then<T, R, A = undefined, B = undefined>(
  value: Eventually<T>,
  next: (value: T, a: A, b: B) => Eventually<R>,
  a?: A,
  b?: B,
): Eventually<R> {
  return value instanceof Promise ? thenLater(value, next, a!, b!) : next(value, a!, b!);
}

function thenLater<T, R, A, B>(
  value: Promise<T>,
  next: (value: T, a: A, b: B) => Eventually<R>,
  a: A,
  b: B,
): Promise<R> {
  return value.then((value) => next(value, a, b));
}

/** One step that takes each of these in turn. */
export function inOrder<A, B>(steps: readonly ((a: A, b: B) => Eventually<void>)[]): (a: A, b: B) => Eventually<void> {
  if (steps.length === 1) return steps[0];
  const resume = (pending: Promise<void>, a: A, b: B, next: number): Promise<void> =>
    pending.then(() => run(a, b, next));
  const run = (a: A, b: B, first = 0): Eventually<void> => {
    for (let index = first; index < steps.length; index++) {
      const pending = steps[index](a, b);
      if (pending) return resume(pending, a, b, index + 1);
    }
  };
  return run;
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
