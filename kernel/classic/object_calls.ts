// Object names and ids, status texts, and fatal errors.
import { bits, fail, string, whole } from "../arguments.ts";
import { RTEMS_SELF } from "../constants/classic.ts";
import { Api, buildId, type KernelObject, labelOf, shownId, splitId } from "../core/objects.ts";
import { type Directives, NEVER_SEEN } from "../directives.ts";
import { statusText } from "../errors.ts";
import type { Kernel } from "../kernel.ts";
import { formatC } from "../printf.ts";
import { NAME_LENGTH } from "./outcome.ts";
import { SCHEDULER } from "./task_calls.ts";

/**
 * Names, ids, statuses and fatal errors. A name is a string of up to four characters.
 * @internal
 */
export interface ObjectCalls {
  /** Makes a name of four characters, each given as a string or as its code. */
  rtems_build_name(c1: string | number, c2: string | number, c3: string | number, c4: string | number): string;
  /** Makes an id from its parts. */
  rtems_build_id(api: number, objectClass: number, node: number, index: number): number;
  /** Gives any object's name. Fails with RTEMS_INVALID_ID. */
  rtems_object_get_name(id: number): string;
  /** Renames any object; a Classic one keeps four characters. Fails with RTEMS_INVALID_ID or RTEMS_INVALID_ADDRESS. */
  rtems_object_set_name(id: number, name: string): void;
  /** Gives an id's API: 1 for the kernel's own, 2 for Classic, 3 for POSIX. */
  rtems_object_id_get_api(id: number): number;
  /** Gives an id's class within its API. */
  rtems_object_id_get_class(id: number): number;
  /** Gives an id's node. */
  rtems_object_id_get_node(id: number): number;
  /** Gives an id's index within its class. */
  rtems_object_id_get_index(id: number): number;
  /** Gives a status's name, or "?". */
  rtems_status_text(status: number): string;
  /** Ends the application at once, with a message. Its status is `code`, or 1 where that would read as success. */
  rtems_fatal_error_occurred(code: number): Promise<never>;
  /** Like `rtems_fatal_error_occurred`, with a source for the message. */
  rtems_fatal(source: number, code: number): Promise<never>;
  /** Ends the application at once with status 1, and a message in `printf`'s format. */
  rtems_panic(format: string, ...values: unknown[]): Promise<never>;
}

const part = (name: string, value: number, most: number): number =>
  whole("RTEMS_INVALID_NUMBER", `the ${name}`, value, 0, most);
const partsOf = (id: number): ReturnType<typeof splitId> => splitId(bits("RTEMS_INVALID_ID", "an id", id));

export function objectDirectives({ core, process }: Kernel): Directives<ObjectCalls> {
  const fixtures: KernelObject[] = [core.scheduler.idle, { ...SCHEDULER }];
  const find = (id: number): KernelObject =>
    (id === RTEMS_SELF ? core.executing : core.objects.find(id) ?? fixtures.find((object) => object.id === id)) ??
      fail("RTEMS_INVALID_ID", `there is no object ${shownId(id)}`);

  function fatal(code: number, what: string): never {
    const status = bits("RTEMS_INVALID_NUMBER", "the code", code) & 0xff ? code : 1;
    const where = core.interrupts.active ? "an interrupt handler" : labelOf(core.executing);
    process.end({ code: status, message: `${what}, in ${where}` });
    return NEVER_SEEN;
  }

  return {
    immediate: {
      rtems_build_name: (...characters) =>
        characters.map((c) =>
          typeof c === "string" ? c : String.fromCharCode(whole("RTEMS_INVALID_NAME", "a code", c, 0, 255))
        )
          .join(""),
      rtems_build_id: (api, objectClass, node, index) =>
        buildId(
          part("API", api, 7),
          part("class", objectClass, 31),
          part("node", node, 0xff),
          part("index", index, 0xffff),
        ),
      rtems_object_get_name: (id) => find(id).name,
      rtems_object_set_name(id, name) {
        const characters = [...string("RTEMS_INVALID_ADDRESS", "the name", name)];
        const object = find(id);
        object.name = splitId(object.id).api === Api.POSIX ? name : characters.slice(0, NAME_LENGTH).join("");
      },
      rtems_object_id_get_api: (id) => partsOf(id).api,
      rtems_object_id_get_class: (id) => partsOf(id).classNumber,
      rtems_object_id_get_node: (id) => partsOf(id).node,
      rtems_object_id_get_index: (id) => partsOf(id).index,
      rtems_status_text: statusText,
    },
    awaited: {
      rtems_fatal_error_occurred: (code) => fatal(code, `fatal error ${code}`),
      rtems_fatal: (source, code) => fatal(code, `fatal error ${code} from source ${source}`),
      rtems_panic: (format, ...values) =>
        fatal(1, `panic: ${formatC(string("RTEMS_INVALID_ADDRESS", "the format", format), values).trimEnd()}`),
    },
  };
}
