// The interpreter beside dash, each as a whole process.
import { ms, race, type Row, RTSH, spawn } from "./harness.ts";

const LOOP = `
add() { total=$((total + $1 % 7)); }
total=0 i=0
while [ $i -lt 400000 ]; do add $i; i=$((i + 1)); done
echo $total`;

const TEXT = `
n=0 i=0
while [ $i -lt 100000 ]; do
  line="/dev/uart$i:9600"; name=\${line%%:*}
  case \${name##*/} in uart*7) n=$((n + \${#line})) ;; esac
  i=$((i + 1))
done
echo $n`;

const SUBSTITUTIONS = `
n=0 i=0
while [ $i -lt 2000 ]; do n=$(echo $((n + i))); i=$((i + 1)); done
echo $n`;

async function compare(work: string, script: string, hasGoal: boolean): Promise<Row> {
  const expected = spawn(["dash", "-c", script]).stdout;
  const runOurs = (): void => {
    const { stdout } = spawn([...RTSH, "-c", script]);
    if (stdout !== expected) throw new Error(`${work}: printed ${stdout}, and dash ${expected}`);
  };
  const [ours, dash] = await race(5, runOurs, () => spawn(["dash", "-c", script]));
  return {
    work,
    ours: ms(ours),
    beside: `dash, ${ms(dash)}`,
    result: `${(ours / dash).toFixed(2)}× the time`,
    ...hasGoal ? { goal: "no slower", met: ours <= dash } : { goal: "" },
  };
}

export async function measure(): Promise<Row[]> {
  return [
    await compare("a shell loop of 400,000 rounds with a function call, a test and arithmetic", LOOP, true),
    await compare("100,000 rounds of trimming and `case`", TEXT, false),
    await compare("2,000 command substitutions", SUBSTITUTIONS, false),
  ];
}
