// All the file calls of `sys`.
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { type DescriptorCalls, descriptorDirectives } from "./descriptor_calls.ts";
import { type PathCalls, pathDirectives } from "./path_calls.ts";

export type { DIR } from "./path_calls.ts";
export type { Stat, Statvfs } from "./stat.ts";

/**
 * Files and folders.
 * @internal
 */
export interface FileCalls extends DescriptorCalls, PathCalls {}

export function fileDirectives(kernel: Kernel): Directives<FileCalls> {
  const { awaited, immediate } = descriptorDirectives(kernel);
  return { awaited, immediate: { ...immediate, ...pathDirectives(kernel).immediate } };
}
