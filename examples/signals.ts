// A POSIX application: one thread takes every signal, so that no other is ever interrupted.
//   rtsh examples/signals.ts
import { SCHED_FIFO, SIG_BLOCK, SIGALRM, SIGRTMIN, type System } from "rtsh";

export async function POSIX_Init(sys: System) {
  const handled = [SIGALRM, SIGRTMIN];
  // Blocked before the listener is made, since a new thread inherits the mask.
  await sys.pthread_sigmask(SIG_BLOCK, handled);
  const listener = await sys.pthread_create({ policy: SCHED_FIFO, priority: 10, name: "listener" }, async () => {
    while (true) {
      const { si_signo, si_value } = await sys.sigwaitinfo(handled);
      sys.printf("%d s: %s, value %d\n", sys.rtems_clock_get_uptime_seconds(), sys.strsignal(si_signo), si_value);
      if (si_signo === SIGALRM) return;
    }
  });

  sys.alarm(3);
  for (const reading of [17, 42]) {
    await sys.sleep(1);
    await sys.sigqueue(sys.getpid(), SIGRTMIN, reading);
  }
  await sys.pthread_join(listener);
}
