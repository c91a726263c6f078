// The shape in which a manager offers its calls. system.ts turns these tables into `sys`.
import type { Step } from "./core/thread.ts";

type AwaitedNames<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends (...args: never[]) => infer Result
    ? [Result] extends [never] ? never : Result extends Promise<unknown> ? Name : never
    : never;
}[keyof Calls];

type Directive<Call> = Call extends (...args: infer Args) => Promise<infer Result> ? (...args: Args) => Step<Result>
  : never;

/**
 * The implementation of an interface of calls. Those that give a promise are written as plain functions that give a
 * Step, and throw to fail.
 */
export interface Directives<Calls> {
  readonly immediate: Omit<Calls, AwaitedNames<Calls>>;
  readonly awaited: { [Name in AwaitedNames<Calls>]: Directive<Calls[Name]> };
}

/** What a directive gives when its caller has ended, and so will never see a result. */
export const NEVER_SEEN = undefined as never;
