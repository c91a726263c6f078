// Object ids. An id holds its class, API, node and index, and each class has a table with a configured limit.
import { Fifo } from "../../board/fifo.ts";
import { printable, shown } from "../text.ts";
import { type Configuration, MOST_OBJECTS, type Settings } from "./configuration.ts";

export interface KernelObject {
  readonly id: number;
  name: string;
}

export interface ObjectClass {
  readonly api: number;
  readonly number: number;
  /** What messages call one of them. */
  readonly noun: string;
  readonly limit?: keyof Configuration;
}

export const Api = { INTERNAL: 1, CLASSIC: 2, POSIX: 3 } as const;

export function buildId(api: number, classNumber: number, node: number, index: number): number {
  return (classNumber << 27 | api << 24 | node << 16 | index) >>> 0;
}

export function splitId(id: number): { api: number; classNumber: number; node: number; index: number } {
  return { api: id >>> 24 & 7, classNumber: id >>> 27, node: id >>> 16 & 0xff, index: id & 0xffff };
}

/** Eight hex digits, as RTEMS's listings have them. */
export function formatId(id: number): string {
  return id.toString(16).padStart(8, "0");
}

/** A caller's id, which may be no id at all, as a message shows it. */
export function shownId(id: unknown): string {
  return Number.isInteger(id) && id as number >= 0 ? `0x${formatId(id as number)}` : shown(id);
}

/** How messages name an object: `LOOP (0x0a010002)`. */
export function labelOf({ id, name }: KernelObject): string {
  return name.trim() === "" ? `0x${formatId(id)}` : `${printable(name.trim())} (0x${formatId(id)})`;
}

/** The objects of one class. A freed index is used again as late as possible, so a stale id stays stale. */
export class ObjectTable<T extends KernelObject> {
  readonly #baseId: number;
  readonly #maximum: number;
  readonly #slots: (T | undefined)[] = [undefined];
  readonly #freed = new Fifo<number>();
  readonly #exempt = new Set<T>();

  constructor(readonly objectClass: ObjectClass, settings: Settings) {
    this.#baseId = buildId(objectClass.api, objectClass.number, 1, 0);
    this.#maximum = objectClass.limit ? settings[objectClass.limit] : MOST_OBJECTS;
  }

  /** Why `add` gave nothing. */
  get shortage(): string {
    const { noun, limit } = this.objectClass;
    const advice = this.#maximum < MOST_OBJECTS ? `raise ${limit}` : "that is all the ids there are";
    return `no room for another ${noun}, with a limit of ${this.#maximum}: ${advice}`;
  }

  /** Makes an object with a new id, or nothing at the limit. An exempt object doesn't count against the limit. */
  add(make: (id: number) => T, exempt = false): T | undefined {
    const issued = this.#slots.length - 1;
    if (!exempt && issued - this.#freed.length - this.#exempt.size >= this.#maximum) return undefined;
    const reuse = issued >= this.#maximum && this.#freed.length > 0;
    const index = reuse ? this.#freed.first! : issued + 1;
    if (index > MOST_OBJECTS) return undefined;
    const object = make(this.#baseId + index);
    if (reuse) this.#freed.shift();
    if (exempt) this.#exempt.add(object);
    return this.#slots[index] = object;
  }

  get(id: number): T | undefined {
    if (typeof id !== "number") return undefined;
    const index = id - this.#baseId;
    return index > 0 && index < this.#slots.length ? this.#slots[index] : undefined;
  }

  remove(object: T): void {
    if (this.get(object.id) !== object) return;
    this.#slots[object.id - this.#baseId] = undefined;
    this.#freed.push(object.id - this.#baseId);
    this.#exempt.delete(object);
  }

  /** The objects, in order of id. */
  all(): T[] {
    return this.#slots.filter((object) => object !== undefined);
  }
}

/** All the tables of one machine. */
export class Objects {
  readonly #tables = new Map<ObjectClass, ObjectTable<KernelObject>>();

  constructor(private readonly settings: Settings) {}

  /** The table of a class, made on first use. The class decides what `T` is. */
  table<T extends KernelObject>(objectClass: ObjectClass): ObjectTable<T> {
    if (!this.#tables.has(objectClass)) this.#tables.set(objectClass, new ObjectTable(objectClass, this.settings));
    return this.#tables.get(objectClass) as ObjectTable<T>;
  }

  /** An object of any class. */
  find(id: number): KernelObject | undefined {
    return this.#tables.values().find((table) => table.get(id) !== undefined)?.get(id);
  }
}
