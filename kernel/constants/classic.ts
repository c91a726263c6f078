// The Classic API's modes, attributes and options, with RTEMS's values.

/** Preemptible, not timesliced, and taking signals. */
export const RTEMS_DEFAULT_MODES = 0;
/** As a mask: change no mode. */
export const RTEMS_CURRENT_MODE = 0;
/** Mode: a more important task may take the CPU. */
export const RTEMS_PREEMPT = 0;
/** Mode: keep the CPU until blocking or yielding. */
export const RTEMS_NO_PREEMPT = 0x100;
/** Mode: take turns with equals. */
export const RTEMS_TIMESLICE = 0x200;
/** Mode: don't take turns with equals. */
export const RTEMS_NO_TIMESLICE = 0;
/** Mode: run the signal routine when signals come. */
export const RTEMS_ASR = 0;
/** Mode: keep Classic signals pending. */
export const RTEMS_NO_ASR = 0x400;
/** Selects the preemption mode. */
export const RTEMS_PREEMPT_MASK = 0x100;
/** Selects the timeslicing mode. */
export const RTEMS_TIMESLICE_MASK = 0x200;
/** Selects the signal mode. */
export const RTEMS_ASR_MASK = 0x400;
/** Selects the interrupt level. */
export const RTEMS_INTERRUPT_MASK = 1;
/** Selects every mode. */
export const RTEMS_ALL_MODE_MASKS = 0xffff;
/** Local, with waiters in order of arrival. */
export const RTEMS_DEFAULT_ATTRIBUTES = 0;
/** Attribute: known on this node only. */
export const RTEMS_LOCAL = 0;
/** Attribute: known on every node. With one node it has no effect. */
export const RTEMS_GLOBAL = 2;
/** Attribute: waiters leave in order of arrival. */
export const RTEMS_FIFO = 0;
/** Attribute: the most important waiter leaves first. */
export const RTEMS_PRIORITY = 4;
/** Task attribute, with no effect here. */
export const RTEMS_NO_FLOATING_POINT = 0;
/** Task attribute, with no effect here. */
export const RTEMS_FLOATING_POINT = 1;
/** A semaphore that counts units. */
export const RTEMS_COUNTING_SEMAPHORE = 0;
/** A mutex: it has an owner, who may nest. */
export const RTEMS_BINARY_SEMAPHORE = 16;
/** A semaphore of one unit, with no owner. */
export const RTEMS_SIMPLE_BINARY_SEMAPHORE = 32;
/** The attribute bits that give the kind of semaphore. */
export const RTEMS_SEMAPHORE_CLASS = 48;
/** The owner inherits no priority. */
export const RTEMS_NO_INHERIT_PRIORITY = 0;
/** The owner runs at the priority of its most important waiter. */
export const RTEMS_INHERIT_PRIORITY = 64;
/** The semaphore has no ceiling. */
export const RTEMS_NO_PRIORITY_CEILING = 0;
/** The owner runs at the semaphore's ceiling. */
export const RTEMS_PRIORITY_CEILING = 128;
/** The semaphore doesn't use MrsP. */
export const RTEMS_NO_MULTIPROCESSOR_RESOURCE_SHARING = 0;
/** MrsP, which on one CPU is the ceiling protocol. */
export const RTEMS_MULTIPROCESSOR_RESOURCE_SHARING = 0x100;
/** The barrier opens when told. */
export const RTEMS_BARRIER_MANUAL_RELEASE = 0;
/** The barrier opens for its last arrival. */
export const RTEMS_BARRIER_AUTOMATIC_RELEASE = 0x200;
/** Task attribute: one of the application's. */
export const RTEMS_APPLICATION_TASK = 0;
/** Task attribute: may have priority 0. */
export const RTEMS_SYSTEM_TASK = 0x8000;
/** Wait, and for all of the events. */
export const RTEMS_DEFAULT_OPTIONS = 0;
/** Option: block until it can be had. */
export const RTEMS_WAIT = 0;
/** Option: fail with RTEMS_UNSATISFIED rather than block. */
export const RTEMS_NO_WAIT = 1;
/** Option: every event of the set is needed. */
export const RTEMS_EVENT_ALL = 0;
/** Option: one event of the set is enough. */
export const RTEMS_EVENT_ANY = 2;
/** As the events to receive: only tell which are pending. */
export const RTEMS_PENDING_EVENTS = 0;
/** The set of all 32 events. */
export const RTEMS_ALL_EVENTS = 0xffffffff;
/** Bit 0 of a Classic event set. */
export const RTEMS_EVENT_0 = 0x1;
/** Bit 1 of a Classic event set. */
export const RTEMS_EVENT_1 = 0x2;
/** Bit 2 of a Classic event set. */
export const RTEMS_EVENT_2 = 0x4;
/** Bit 3 of a Classic event set. */
export const RTEMS_EVENT_3 = 0x8;
/** Bit 4 of a Classic event set. */
export const RTEMS_EVENT_4 = 0x10;
/** Bit 5 of a Classic event set. */
export const RTEMS_EVENT_5 = 0x20;
/** Bit 6 of a Classic event set. */
export const RTEMS_EVENT_6 = 0x40;
/** Bit 7 of a Classic event set. */
export const RTEMS_EVENT_7 = 0x80;
/** Bit 8 of a Classic event set. */
export const RTEMS_EVENT_8 = 0x100;
/** Bit 9 of a Classic event set. */
export const RTEMS_EVENT_9 = 0x200;
/** Bit 10 of a Classic event set. */
export const RTEMS_EVENT_10 = 0x400;
/** Bit 11 of a Classic event set. */
export const RTEMS_EVENT_11 = 0x800;
/** Bit 12 of a Classic event set. */
export const RTEMS_EVENT_12 = 0x1000;
/** Bit 13 of a Classic event set. */
export const RTEMS_EVENT_13 = 0x2000;
/** Bit 14 of a Classic event set. */
export const RTEMS_EVENT_14 = 0x4000;
/** Bit 15 of a Classic event set. */
export const RTEMS_EVENT_15 = 0x8000;
/** Bit 16 of a Classic event set. */
export const RTEMS_EVENT_16 = 0x10000;
/** Bit 17 of a Classic event set. */
export const RTEMS_EVENT_17 = 0x20000;
/** Bit 18 of a Classic event set. */
export const RTEMS_EVENT_18 = 0x40000;
/** Bit 19 of a Classic event set. */
export const RTEMS_EVENT_19 = 0x80000;
/** Bit 20 of a Classic event set. */
export const RTEMS_EVENT_20 = 0x100000;
/** Bit 21 of a Classic event set. */
export const RTEMS_EVENT_21 = 0x200000;
/** Bit 22 of a Classic event set. */
export const RTEMS_EVENT_22 = 0x400000;
/** Bit 23 of a Classic event set. */
export const RTEMS_EVENT_23 = 0x800000;
/** Bit 24 of a Classic event set. */
export const RTEMS_EVENT_24 = 0x1000000;
/** Bit 25 of a Classic event set. */
export const RTEMS_EVENT_25 = 0x2000000;
/** Bit 26 of a Classic event set. */
export const RTEMS_EVENT_26 = 0x4000000;
/** Bit 27 of a Classic event set. */
export const RTEMS_EVENT_27 = 0x8000000;
/** Bit 28 of a Classic event set. */
export const RTEMS_EVENT_28 = 0x10000000;
/** Bit 29 of a Classic event set. */
export const RTEMS_EVENT_29 = 0x20000000;
/** Bit 30 of a Classic event set. */
export const RTEMS_EVENT_30 = 0x40000000;
/** Bit 31 of a Classic event set. */
export const RTEMS_EVENT_31 = 0x80000000;
/** Bit 0 of a Classic signal set. */
export const RTEMS_SIGNAL_0 = 0x1;
/** Bit 1 of a Classic signal set. */
export const RTEMS_SIGNAL_1 = 0x2;
/** Bit 2 of a Classic signal set. */
export const RTEMS_SIGNAL_2 = 0x4;
/** Bit 3 of a Classic signal set. */
export const RTEMS_SIGNAL_3 = 0x8;
/** Bit 4 of a Classic signal set. */
export const RTEMS_SIGNAL_4 = 0x10;
/** Bit 5 of a Classic signal set. */
export const RTEMS_SIGNAL_5 = 0x20;
/** Bit 6 of a Classic signal set. */
export const RTEMS_SIGNAL_6 = 0x40;
/** Bit 7 of a Classic signal set. */
export const RTEMS_SIGNAL_7 = 0x80;
/** Bit 8 of a Classic signal set. */
export const RTEMS_SIGNAL_8 = 0x100;
/** Bit 9 of a Classic signal set. */
export const RTEMS_SIGNAL_9 = 0x200;
/** Bit 10 of a Classic signal set. */
export const RTEMS_SIGNAL_10 = 0x400;
/** Bit 11 of a Classic signal set. */
export const RTEMS_SIGNAL_11 = 0x800;
/** Bit 12 of a Classic signal set. */
export const RTEMS_SIGNAL_12 = 0x1000;
/** Bit 13 of a Classic signal set. */
export const RTEMS_SIGNAL_13 = 0x2000;
/** Bit 14 of a Classic signal set. */
export const RTEMS_SIGNAL_14 = 0x4000;
/** Bit 15 of a Classic signal set. */
export const RTEMS_SIGNAL_15 = 0x8000;
/** Bit 16 of a Classic signal set. */
export const RTEMS_SIGNAL_16 = 0x10000;
/** Bit 17 of a Classic signal set. */
export const RTEMS_SIGNAL_17 = 0x20000;
/** Bit 18 of a Classic signal set. */
export const RTEMS_SIGNAL_18 = 0x40000;
/** Bit 19 of a Classic signal set. */
export const RTEMS_SIGNAL_19 = 0x80000;
/** Bit 20 of a Classic signal set. */
export const RTEMS_SIGNAL_20 = 0x100000;
/** Bit 21 of a Classic signal set. */
export const RTEMS_SIGNAL_21 = 0x200000;
/** Bit 22 of a Classic signal set. */
export const RTEMS_SIGNAL_22 = 0x400000;
/** Bit 23 of a Classic signal set. */
export const RTEMS_SIGNAL_23 = 0x800000;
/** Bit 24 of a Classic signal set. */
export const RTEMS_SIGNAL_24 = 0x1000000;
/** Bit 25 of a Classic signal set. */
export const RTEMS_SIGNAL_25 = 0x2000000;
/** Bit 26 of a Classic signal set. */
export const RTEMS_SIGNAL_26 = 0x4000000;
/** Bit 27 of a Classic signal set. */
export const RTEMS_SIGNAL_27 = 0x8000000;
/** Bit 28 of a Classic signal set. */
export const RTEMS_SIGNAL_28 = 0x10000000;
/** Bit 29 of a Classic signal set. */
export const RTEMS_SIGNAL_29 = 0x20000000;
/** Bit 30 of a Classic signal set. */
export const RTEMS_SIGNAL_30 = 0x40000000;
/** Bit 31 of a Classic signal set. */
export const RTEMS_SIGNAL_31 = 0x80000000;
/** As a task id: the caller. */
export const RTEMS_SELF = 0;
/** As a timeout: wait for ever. */
export const RTEMS_NO_TIMEOUT = 0;
/** As an interval: let equals run. */
export const RTEMS_YIELD_PROCESSOR = 0;
/** As a new priority: only ask. */
export const RTEMS_CURRENT_PRIORITY = 0;
/** The most important Classic priority. */
export const RTEMS_MINIMUM_PRIORITY = 1;
/** The least important Classic priority. */
export const RTEMS_MAXIMUM_PRIORITY = 255;
/** As a period's length: only ask how it stands. */
export const RTEMS_PERIOD_STATUS = 0;
/** A stack size. Stacks are not emulated, so any size will do. */
export const RTEMS_MINIMUM_STACK_SIZE = 4096;
/** As a stack size: the configured least. */
export const RTEMS_CONFIGURED_MINIMUM_STACK_SIZE = 0;
/** As the timer server's priority: ahead of every task. */
export const RTEMS_TIMER_SERVER_DEFAULT_PRIORITY = 0xffffffff;
/** A partition's start and buffer size are multiples of this. */
export const RTEMS_PARTITION_ALIGNMENT = 4;
/** The handler must be its vector's only one. */
export const RTEMS_INTERRUPT_UNIQUE = 1;
/** The handler may share its vector. */
export const RTEMS_INTERRUPT_SHARED = 0;
/** The handler replaces the one that has the same argument. */
export const RTEMS_INTERRUPT_REPLACE = 2;
/** Look for a name everywhere. */
export const RTEMS_SEARCH_ALL_NODES = 0;
/** Look for a name on the other nodes, of which there are none. */
export const RTEMS_SEARCH_OTHER_NODES = 0x7ffffffe;
/** Look for a name on this node. */
export const RTEMS_SEARCH_LOCAL_NODE = 0x7fffffff;
/** As a task's name: the caller. */
export const RTEMS_WHO_AM_I = 0;
/** No object's id. */
export const RTEMS_ID_NONE = 0;
/** The period has not been started, or was cancelled. */
export const RATE_MONOTONIC_INACTIVE = 0;
/** The period is running. */
export const RATE_MONOTONIC_ACTIVE = 1;
/** The period ended before its job did. */
export const RATE_MONOTONIC_EXPIRED = 2;
/** The timer has never been set. */
export const TIMER_DORMANT = 0;
/** The timer fires after some ticks, in the tick interrupt. */
export const TIMER_INTERVAL = 4;
/** The timer fires after some ticks, in the timer server. */
export const TIMER_INTERVAL_ON_TASK = 6;
/** The timer fires at a date, in the tick interrupt. */
export const TIMER_TIME_OF_DAY = 5;
/** The timer fires at a date, in the timer server. */
export const TIMER_TIME_OF_DAY_ON_TASK = 7;
