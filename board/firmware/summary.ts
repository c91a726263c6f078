// What `unhex -v` and `load` tell about one input.
import { formatAddress } from "../bus.ts";
import { Ranges } from "./ranges.ts";
import type { Run } from "./reading.ts";

export class Summary {
  readonly #ranges = new Ranges();
  #sum = 0;

  readonly add = ({ address, bytes }: Run): void => {
    let sum = this.#sum;
    for (let at = 0; at < bytes.length; at++) sum = sum + bytes[at] & 0xffff;
    this.#sum = sum;
    this.#ranges.add(address, address + bytes.length);
  };

  /** Such as "sum 0x010a, data 0x00000000-0x00000003, entry 0x00000002". */
  describe(entry: number | undefined): string {
    const ranges = Array.from(
      this.#ranges.all(),
      ([start, end]) => `${formatAddress(start)}-${formatAddress(end - 1)}`,
    );
    return [
      `sum 0x${this.#sum.toString(16).padStart(4, "0")}`,
      ranges.length > 0 ? `data ${ranges.join(" ")}` : "no data",
      ...entry === undefined ? [] : [`entry ${formatAddress(entry)}`],
    ].join(", ");
  }
}
