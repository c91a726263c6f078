// The process environment manager: ids, names, variables, terminals and system limits.
import { fail, string, whole } from "../arguments.ts";
import * as posix from "../constants/posix.ts";
import type { Directives } from "../directives.ts";
import { CONSOLE_PATH } from "../fs/console.ts";
import { SYMLOOP_MAX } from "../fs/paths.ts";
import { userName } from "../fs/users.ts";
import type { Kernel } from "../kernel.ts";
import { encodeText, shown } from "../text.ts";
import { RTEMS_RELEASE, VERSION } from "../version.ts";
import { checkVariableName } from "./environment.ts";

/**
 * The process environment.
 * @internal
 */
export interface EnvironmentCalls {
  /** Gives the process id, which is the node's number. */
  getpid(): number;
  /** Gives 0: there is no parent. */
  getppid(): number;
  /** Gives the real user id. */
  getuid(): number;
  /** Gives the effective user id, which decides file permissions. */
  geteuid(): number;
  /** Gives the real group id. */
  getgid(): number;
  /** Gives the effective group id, which decides file permissions. */
  getegid(): number;
  /** Sets the real and effective user ids. Anyone may. Fails with EINVAL. */
  setuid(uid: number): void;
  /** Sets the real and effective group ids. Anyone may. Fails with EINVAL. */
  setgid(gid: number): void;
  /** Sets the effective user id. Fails with EINVAL. */
  seteuid(uid: number): void;
  /** Sets the effective group id. Fails with EINVAL. */
  setegid(gid: number): void;
  /** Gives an empty list: there are no supplementary groups. */
  getgroups(): number[];
  /** Gives the real user's name from /etc/passwd, or "" if it has none. */
  getlogin(): string;
  /** Like `getlogin`. Fails with EINVAL if the name and a NUL need more than `namesize` bytes. */
  getlogin_r(namesize: number): string;
  /** Gives the process group, which is the process id. */
  getpgrp(): number;
  /** Fails with EPERM. */
  setsid(): number;
  /** Fails with ENOSYS. */
  setpgid(pid: number, pgid: number): void;
  /** Names the system. `version` and `machine` say that this is rtsh. */
  uname(): { sysname: string; nodename: string; release: string; version: string; machine: string };
  /** Gives the ticks that the caller has run in `tms_utime`, and the ticks since boot, which C returns, in `tms_stime`. */
  times(): { tms_utime: number; tms_stime: number; tms_cutime: number; tms_cstime: number };
  /** Gives a variable's value, or null. */
  getenv(name: string): string | null;
  /** Sets a variable; one that exists only with `overwrite`. Fails with EINVAL for an empty name or one with "=". */
  setenv(name: string, value: string, overwrite: boolean | number): void;
  /** Sets a variable from "NAME=value". Fails with EINVAL. */
  putenv(entry: string): void;
  /** Removes a variable if there is one. Fails with EINVAL. */
  unsetenv(name: string): void;
  /** Every variable as "NAME=value", oldest first. */
  readonly environ: readonly string[];
  /** Gives "/dev/console". */
  ctermid(): string;
  /** Gives the path of a descriptor's terminal, or null. */
  ttyname(fd: number): string | null;
  /** Like `ttyname`. Fails with EBADF if it is no terminal, or EINVAL if the name and a NUL don't fit. */
  ttyname_r(fd: number, namesize: number): string;
  /** Whether a descriptor is open on a terminal. */
  isatty(fd: number): boolean;
  /** Gives one of the system's limits. Fails with EINVAL. */
  sysconf(name: number): number;
}

function fitting(name: string, size: number): string {
  const needed = encodeText(name).length + 1;
  return whole("EINVAL", "the size", size) >= needed
    ? name
    : fail("EINVAL", `the name needs ${needed} bytes, and there are ${shown(size)}`);
}

const validId = (id: number): number => whole("EINVAL", "a user or group id", id);

export function environmentDirectives(
  { core, files, environment }: Kernel,
): Directives<Omit<EnvironmentCalls, "environ">> {
  const { settings, timeouts } = core;
  const { credentials } = files;
  const node = settings.CONFIGURE_MP_NODE_NUMBER;
  const login = (): string => userName(files, credentials.uid) ?? "";
  const terminal = (fd: number): string | null => files.context.find(fd)?.channel.terminalPath ?? null;

  function sysconf(name: number): number {
    const answers = new Map([
      [posix._SC_CLK_TCK, core.ticksPerSecond],
      [posix._SC_GETPW_R_SIZE_MAX, 1024],
      [posix._SC_NPROCESSORS_CONF, 1],
      [posix._SC_NPROCESSORS_ONLN, 1],
      [posix._SC_OPEN_MAX, settings.CONFIGURE_MAXIMUM_FILE_DESCRIPTORS],
      [posix._SC_PAGESIZE, 4096],
      [posix._SC_POSIX_26_VERSION, 200312],
      [posix._SC_SYMLOOP_MAX, SYMLOOP_MAX],
    ]);
    return answers.get(name) ?? fail("EINVAL", `there is no system variable ${shown(name)}`);
  }

  return {
    awaited: {},
    immediate: {
      getpid: () => node,
      getppid: () => 0,
      getpgrp: () => node,
      getuid: () => credentials.uid,
      geteuid: () => credentials.euid,
      getgid: () => credentials.gid,
      getegid: () => credentials.egid,
      setuid: (uid) => void (credentials.uid = credentials.euid = validId(uid)),
      setgid: (gid) => void (credentials.gid = credentials.egid = validId(gid)),
      seteuid: (uid) => void (credentials.euid = validId(uid)),
      setegid: (gid) => void (credentials.egid = validId(gid)),
      getgroups: () => [],
      getlogin: login,
      getlogin_r: (size) => fitting(login(), size),
      setsid: () => fail("EPERM", "the one process already leads its session"),
      setpgid: () => fail("ENOSYS", "there are no process groups"),
      uname: () => ({
        sysname: "RTEMS",
        nodename: `Node ${node}`,
        release: RTEMS_RELEASE,
        version: `rtsh-${VERSION}`,
        machine: "rtsh/emulated",
      }),
      times() {
        core.calls.notePoll();
        const tms_utime = Number(core.executing.cpuTime / timeouts.tickLength);
        return { tms_utime, tms_stime: timeouts.ticks, tms_cutime: 0, tms_cstime: 0 };
      },
      getenv: (name) => environment.get(string("EINVAL", "the name", name)),
      setenv(name, value, overwrite) {
        checkVariableName(name);
        string("EINVAL", "the value", value);
        if (overwrite || environment.get(name) === null) environment.set(name, value);
      },
      putenv(entry) {
        const at = string("EINVAL", "the entry", entry).indexOf("=");
        if (at < 0) fail("EINVAL", `${shown(entry)} is not of the form NAME=value`);
        environment.set(entry.slice(0, at), entry.slice(at + 1));
      },
      unsetenv: (name) => environment.set(name, null),
      ctermid: () => CONSOLE_PATH,
      ttyname: terminal,
      ttyname_r: (fd, size) => fitting(terminal(fd) ?? fail("EBADF", `${shown(fd)} is not open on a terminal`), size),
      isatty: (fd) => terminal(fd) !== null,
      sysconf,
    },
  };
}
