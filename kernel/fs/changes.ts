// A caller's modes, ids and times, checked and turned into changes to a file.
import { fail, INT32_MAX, record, whole } from "../arguments.ts";
import { instant, type Timespec } from "../posix/timespec.ts";
import type { AttributeChanges } from "./node.ts";

/** A JavaScript Date reaches this many seconds either side of 1970. */
const FARTHEST_SECOND = 8.64e12;

export function permissions(mode: number): number {
  return whole("EINVAL", "the mode", mode) & 0o7777;
}

/** An id of −1 is left as it is. */
export function newOwner(uid: number, gid: number): AttributeChanges {
  const idOrKeep = (id: number): number | undefined =>
    id === -1 ? undefined : whole("EINVAL", "an id", id, 0, INT32_MAX);
  return { uid: idOrKeep(uid), gid: idOrKeep(gid) };
}

export function newTimes(times: readonly Timespec[] | null): AttributeChanges | "now" {
  if (times === null) return "now";
  if (!Array.isArray(times) || times.length !== 2) fail("EINVAL", "the times must be two timespecs, or null");
  const [accessed, modified] = Array.from(times, (time) => {
    whole(
      "EINVAL",
      "a file's time",
      record("EINVAL", "a timespec", time).tv_sec,
      -FARTHEST_SECOND,
      FARTHEST_SECOND - 1,
    );
    return instant(time);
  });
  return { accessed, modified };
}
