// Who and what this is: uname, id, whoami, setuid, setgid, tty and sysconf.
import { UINT32_MAX } from "../../kernel/arguments.ts";
import * as posix from "../../kernel/constants/posix.ts";
import type { Files } from "../../kernel/fs/files.ts";
import { groupId, groupName, userId, userName } from "../../kernel/fs/users.ts";
import { printable, shown } from "../../kernel/text.ts";
import { CommandError, type CommandSpec } from "../../shell/command.ts";
import { parseWhole, UsageError } from "../../shell/options.ts";

const UNAME_FIELDS = { s: "sysname", n: "nodename", r: "release", v: "version", m: "machine" } as const;
const SYSTEM_VARIABLES = new Map(Object.entries(posix).filter(([name]) => name.startsWith("_SC_")));

function idSetter(
  name: "setuid" | "setgid",
  kind: string,
  find: (files: Files, name: string) => number | undefined,
): CommandSpec {
  return {
    name,
    topic: "environment",
    summary: `set the real and effective ${kind} id`,
    options: { e: { help: "set only the effective id, which decides file permissions" } },
    operands: kind.toUpperCase(),
    completes: "none",
    details: `The ${kind} is a number or a name. Anyone may change it, and it holds for every thread.`,
    example: `${name} 7; id; ${name} root`,
    run({ sys, kernel, options, operands: [text] }) {
      const id = /^[-+]?\d+$/.test(text) ? parseWhole("the id", text, 0, UINT32_MAX) : find(kernel.files, text);
      if (id === undefined) throw new CommandError(`there is no ${kind} called ${shown(text)}`);
      sys[!options.has("e") ? name : name === "setuid" ? "seteuid" : "setegid"](id);
    },
  };
}

export const commands: readonly CommandSpec[] = [
  {
    name: "uname",
    topic: "environment",
    summary: "name the system",
    options: {
      a: { help: "all of these" },
      s: { help: "the system's name, which is the default" },
      n: { help: "the node" },
      r: { help: "the RTEMS release that rtsh follows" },
      v: { help: "rtsh's version" },
      m: { help: "the machine" },
    },
    example: "uname -a",
    run({ sys, options, print }) {
      const fields = Object.entries(UNAME_FIELDS).filter(([letter]) => options.has(letter) || options.has("a"));
      return print(fields.map(([, field]) => sys.uname()[field]).join(" ") || sys.uname().sysname);
    },
  },
  {
    name: "id",
    topic: "environment",
    summary: "show the real and effective user and group",
    options: { u: { help: "only the effective user id" }, g: { help: "only the effective group id" } },
    example: "id",
    run({ sys, kernel: { files }, options, print }) {
      if (options.has("u") || options.has("g")) return print(String(options.has("u") ? sys.geteuid() : sys.getegid()));
      const ids = { uid: sys.getuid(), gid: sys.getgid(), euid: sys.geteuid(), egid: sys.getegid() };
      const nameOf = (field: string, id: number): string =>
        (field.endsWith("uid") ? userName : groupName)(files, id) ?? "";
      return print(
        Object.entries(ids).map(([field, id]) => `${field}=${id}(${printable(nameOf(field, id))})`).join(","),
      );
    },
  },
  {
    name: "whoami",
    topic: "environment",
    summary: "show the effective user's name",
    example: "whoami",
    run({ sys, kernel, print }) {
      const name = userName(kernel.files, sys.geteuid());
      if (name === undefined) throw new CommandError(`user ${sys.geteuid()} has no entry in /etc/passwd`);
      return print(printable(name));
    },
  },
  idSetter("setuid", "user", userId),
  idSetter("setgid", "group", groupId),
  {
    name: "tty",
    topic: "environment",
    summary: "name the terminal on standard input",
    example: "tty < /dev/console",
    async run({ sys, print }) {
      await print(sys.ttyname(0) ?? "not a tty");
      return sys.isatty(0) ? 0 : 1;
    },
  },
  {
    name: "sysconf",
    topic: "environment",
    summary: "show one of the system's limits, or all of them",
    operands: "[NAME]",
    completes: [...SYSTEM_VARIABLES.keys()],
    details: "NAME may leave out _SC_, or be its number.",
    example: "sysconf CLK_TCK",
    run({ sys, print, operands: [text] }) {
      if (text === undefined) {
        return print([...SYSTEM_VARIABLES].map(([name, key]) => `${name.padEnd(22)}${sys.sysconf(key)}`).join("\n"));
      }
      const key = /^-?\d+$/.test(text)
        ? Number(text)
        : SYSTEM_VARIABLES.get(text.toUpperCase().replace(/^(_?SC_)?/, "_SC_"));
      if (key === undefined) throw new UsageError(`unknown name ${shown(text)}: sysconf alone lists them`);
      return print(String(sys.sysconf(key)));
    },
  },
];
