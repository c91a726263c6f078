import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import * as rtsh from "rtsh";
import { boot, type System } from "rtsh";
import { sh } from "../support.ts";

const PRINTS: readonly (readonly [script: string, stdout: string])[] = [
  ["setenv MODE safe hold; setenv -n MODE run; getenv MODE; getenv NONE; echo $?", "safe hold\n1\n"],
  ["setenv A 1; env B=2; env -i C=3 env; env -u A getenv A; env A=4 getenv A; getenv A", "A=1\nB=2\nC=3\n4\n1\n"],
  ["trap 'echo got' USR1; for s in -USR1 -sigusr1 -25 '-s Usr1'; do kill $s $$; done; kill -0 $$", "got\n".repeat(4)],
  ["trap 'echo got' TERM QUIT; kill $$; kill -term $$; kill -quit -t SHLL; kill -t 0a010001", "got\n".repeat(4)],
  ["kill -l 142 9 rtmin+1; kill -l | wc -l; kill 2; echo $?", "ALRM\nKILL\n28\n31\n1\n"],
  [
    "sigprocmask block RTMIN; kill -q 7 -RTMIN $$; sigpending; sigwait RTMIN; sigwait -t 0.5 RTMIN; echo $?",
    "SIGRTMIN\nSIGRTMIN 7\n1\n",
  ],
  ["sigprocmask set INT HUP; sigprocmask unblock INT; sigprocmask", "SIGHUP\n"],
  ["alarm 5; sleep 1.7; alarm 0; alarm 0; ualarm 500; ualarm 0", "4\n500\n"],
  ["trap : ALRM; alarm 1; pause; echo $?; alarm 1; usleep 5000000; echo $?", "142\n142\n"],
  [
    "sleep .25; sleep 0 250000000; sleep 0.0000000001; uptime; times",
    "up 00:00:00.510, 51 ticks\ntms_utime=0 tms_stime=51 tms_cutime=0 tms_cstime=0\n",
  ],
  [
    "date 2024-02-29 23:59:59; sleep 1; date '+%F %T %j %a %s'; date 2023-02-29; echo $?",
    "2024-03-01 00:00:00 061 Fri 1709251200\n2\n",
  ],
  ["uname; uname -nr; uname -a", "RTEMS\nNode 1 6.2.0\nRTEMS Node 1 6.2.0 rtsh-0.1.0 rtsh/emulated\n"],
  [
    "echo ada::7:7:::: >> /etc/passwd; setuid -e ada; setgid 3; id; whoami",
    "uid=0(root),gid=3(),euid=7(ada),egid=3()\nada\n",
  ],
  ["tty; tty < /dev/console; sysconf CLK_TCK; sysconf _SC_OPEN_MAX", "not a tty\n/dev/console\n100\n256\n"],
  ["dump_setpath; dump_setpath /etc; dump_setpath; dump_setpath -n; dump_setpath", "/core\n/core\ndumps are off\n"],
  [
    "timespec add 1.6 3.7; timespec subtract 2 1.5; timespec divide 2 3; timespec is_valid 0,-1; echo $?",
    "5.300000000\n-0.500000000\n66.666%\nfalse\n1\n",
  ],
  [
    "call getpid; call clock_getres CLOCK_REALTIME; call sigprocmask SIG_BLOCK [SIGINT]; call fork; echo $?",
    '1\n{"tv_sec":0,"tv_nsec":10000000}\n[]\n1\n',
  ],
  [
    "mfill 0x08000000 32 0x41; medit 0x08000004 1 2 3 0xfe; mmove 0x08000010 0x08000004 4; wdump 0x08000000 16; ldump 0x08000010 16; mdump 0x08000000 5",
    " 0x8000000 4141 4141 0201 FE03-4141 4141 4141 4141 AAAA....AAAAAAAA\n" +
    " 0x8000010 FE030201 41414141-41414141 41414141 ....AAAAAAAAAAAA\n" +
    " 0x8000000 41 41 41 41 01         -                        AAAA.\n",
  ],
  ["gpio 3 1; gpio 3; gpio 4; irq 20; irq | tail -n 1", "1\n0\n    20 no      yes             0\n"],
  ["shutdown; echo no", "System shutting down at user request\n"],
];

for (const [script, expected] of PRINTS) {
  Deno.test(script, async () => assertEquals((await sh(script)).stdout, expected));
}

Deno.test("a wrong argument gets the cause and the usage line", async () => {
  for (
    const script of [
      "sleep -1",
      "sleep",
      "alarm x",
      "kill -FOO 1",
      "kill",
      "uname -z",
      "getenv a b",
      "mfill 0 1 256",
      "timespec add 1",
    ]
  ) {
    const { status, stderr } = await sh(script);
    assertEquals(status, 2, script);
    assertMatch(stderr, /^(\w+): .+\nusage: \1 .*\n$/);
  }
});

Deno.test("a bus fault in a command is a plain message", async () => {
  assertEquals(await sh("mdump 0xf0000000 4"), {
    status: 1,
    stdout: "",
    stderr: "mdump: bus fault at 0xf0000000: nothing is mapped there\n",
  });
});

async function Init(sys: System) {
  const bus = sys.rtems_semaphore_create(
    "BUS",
    1,
    rtsh.RTEMS_BINARY_SEMAPHORE | rtsh.RTEMS_PRIORITY | rtsh.RTEMS_INHERIT_PRIORITY,
    0,
  );
  sys.rtems_semaphore_create("SLOT", 3, 0, 0);
  const queue = sys.rtems_message_queue_create("CMDQ", 8, 16, 0);
  sys.rtems_partition_create("BUFS", new Uint8Array(1024), 64, 0);
  const start = (name: string, priority: number, body) =>
    sys.rtems_task_start(sys.rtems_task_create(name, priority, 0, 0, 0), body);
  await start("LOOP", 10, async () => {
    const period = sys.rtems_rate_monotonic_create("LOOP");
    while (true) await sys.rtems_rate_monotonic_period(period, 10).then(() => sys.work(2));
  });
  await start(
    "RECV",
    20,
    () => sys.rtems_semaphore_obtain(bus, 0, 0).then(() => sys.rtems_message_queue_receive(queue, 0, 0)),
  );
  await start("\x1b[H", 20, () => sys.rtems_semaphore_obtain(bus, 0, 0));
  await sys.pthread_create({ name: "logger", priority: 1 }, () => sys.sleep(99));
  await sys.rtems_event_receive(1, 0, 0);
}

Deno.test("the listings are laid out as on RTEMS, and names stay text", async () => {
  const { stdout } = await sh("sleep 1; task; pthread; sema; queue; part; perioduse", { Init });
  assertEquals(stdout.split("\n").filter((line) => /^0x|^\w{8} /.test(line)), [
    "0a010001 UI1                  UPD    1 EV     nP:nT:A  NONE   rtems_event_receive",
    "0a010002 LOOP                 UPD   10 PER    P:nT:A   NONE   42010001",
    "0a010003 RECV                 UPD   20 MSG    P:nT:A   NONE   22010001",
    "0a010004 \\x1b[H               UPD   20 MTX    P:nT:A   NONE   1a010001, held by RECV (0x0a010003)",
    "0a010005 SHLL                 UPD  100 READY  P:nT:A   NONE",
    "0b010001 logger               UPD    1 TIME:IS P:nT:A   NONE   sleep",
    "1a010001   BUS    PR:BI:IN      0        0     0a010003",
    "1a010002   SLOT   DEFAULT       0        3     00000000",
    "22010001   CMDQ    DEFAULT        0       8       16",
    "2a010001   BUFS   DEFAULT     00000000  0x400     0x40      0x0",
    "0x42010001 LOOP    11      0 0.002000/0.002000/0.002000 0.002000/0.002000/0.002000",
  ]);
});

Deno.test("top shows each thread's share since its last picture", async () => {
  const { stdout } = await sh("sleep 0.05; top -n 2", { Init });
  assertMatch(stdout.split("\n\n")[1], /^up 1.060000 s, load 2.000%[^]*\n0a010002 LOOP +10 PER +0.022000 +2.000\n/);
});

Deno.test("timeline needs a trace", async () => {
  assertStringIncludes((await sh("timeline")).stderr, "--trace");
  assertMatch((await sh("sleep 1; timeline -l 0.5 -w 40", { Init, trace: true })).stdout, /^LOOP +10 .*▌/m);
});

Deno.test("size_rtems adds up, and is measured", async () => {
  await using machine = await boot();
  async function sizes() {
    const rows = (await machine.exec("size_rtems")).stdout.matchAll(/^(\w+) *: +(\d+) +(\d+) +(\d+)$/gm);
    return Object.fromEntries(rows.map(([, name, ...figures]) => [name, figures.map(Number)]));
  }
  const { MANAGERS, CORE, CPU, OVERALL, MINIMUM, ...managers } = await sizes();
  for (const column of [0, 1, 2]) {
    assertEquals(MANAGERS[column], Object.values(managers).reduce((sum, row) => sum + row[column], 0));
    assertEquals(OVERALL[column], MANAGERS[column] + CORE[column]);
  }
  assert(CPU[0] > 0 && MINIMUM[0] < OVERALL[0] && Object.values(managers).every(([code]) => code > 0));
  await machine.run((sys) => sys.rtems_partition_create("P", new Uint8Array(4096), 64, 0));
  assert((await sizes()).part[2] >= managers.part[2] + 4096);
});
