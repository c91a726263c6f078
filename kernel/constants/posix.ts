// The constants of POSIX clocks, processes and threads, with RTEMS's values.

/** The date, which can be set. */
export const CLOCK_REALTIME = 1;
/** The CPU time that all threads have used. */
export const CLOCK_PROCESS_CPUTIME_ID = 2;
/** The CPU time that the calling thread has used. */
export const CLOCK_THREAD_CPUTIME_ID = 3;
/** Time since boot, plus one second. */
export const CLOCK_MONOTONIC = 4;
/** The time is a reading of the clock, not a delay. */
export const TIMER_ABSTIME = 4;
/** The exit status of a run that went well. */
export const EXIT_SUCCESS = 0;
/** The exit status of a run that failed. */
export const EXIT_FAILURE = 1;
/** For `waitpid`: don't block. */
export const WNOHANG = 1;
/** For `waitpid`: report stopped children too. */
export const WUNTRACED = 2;
/** `sysconf`: ticks in a second. */
export const _SC_CLK_TCK = 2;
/** `sysconf`: the room that a password entry needs. */
export const _SC_GETPW_R_SIZE_MAX = 51;
/** `sysconf`: processors configured. */
export const _SC_NPROCESSORS_CONF = 9;
/** `sysconf`: processors in use. */
export const _SC_NPROCESSORS_ONLN = 10;
/** `sysconf`: the most open descriptors. */
export const _SC_OPEN_MAX = 4;
/** `sysconf`: bytes in a page. */
export const _SC_PAGESIZE = 8;
/** Another name for _SC_PAGESIZE. */
export const _SC_PAGE_SIZE = 8;
/** `sysconf`: the version of POSIX.26. */
export const _SC_POSIX_26_VERSION = 140;
/** `sysconf`: the most symbolic links in one path. */
export const _SC_SYMLOOP_MAX = 79;
/** Room for a login name and its NUL. */
export const LOGIN_NAME_MAX = 9;
/** RTEMS's figure for the room that a terminal's name needs. */
export const TTY_NAME_MAX = 9;
/** The bound on the priority of a POSIX message. */
export const MQ_PRIO_MAX = 32;
/** The highest value of a POSIX semaphore. */
export const SEM_VALUE_MAX = 2147483647;
/** The most overruns that a POSIX timer counts. */
export const DELAYTIMER_MAX = 32;
/** How many rounds of key destructors a thread's end runs. */
export const PTHREAD_DESTRUCTOR_ITERATIONS = 4;
/** Timesliced, with a new slice after each preemption. */
export const SCHED_OTHER = 0;
/** Runs until it blocks or is preempted. */
export const SCHED_FIFO = 1;
/** Timesliced, keeping the rest of its slice when preempted. */
export const SCHED_RR = 2;
/** The sporadic server policy, which is not emulated. */
export const SCHED_SPORADIC = 4;
/** What `pthread_barrier_wait` gives to one thread of each round. */
export const PTHREAD_BARRIER_SERIAL_THREAD: number = -1;
/** A cancel acts at once. */
export const PTHREAD_CANCEL_ASYNCHRONOUS = 1;
/** A cancel acts at the next cancellation point. */
export const PTHREAD_CANCEL_DEFERRED = 0;
/** A cancel stays pending. */
export const PTHREAD_CANCEL_DISABLE = 1;
/** A cancel may act. */
export const PTHREAD_CANCEL_ENABLE = 0;
/** C's value for the attribute `detached: true`. */
export const PTHREAD_CREATE_DETACHED = 0;
/** C's value for the attribute `detached: false`. */
export const PTHREAD_CREATE_JOINABLE = 1;
/** C's value for attributes that give a policy or priority. */
export const PTHREAD_EXPLICIT_SCHED = 2;
/** C's value for attributes that give neither policy nor priority. */
export const PTHREAD_INHERIT_SCHED = 1;
/** The mutex type when none is given. Acts as PTHREAD_MUTEX_ERRORCHECK. */
export const PTHREAD_MUTEX_DEFAULT = 3;
/** Locking it again is EDEADLK. */
export const PTHREAD_MUTEX_ERRORCHECK = 2;
/** Locking it again deadlocks. */
export const PTHREAD_MUTEX_NORMAL = 0;
/** Its owner may lock it again. */
export const PTHREAD_MUTEX_RECURSIVE = 1;
/** The owner runs at the priority of its most important waiter. */
export const PTHREAD_PRIO_INHERIT = 1;
/** Owning the mutex changes no priority. */
export const PTHREAD_PRIO_NONE = 0;
/** The owner runs at the mutex's ceiling. */
export const PTHREAD_PRIO_PROTECT = 2;
/** For the threads of this process. */
export const PTHREAD_PROCESS_PRIVATE = 0;
/** For all processes, of which there is one. */
export const PTHREAD_PROCESS_SHARED = 1;
/** Threads compete within the process. */
export const PTHREAD_SCOPE_PROCESS = 0;
/** Threads compete across the system. */
export const PTHREAD_SCOPE_SYSTEM = 1;
/** What joining a cancelled thread gives. */
export const PTHREAD_CANCELED: number = -1;
/** Says that `dump_setpath` is available. */
export const _POSIX_DUMP = 1;
