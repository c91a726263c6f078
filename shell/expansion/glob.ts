// Pathname expansion.
import { orNothing } from "../../kernel/errors.ts";
import type { FileSystem } from "../../kernel/fs/file_system.ts";
import { LimitError } from "../errors.ts";
import { Pattern } from "./pattern.ts";

/** A short pattern such as "*\/../*\/../*" multiplies the paths to look at, so they are limited. */
const MOST_GLOB_PATHS = 500_000;
/** No path is long enough to have more names than this. */
const MOST_FOLDERS = 256;

/** The paths that match, sorted. A pattern with no wildcards matches none. */
export function glob(system: FileSystem, source: string): string[] {
  const parts = source.split("/", MOST_FOLDERS + 1);
  if (parts.length > MOST_FOLDERS) return [];
  const patterns = parts.map((part) => new Pattern(part));
  if (patterns.every(({ literal }) => literal !== undefined)) return [];
  let paths = [""];
  let seen = 0;
  for (const [index, pattern] of patterns.entries()) {
    const slash = index < patterns.length - 1 ? "/" : "";
    const showsHidden = /^\\?\./.test(pattern.source);
    paths = paths.flatMap((path) => {
      const names = pattern.literal === undefined ? orNothing(() => system.list(path || ".")) ?? [] : undefined;
      seen += names?.length ?? 1;
      if (seen > MOST_GLOB_PATHS) {
        throw new LimitError(`a pattern covers more than the limit of ${MOST_GLOB_PATHS} paths`);
      }
      const matches = names?.filter((name) => (showsHidden || name[0] !== ".") && pattern.matches(name));
      return (matches ?? [pattern.literal]).map((name) => path + name + slash);
    });
  }
  const exists = (path: string): boolean => orNothing(() => system.locate(path, false).node) !== undefined;
  return (patterns.at(-1)!.literal === undefined ? paths : paths.filter(exists)).sort();
}
