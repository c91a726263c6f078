// The names of POSIX semaphores and message queues. An object lasts while it has its name or is open.
import { bits, fail, string } from "../arguments.ts";
import { O_CREAT, O_EXCL, PATH_MAX } from "../constants/files.ts";
import type { KernelObject, ObjectTable } from "../core/objects.ts";
import type { ErrnoCode } from "../errors.ts";
import { encodeText, shown } from "../text.ts";

export class NamedObjects<T extends KernelObject> {
  readonly #byName = new Map<string, T>();
  readonly #opens = new Map<T, number>();

  /** `whenFull` is the error at the configured limit. */
  constructor(
    private readonly table: ObjectTable<T>,
    private readonly whenFull: ErrnoCode,
    private readonly destroy: (object: T) => void,
  ) {}

  open(name: string, flags: number, make: (identity: KernelObject) => T): T {
    const found = this.#byName.get(validName(name));
    const creates = (bits("EINVAL", "the flags", flags) & O_CREAT) !== 0;
    if (found && creates && flags & O_EXCL) fail("EEXIST", `${shown(name)} exists already`);
    if (!found && !creates) this.#missing(name);
    const object = found ?? this.table.add((id) => make({ id, name })) ?? fail(this.whenFull, this.table.shortage);
    this.#byName.set(name, object);
    this.#opens.set(object, (this.#opens.get(object) ?? 0) + 1);
    return object;
  }

  isOpen(object: T): boolean {
    return (this.#opens.get(object) ?? 0) > 0;
  }

  close(object: T): void {
    this.#opens.set(object, this.#opens.get(object)! - 1);
    this.#destroyIfUnreachable(object);
  }

  unlink(name: string): void {
    const object = this.#byName.get(validName(name)) ?? this.#missing(name);
    this.#byName.delete(name);
    this.#destroyIfUnreachable(object);
  }

  #destroyIfUnreachable(object: T): void {
    if (this.isOpen(object) || this.#byName.get(object.name) === object) return;
    this.#opens.delete(object);
    this.table.remove(object);
    this.destroy(object);
  }

  #missing(name: string): never {
    fail("ENOENT", `there is no ${this.table.objectClass.noun} called ${shown(name)}`);
  }
}

function validName(name: string): string {
  if (string("EINVAL", "the name", name) === "") fail("EINVAL", "the name is empty");
  return encodeText(name).length < PATH_MAX ? name : fail("ENAMETOOLONG");
}
