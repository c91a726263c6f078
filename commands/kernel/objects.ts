// The listings of threads and Classic objects, laid out as the RTEMS shell has them.
import * as listings from "../../kernel/classic/listings.ts";
import { SCHEDULER } from "../../kernel/classic/task_calls.ts";
import * as classic from "../../kernel/constants/classic.ts";
import { Api, formatId, type KernelObject, splitId } from "../../kernel/core/objects.ts";
import type { ThreadSnapshot } from "../../kernel/core/snapshot.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { toPosixPriority } from "../../kernel/posix/outcome.ts";
import { printable, shown } from "../../kernel/text.ts";
import { CommandError, type CommandSpec } from "../../shell/command.ts";

const RULE = "-".repeat(78);

const ATTRIBUTES: readonly (readonly [bit: number, abbreviation: string])[] = [
  [classic.RTEMS_GLOBAL, "GL"],
  [classic.RTEMS_PRIORITY, "PR"],
  [classic.RTEMS_BINARY_SEMAPHORE, "BI"],
  [classic.RTEMS_SIMPLE_BINARY_SEMAPHORE, "SB"],
  [classic.RTEMS_INHERIT_PRIORITY, "IN"],
  [classic.RTEMS_PRIORITY_CEILING, "CE"],
  [classic.RTEMS_MULTIPROCESSOR_RESOURCE_SHARING, "MR"],
];

function attributeText(attributes: number): string {
  return ATTRIBUTES.filter(([bit]) => attributes & bit).map(([, abbreviation]) => abbreviation).join(":") || "DEFAULT";
}

const right = (value: number, width: number): string => String(value).padStart(width);
const hex = (value: number): string => `0x${value.toString(16)}`;
const start = ({ id, name }: KernelObject, width: number): string =>
  `${formatId(id)}   ${printable(name).padEnd(width - 1)} `;

export function stateText({ state, wait }: ThreadSnapshot): string {
  if (state === "dormant") return "DORM";
  return [state === "suspended" && "SUSP", wait?.state, wait?.interruptible && "IS"].filter(Boolean).join(":") ||
    "READY";
}

function waitText({ wait, call }: ThreadSnapshot): string {
  if (wait === undefined) return "";
  const holder = wait.holder ? `, held by ${wait.holder}` : "";
  return wait.objectId !== 0 ? formatId(wait.objectId) + holder : holder ? printable(wait.what) + holder : call;
}

function threadRow(thread: ReturnType<typeof listings.listThreads>[number]): string {
  const { id, name, priority, modes, events } = thread;
  const modeText = [
    modes & classic.RTEMS_NO_PREEMPT ? "nP" : "P",
    modes & classic.RTEMS_TIMESLICE ? "T" : "nT",
    modes & classic.RTEMS_NO_ASR ? "nA" : "A",
  ].join(":");
  return [
    formatId(id),
    printable(name).padEnd(20),
    SCHEDULER.name,
    right(splitId(id).api === Api.POSIX ? toPosixPriority(priority) : priority, 3),
    stateText(thread).padEnd(6),
    modeText.padEnd(8),
    events === 0 ? "NONE  " : formatId(events),
    waitText(thread),
  ].join(" ");
}

function areaRow(area: listings.AreaSnapshot): string {
  return `${start(area, 7)}${attributeText(area.attributes).padEnd(12)}${formatId(area.start)}  ` +
    `${hex(area.length).padEnd(9)} ${hex(area.unit).padEnd(9)} ${hex(area.used)}`;
}

function listing<T extends KernelObject>(
  manual: Pick<CommandSpec, "name" | "summary" | "details">,
  heading: string,
  list: (kernel: Kernel) => T[],
  row: (object: T) => string,
): CommandSpec {
  return {
    ...manual,
    topic: "kernel",
    operands: "[ID|NAME…]",
    completes: "none",
    example: manual.name,
    run({ kernel, operands, print }) {
      const all = list(kernel);
      const chosen = operands.length === 0 ? all : operands.flatMap((wanted) => {
        const found = all.filter(({ id, name }) =>
          name.trimEnd() === wanted || id === Number(wanted.replace(/^(0x)?/, "0x"))
        );
        if (found.length === 0) throw new CommandError(`none has the id or name ${shown(wanted)}`);
        return found;
      });
      return print([heading, RULE, ...chosen.map((object) => row(object).trimEnd())].join("\n"));
    },
  };
}

const THREAD_HEADING = "ID       NAME                 SHED PRI STATE  MODES    EVENTS WAITINFO";
const THREAD_DETAILS = "MODES is preemption, timeslicing and Classic signals, each with n where it is off. " +
  "IS in STATE marks a wait that a signal ends. WAITINFO is the object waited for and its holder, or else the call.";
const threadsOf = (api: number) => (kernel: Kernel) =>
  listings.listThreads(kernel).filter(({ id }) => splitId(id).api === api);

export const commands: readonly CommandSpec[] = [
  listing(
    { name: "task", summary: "list the Classic tasks", details: THREAD_DETAILS },
    THREAD_HEADING,
    threadsOf(Api.CLASSIC),
    threadRow,
  ),
  listing(
    { name: "pthread", summary: "list the POSIX threads, with their POSIX priorities", details: THREAD_DETAILS },
    THREAD_HEADING,
    threadsOf(Api.POSIX),
    threadRow,
  ),
  listing(
    { name: "sema", summary: "list the Classic semaphores" },
    "  ID       NAME   ATTR        PRICEIL CURR_CNT HOLDID",
    listings.listSemaphores,
    (each) =>
      `${start(each, 7)}${attributeText(each.attributes).padEnd(12)}${right(each.ceiling, 3)}${
        right(each.count, 9)
      }     ${formatId(each.holder)}`,
  ),
  listing(
    { name: "queue", summary: "list the Classic message queues" },
    "  ID       NAME   ATTRIBUTES   PEND   MAXPEND  MAXSIZE",
    listings.listQueues,
    (each) =>
      `${start(each, 8)}${attributeText(each.attributes).padEnd(10)}${right(each.pending, 6)}${
        right(each.capacity, 8)
      }${right(each.maxSize, 9)}`,
  ),
  listing(
    { name: "part", summary: "list the partitions", details: "STARTADDR is the area's offset in its ArrayBuffer." },
    "  ID       NAME   ATTR        STARTADDR LENGTH    BUF_SIZE  USED_BLOCKS",
    listings.listPartitions,
    areaRow,
  ),
  listing(
    { name: "region", summary: "list the regions", details: "STARTADDR is the area's offset in its ArrayBuffer." },
    "  ID       NAME   ATTR        STARTADDR LENGTH    PAGE_SIZE USED_BLOCKS",
    listings.listRegions,
    areaRow,
  ),
];
