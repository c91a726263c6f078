// The dual-ported memory manager.
import { fail, whole } from "../arguments.ts";
import { Api, type KernelObject, type ObjectClass } from "../core/objects.ts";
import type { Directives } from "../directives.ts";
import type { Kernel } from "../kernel.ts";
import { ClassicObjects } from "./outcome.ts";

/**
 * Dual-ported memory. An address outside the port's area comes back as it is. Each call that takes an id fails with
 * RTEMS_INVALID_ID.
 * @internal
 */
export interface PortCalls {
  /** Makes a port. Fails with RTEMS_INVALID_NAME, RTEMS_TOO_MANY, or RTEMS_INVALID_ADDRESS unless both starts are multiples of 8. */
  rtems_port_create(name: string, internalStart: number, externalStart: number, length: number): number;
  /** Finds one by name. Fails with RTEMS_INVALID_NAME. */
  rtems_port_ident(name: string): number;
  /** Gives the address that this board uses for one that others do. */
  rtems_port_external_to_internal(id: number, address: number): number;
  /** Gives the address that others use for one that this board does. */
  rtems_port_internal_to_external(id: number, address: number): number;
  /** Deletes it. */
  rtems_port_delete(id: number): void;
}

interface Port extends KernelObject {
  readonly internal: number;
  readonly external: number;
  readonly length: number;
}

export const PORTS: ObjectClass = { api: Api.CLASSIC, number: 7, noun: "port", limit: "CONFIGURE_MAXIMUM_PORTS" };

const validAddress = (address: number): number => whole("RTEMS_INVALID_ADDRESS", "an address", address);

function aligned(address: number): number {
  return validAddress(address) % 8 === 0 ? address : fail("RTEMS_INVALID_ADDRESS", "an area starts at a multiple of 8");
}

function translate(port: Port, address: number, from: "internal" | "external", to: "internal" | "external"): number {
  const offset = validAddress(address) - port[from];
  return offset >= 0 && offset < port.length ? (port[to] + offset) >>> 0 : address;
}

export function portDirectives({ core }: Kernel): Directives<PortCalls> {
  const ports = new ClassicObjects<Port>(core, PORTS);
  return {
    awaited: {},
    immediate: {
      rtems_port_create: (name, internal, external, length) =>
        ports.create(name, (id) => ({
          id,
          name,
          internal: aligned(internal),
          external: aligned(external),
          length: whole("RTEMS_INVALID_SIZE", "the length", length),
        })),
      rtems_port_ident: (name) => ports.ident(name),
      rtems_port_external_to_internal: (id, address) => translate(ports.find(id), address, "external", "internal"),
      rtems_port_internal_to_external: (id, address) => translate(ports.find(id), address, "internal", "external"),
      rtems_port_delete: (id) => ports.remove(ports.find(id)),
    },
  };
}
