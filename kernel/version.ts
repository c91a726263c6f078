// What this system calls itself.

/** The same as in deno.json and package.json: a test holds that. */
export const VERSION = "0.1.0";
/** The RTEMS release whose behaviour rtsh follows. */
export const RTEMS_RELEASE = "6.2.0";
