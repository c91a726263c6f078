// An error as its user should see it: with the frames of their own code, and none of ours.

const ROOT = new URL("..", import.meta.url).href;
const OUR_FILES = /^(mod\.ts|(board|kernel|shell|commands|host)\/)/;

function isUsersFrame(line: string): boolean {
  const url = /\b(?:file|https?):\/\/\S+/.exec(line)?.[0];
  return url !== undefined && !(url.startsWith(ROOT) && OUR_FILES.test(url.slice(ROOT.length)));
}

export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const stack = error.stack ?? "";
  // A message may itself have lines that look like frames, as a syntax error's does.
  const after = stack.slice(Math.max(0, stack.indexOf(error.message)) + error.message.length);
  const frames = after.split("\n").filter((line) => /^\s+at /.test(line) && isUsersFrame(line));
  return [error.name === "Error" ? error.message : `${error.name}: ${error.message}`, ...frames].join("\n");
}
