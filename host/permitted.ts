// Looks at the host only where Deno's permissions already allow it, so that nobody is ever asked.

export function isPermitted(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

/** A variable that may not be read counts as unset. */
export function hostVariable(variable: string): string | undefined {
  return isPermitted({ name: "env", variable }) ? Deno.env.get(variable) : undefined;
}

/** For what rtsh can do without: gives nothing if the host refuses. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
