// An error as its user should see it: with the frames of their own code, and none of ours.
import { shown } from "./text.ts";

const ROOT = new URL("..", import.meta.url).href;
const OUR_FILES = /^(mod\.ts|(board|kernel|shell|commands|host)\/)/;

function isUsersFrame(line: string): boolean {
  const url = /\b(?:file|https?):\/\/\S+/.exec(line)?.[0];
  return url !== undefined && !(url.startsWith(ROOT) && OUR_FILES.test(url.slice(ROOT.length)));
}

/** Code may throw any value. */
export function asError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  let text = shown(thrown);
  try {
    if (typeof thrown === "object") text = JSON.stringify(thrown).replace(/^(.{200}).+/s, "$1…");
  } catch {
    // It has a circle or a bigint in it, and stays "an object".
  }
  return new Error(`${text} was thrown`, { cause: thrown });
}

/** The same error, with a line that says where it arose in place of any such line. A frozen one stays as it is. */
export function escaped(thrown: unknown, where: string): Error {
  const error = asError(thrown);
  const { stack } = error;
  const before = String(error.message);
  const message = `${before.replace(/\n\(in .*\)$/, "")}\n(in ${where})`;
  // Defined rather than set, since a DOMException's message has no setter.
  Reflect.defineProperty(error, "message", { value: message, writable: true, configurable: true });
  if (typeof stack === "string") Reflect.set(error, "stack", stack.replace(before || /(?=\n|$)/, () => message));
  return error;
}

export function describeError(thrown: unknown): string {
  const causes = new Set([asError(thrown)]);
  for (const { cause } of causes) if (cause instanceof Error) causes.add(cause);
  return [...causes].map(describeOne).join("\ncaused by: ");
}

function describeOne(error: Error): string {
  const stack = String(error.stack);
  // A message may itself have lines that look like frames, as a syntax error's does.
  const after = stack.slice(Math.max(0, stack.indexOf(error.message)) + error.message.length);
  const frames = after.split("\n").filter((line) => /^\s+at /.test(line) && isUsersFrame(line));
  return [error.name === "Error" ? error.message : `${error.name}: ${error.message}`, ...frames].join("\n");
}
