import { assertEquals, assertRejects } from "@std/assert";
import * as rtsh from "rtsh";
import {
  ExitError,
  SA_SIGINFO,
  SCHED_FIFO,
  SIG_BLOCK,
  SIG_IGN,
  SIG_UNBLOCK,
  SIGALRM,
  SIGKILL,
  SIGRTMIN,
  SIGSTOP,
  SIGUSR1,
  SIGUSR2,
} from "rtsh";
import { assertFails, boardTest, onBoard } from "../../support.ts";

const urgent = { policy: SCHED_FIFO, priority: 50 };

boardTest("SIGKILL and SIGSTOP can't be caught or blocked", async (sys) => {
  for (const signo of [SIGKILL, SIGSTOP]) await assertFails("EINVAL", () => sys.signal(signo, SIG_IGN));
  assertEquals(sys.sigaction(SIGKILL, null).sa_handler, rtsh.SIG_DFL);
  await sys.sigprocmask(SIG_BLOCK, [SIGKILL, SIGSTOP, SIGUSR1]);
  assertEquals(await sys.sigprocmask(SIG_BLOCK, null), new Set([SIGUSR1]));
  await assertFails("EINVAL", () => sys.sigprocmask(7, []));
});

Deno.test("SIGKILL ends the application through a full mask", async () => {
  const { exit } = await assertRejects(() =>
    onBoard(async (sys) => {
      await sys.sigprocmask(SIG_BLOCK, sys.sigfillset());
      await sys.kill(1, SIGKILL);
    }), ExitError);
  assertEquals(exit, { code: 137, signal: "SIGKILL" });
});

boardTest("signal 0 only checks its target, and any other pid is ESRCH", async (sys) => {
  await sys.kill(1, 0);
  await sys.pthread_kill(sys.pthread_self(), 0);
  for (const pid of [0, -1, 2]) await assertFails("ESRCH", () => sys.kill(pid, SIGUSR1));
  await assertFails("ESRCH", () => sys.sigqueue(2, 0, 0));
  await assertFails("EINVAL", () => sys.kill(1, 32));
});

boardTest("siginfo tells how a signal was sent, and by whom", async (sys) => {
  const seen: rtsh.SigInfo[] = [];
  sys.sigaction(SIGUSR1, { sa_flags: SA_SIGINFO, sa_sigaction: (_, info) => seen.push(info) });
  sys.setuid(7);
  await sys.sigqueue(1, SIGUSR1, "hello");
  assertEquals(seen, [{ si_signo: SIGUSR1, si_code: rtsh.SI_QUEUE, si_value: "hello", si_pid: 1, si_uid: 7 }]);
});

boardTest("a plain signal queues only from sigqueue to an SA_SIGINFO action", async (sys) => {
  const seen: unknown[] = [];
  sys.sigaction(SIGUSR1, { sa_flags: SA_SIGINFO, sa_sigaction: (_, info) => seen.push(info.si_value) });
  sys.signal(SIGUSR2, () => seen.push("merged"));
  await sys.sigprocmask(SIG_BLOCK, [SIGUSR1, SIGUSR2]);
  for (const value of [1, 2]) for (const signo of [SIGUSR2, SIGUSR1]) await sys.sigqueue(1, signo, value);
  await sys.sigprocmask(SIG_UNBLOCK, [SIGUSR1, SIGUSR2]);
  assertEquals(seen, [1, 2, "merged"]);
});

boardTest("ignoring discards what is pending, and frees its slots", async (sys) => {
  await sys.sigprocmask(SIG_BLOCK, [SIGRTMIN]);
  await sys.raise(SIGRTMIN);
  await sys.kill(1, SIGRTMIN);
  sys.signal(SIGRTMIN, () => {});
  assertEquals(sys.sigpending(), new Set([SIGRTMIN]));
  sys.signal(SIGRTMIN, SIG_IGN);
  assertEquals(sys.sigpending(), new Set());
  sys.signal(SIGRTMIN, () => {});
  for (const value of [1, 2]) await sys.sigqueue(1, SIGRTMIN, value);
}, { configuration: { CONFIGURE_MAXIMUM_POSIX_QUEUED_SIGNALS: 2 } });

boardTest("a caught signal ends each wait that POSIX says it does", async (sys) => {
  let caught = 0;
  sys.signal(SIGALRM, () => caught++);
  const queue = sys.mq_open("/q", rtsh.O_CREAT | rtsh.O_RDWR);
  const [reader] = sys.pipe();
  const waits = [
    () => sys.sigwait([SIGUSR1]),
    () => sys.sem_wait(sys.sem_init(0, 0)),
    () => sys.mq_receive(queue),
    () => sys.read(reader, new Uint8Array(1)),
  ];
  for (const wait of waits) await assertFails("EINTR", () => (sys.alarm(1), wait()));
  assertEquals(caught, 4);
  sys.ualarm(300_000, 0);
  assertEquals(await sys.usleep(1_000_000), 700_000);
});

boardTest("a thread that waits for a mutex runs its handler once it has the mutex", async (sys) => {
  const order: string[] = [];
  const mutex = sys.pthread_mutex_init();
  sys.signal(SIGUSR1, () => order.push("handler"));
  await sys.pthread_mutex_lock(mutex);
  const thread = await sys.pthread_create(
    urgent,
    async () => order.push((await sys.pthread_mutex_lock(mutex), "locked")),
  );
  await sys.pthread_kill(thread, SIGUSR1);
  order.push("unlocking");
  await sys.pthread_mutex_unlock(mutex);
  assertEquals(order, ["unlocking", "handler", "locked"]);
});

boardTest("a handler may sleep in the middle of work, which then goes on", async (sys) => {
  sys.signal(SIGALRM, () => sys.sleep(1));
  sys.ualarm(20_000, 0);
  await sys.work(50);
  assertEquals(sys.rtems_clock_get_uptime(), { tv_sec: 1, tv_nsec: 50_000_000 });
});

boardTest("a process signal outlives the thread that was chosen for it", async (sys) => {
  sys.signal(SIGUSR1, () => {});
  const task = sys.rtems_task_create("T", 9, 0, 0, 0);
  await sys.rtems_task_start(task, () => sys.rtems_task_wake_after(100));
  await sys.sigprocmask(SIG_BLOCK, [SIGUSR1]);
  await sys.kill(1, SIGUSR1);
  assertEquals(sys.sigpending(), new Set());
  await sys.rtems_task_delete(task);
  assertEquals(sys.sigpending(), new Set([SIGUSR1]));
});

boardTest("alarm and ualarm are separate timers", async (sys) => {
  const rang: number[] = [];
  sys.signal(SIGALRM, () => rang.push(sys.rtems_clock_get_ticks_since_boot()));
  assertEquals([sys.alarm(2), sys.ualarm(500_000, 0)], [0, 0]);
  await sys.pause();
  await sys.pause();
  assertEquals(rang, [50, 200]);
});

boardTest("a repeating ualarm doesn't drift off its own grid", async (sys) => {
  const rang: number[] = [];
  sys.signal(SIGALRM, () => rang.push(sys.rtems_clock_get_ticks_since_boot()));
  sys.ualarm(15_000, 15_000);
  while (rang.length < 4) await sys.pause();
  assertEquals(rang, [2, 3, 5, 6]);
});

boardTest("a timer counts the expirations that its pending signal stood for", async (sys) => {
  const every = (ms: number) => ({
    it_value: { tv_sec: 0, tv_nsec: ms * 1e6 },
    it_interval: { tv_sec: 0, tv_nsec: ms * 1e6 },
  });
  const timer = sys.timer_create(rtsh.CLOCK_MONOTONIC, {
    sigev_notify: rtsh.SIGEV_SIGNAL,
    sigev_signo: SIGRTMIN,
    sigev_value: 7,
  });
  await sys.sigprocmask(SIG_BLOCK, [SIGRTMIN]);
  sys.timer_settime(timer, 0, every(100));
  await sys.usleep(450_000);
  assertEquals(sys.timer_gettime(timer).it_value, { tv_sec: 0, tv_nsec: 50e6 });
  const { si_code, si_value } = await sys.sigwaitinfo([SIGRTMIN]);
  assertEquals([si_code, si_value, sys.timer_getoverrun(timer)], [rtsh.SI_TIMER, 7, 3]);
  await sys.sigwait([SIGRTMIN]);
  assertEquals(sys.timer_getoverrun(timer), 0);
  sys.timer_settime(timer, 0, every(2));
  await sys.sigwait([SIGRTMIN]);
  assertEquals(sys.timer_getoverrun(timer), 4);
  await sys.sleep(1);
  await sys.sigwait([SIGRTMIN]);
  assertEquals(sys.timer_getoverrun(timer), rtsh.DELAYTIMER_MAX);
});

boardTest("texts are RTEMS's", (sys) => {
  assertEquals([
    sys.strerror(rtsh.EAGAIN),
    sys.strsignal(rtsh.SIGABRT),
    sys.strsignal(SIGRTMIN + 1),
    sys.strsignal(rtsh.SIGTTOU),
  ], [
    "No more processes",
    "IOT trap",
    "Real-time signal 1",
    "Stopped (tty output)",
  ]);
});
