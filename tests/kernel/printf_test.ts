// C's printf formats. The expected texts are C's.
import { assertEquals, assertThrows } from "@std/assert";
import { ErrnoError } from "rtsh";
import { formatC } from "../../kernel/printf.ts";

const CASES: Record<string, [format: string, values: unknown[], expected: string]> = {
  "flags and widths": [
    "[%5d|%-5d|%05d|%+d|% d|%.3d|%*d]",
    [1, 2, -3, 4, 5, 6, -3, 7],
    "[    1|2    |-0003|+4| 5|006|7  ]",
  ],
  "bases": ["%x %#X %#o %#x %p", [255, 255, 8, 0, 4096], "ff 0XFF 010 0 0x1000"],
  "a negative number wraps to its size": ["%x %llx %hhu %hd", [-1, -1, -1, 65535], "ffffffff ffffffffffffffff 255 -1"],
  "large integers and booleans": [
    "%d %llu %d",
    [2 ** 53 - 1, 2n ** 64n - 1n, true],
    "9007199254740991 18446744073709551615 1",
  ],
  "text counts bytes": ["[%4s|%.2s|%s|%c%c|%%]", ["é", "abc", null, 65, "b"], "[  é|ab|(null)|Ab|%]"],
  "a tie rounds to even": ["%.0f %.0f %.1f %.2f %.0e", [0.5, 1.5, 0.25, 1.005, 25], "0 2 0.2 1.00 2e+01"],
  "%e carries into its exponent": ["%e %E", [9.9999999, 0], "1.000000e+01 0.000000E+00"],
  "%g drops zeros": ["%g %g %g %g %#g", [100, 1e6, 0.0001, 1.5e-10, 1], "100 1e+06 0.0001 1.5e-10 1.00000"],
  "numbers that are not finite": ["%05f %F %f", [Infinity, NaN, -0], "  inf NAN -0.000000"],
  "an unknown conversion stays": ["%y 100%", [], "%y 100%"],
};

for (const [name, [format, values, expected]] of Object.entries(CASES)) {
  Deno.test(`printf: ${name}`, () => assertEquals(formatC(format, values), expected));
}

Deno.test("printf refuses an absurd width", () =>
  void assertThrows(() => formatC("%999999999d", [1]), ErrnoError, "limit"));
