// An application that starts at main: it takes arguments, and its result is the exit status.
//   rtsh examples/countdown.ts 3                 at once
//   rtsh --clock real examples/countdown.ts 3    in three seconds
import type { System } from "rtsh";

export async function main(sys: System, argv: string[]) {
  const seconds = Number(argv[1] ?? 3);
  if (!Number.isInteger(seconds) || seconds < 0) {
    sys.puts("usage: countdown.ts [SECONDS]");
    return 2;
  }
  sys.atexit(() => sys.puts("lift-off"));
  for (let left = seconds; left > 0; left--) {
    sys.printf("%d\n", left);
    await sys.sleep(1);
  }
  return 0;
}
