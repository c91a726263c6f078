// Peak memory must not grow with simulated time, or with the number of boots.
import { boot, type System } from "rtsh";
import { peakMemory, type Row } from "./harness.ts";

async function hundredHertz(seconds: number): Promise<void> {
  await using machine = await boot({
    async Init(sys: System) {
      while (true) await sys.rtems_task_wake_after(1);
    },
  });
  await machine.advance(seconds * 1000);
}

async function boots(count: number): Promise<void> {
  for (let done = 0; done < count; done++) await (await boot())[Symbol.asyncDispose]();
}

async function bootsThatRun(count: number): Promise<void> {
  for (let done = 0; done < count; done++) {
    await using machine = await boot();
    await machine.run((sys) => sys.sleep(1));
  }
}

const WORKS = { hundredHertz, boots, bootsThatRun };

function compare(work: string, name: keyof typeof WORKS, amount: number): Row {
  const [tenth, whole] = [amount / 10, amount].map((size) =>
    peakMemory([Deno.execPath(), "run", "-A", import.meta.filename!, name, String(size)])
  );
  return {
    work,
    ours: `${whole.toFixed(0)} MiB`,
    beside: `a tenth of it: ${tenth.toFixed(0)} MiB`,
    result: `${(whole / tenth).toFixed(2)}× the memory`,
    goal: "within 20%",
    met: whole / tenth <= 1.2,
  };
}

export function measure(): Row[] {
  return [
    compare("a simulated day of a 100 Hz task", "hundredHertz", 86_400),
    compare("10,000 boots", "boots", 10_000),
    compare("10,000 boots that each run a thread", "bootsThatRun", 10_000),
  ];
}

if (import.meta.main) await WORKS[Deno.args[0] as keyof typeof WORKS](Number(Deno.args[1]));
