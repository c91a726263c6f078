// Signal numbers and the constants of the signal manager, with RTEMS's values.

/** The terminal has gone. Ends the application by default. */
export const SIGHUP = 1;
/** An interrupt from the keyboard. Ends the application by default. */
export const SIGINT = 2;
/** A request to quit. Dumps core by default. */
export const SIGQUIT = 3;
/** An illegal instruction. Dumps core by default. */
export const SIGILL = 4;
/** A breakpoint. Dumps core by default. */
export const SIGTRAP = 5;
/** Raised by `abort`. Dumps core by default. */
export const SIGABRT = 6;
/** An emulator trap. Dumps core by default. */
export const SIGEMT = 7;
/** An arithmetic fault. Dumps core by default. */
export const SIGFPE = 8;
/** Ends the application, and can't be caught, blocked or ignored. */
export const SIGKILL = 9;
/** A bus fault. Dumps core by default. */
export const SIGBUS = 10;
/** A bad memory reference. Dumps core by default. */
export const SIGSEGV = 11;
/** A bad system call. Dumps core by default. */
export const SIGSYS = 12;
/** A write that nobody will read. Ends the application by default. */
export const SIGPIPE = 13;
/** Sent by `alarm` and `ualarm`. Ends the application by default. */
export const SIGALRM = 14;
/** A request to end. Ends the application by default. */
export const SIGTERM = 15;
/** Urgent data. Does nothing by default. */
export const SIGURG = 16;
/** Can't be caught or blocked, and does nothing: nobody could continue the one process. */
export const SIGSTOP = 17;
/** A stop from the keyboard. Does nothing by default. */
export const SIGTSTP = 18;
/** Continue after a stop. Does nothing by default. */
export const SIGCONT = 19;
/** A child process has changed state. Does nothing by default. */
export const SIGCHLD = 20;
/** A read from the background. Does nothing by default. */
export const SIGTTIN = 21;
/** A write from the background. Does nothing by default. */
export const SIGTTOU = 22;
/** Input or output is possible. Ends the application by default. */
export const SIGIO = 23;
/** The terminal's size has changed. Does nothing by default. */
export const SIGWINCH = 24;
/** For the application's own use. Ends it by default. */
export const SIGUSR1 = 25;
/** For the application's own use. Ends it by default. */
export const SIGUSR2 = 26;
/** The first real-time signal. These queue, each with its value. */
export const SIGRTMIN = 27;
/** The last real-time signal. */
export const SIGRTMAX = 31;
/** Another name for SIGABRT. */
export const SIGIOT = 6;
/** Another name for SIGCHLD. */
export const SIGCLD = 20;
/** Another name for SIGIO. */
export const SIGPOLL = 23;
/** One more than the highest signal number. */
export const NSIG = 32;
/** As a handler: take the signal's default action. */
export const SIG_DFL = 0;
/** As a handler: discard the signal. */
export const SIG_IGN = 1;
/** Replace the signal mask with the set. */
export const SIG_SETMASK = 0;
/** Add the set to the signal mask. */
export const SIG_BLOCK = 1;
/** Take the set out of the signal mask. */
export const SIG_UNBLOCK = 2;
/** Accepted in `sa_flags`, with no effect: there are no child processes. */
export const SA_NOCLDSTOP = 1;
/** Call `sa_sigaction`, with the signal's details. */
export const SA_SIGINFO = 2;
/** Accepted in `sa_flags`, with no effect: there are no alternate stacks. */
export const SA_ONSTACK = 4;
/** Restore the default action as the handler is entered. */
export const SA_RESETHAND = 8;
/** Leave the signal unblocked while its handler runs. */
export const SA_NODEFER = 16;
/** `si_code`: sent by `kill`, `raise`, `pthread_kill` or an alarm. */
export const SI_USER = 1;
/** `si_code`: sent by `sigqueue`. */
export const SI_QUEUE = 2;
/** `si_code`: sent by a POSIX timer. */
export const SI_TIMER = 3;
/** `si_code`: sent by asynchronous I/O. */
export const SI_ASYNCIO = 4;
/** `si_code`: sent by `mq_notify`. */
export const SI_MESGQ = 5;
/** `sigev_notify`: tell nobody. */
export const SIGEV_NONE = 1;
/** `sigev_notify`: send `sigev_signo`. */
export const SIGEV_SIGNAL = 2;
/** `sigev_notify`: start a thread. Refused, as on RTEMS. */
export const SIGEV_THREAD = 3;
