// packhex, from standard input to standard output.
import { pack } from "../../board/firmware/packer.ts";
import { STDOUT_FILENO } from "../../kernel/constants/files.ts";
import { orNothing } from "../../kernel/errors.ts";
import { CommandError, writeAll } from "../../shell/command.ts";
import { isSameRegularFile } from "../paths.ts";
import { inputStatus, sourceAt, STANDARD_STREAM } from "./inputs.ts";
import { Reporter } from "./reporter.ts";
import { blaming, type HexTool } from "./workplace.ts";

export const tool: HexTool = {
  name: "packhex",
  topic: "firmware",
  summary: "join the records of a hex file into the longest that its format allows",
  usage: "packhex < SOURCE > DESTINATION",
  completes: "none",
  details: "It reads Intel records or S-records, and verifies every checksum. Records that follow on in address and " +
    "order are joined; other records and comments stay in place, and S5 and S6 are recounted.",
  example: "printf ':0200000041427B\\n:02000200434475\\n:00000001FF\\n' | packhex",
  async run(workplace) {
    const { sys } = workplace;
    if (isSameRegularFile(inputStatus(sys, STANDARD_STREAM), orNothing(() => sys.fstat(STDOUT_FILENO)))) {
      throw new CommandError("the input file is also the output");
    }
    const reporter = new Reporter("packhex", workplace);
    if (sys.isatty(STDOUT_FILENO)) reporter.hideProgress();
    await reporter.during(async () => {
      for await (const text of pack(sourceAt(sys, STANDARD_STREAM, reporter), reporter.warn)) {
        await blaming("standard output", () => writeAll(sys, STDOUT_FILENO, text));
      }
    });
  },
};
