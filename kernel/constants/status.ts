// The Classic API's status codes, with RTEMS's values.

/** Status: the call worked. */
export const RTEMS_SUCCESSFUL = 0;
/** Status: a task returned from its entry point. */
export const RTEMS_TASK_EXITTED = 1;
/** Status: there is only one node. */
export const RTEMS_MP_NOT_CONFIGURED = 2;
/** Status: the name is empty or unknown. */
export const RTEMS_INVALID_NAME = 3;
/** Status: no object of the class has this id. */
export const RTEMS_INVALID_ID = 4;
/** Status: a limit was reached. */
export const RTEMS_TOO_MANY = 5;
/** Status: the time ran out. */
export const RTEMS_TIMEOUT = 6;
/** Status: the object was deleted during the wait. */
export const RTEMS_OBJECT_WAS_DELETED = 7;
/** Status: a size is wrong. */
export const RTEMS_INVALID_SIZE = 8;
/** Status: an address, buffer or routine is wrong. */
export const RTEMS_INVALID_ADDRESS = 9;
/** Status: a number is wrong. */
export const RTEMS_INVALID_NUMBER = 10;
/** Status: something has not been set, or attributes clash. */
export const RTEMS_NOT_DEFINED = 11;
/** Status: it is still in use. */
export const RTEMS_RESOURCE_IN_USE = 12;
/** Status: it can't be had now. */
export const RTEMS_UNSATISFIED = 13;
/** Status: the object is in the wrong state for this. */
export const RTEMS_INCORRECT_STATE = 14;
/** Status: the task is suspended already. */
export const RTEMS_ALREADY_SUSPENDED = 15;
/** Status: a task can't do this to itself. */
export const RTEMS_ILLEGAL_ON_SELF = 16;
/** Status: the object is on another node. */
export const RTEMS_ILLEGAL_ON_REMOTE_OBJECT = 17;
/** Status: an interrupt handler can't do this. */
export const RTEMS_CALLED_FROM_ISR = 18;
/** Status: the priority is out of range, or above a ceiling. */
export const RTEMS_INVALID_PRIORITY = 19;
/** Status: the date is wrong. */
export const RTEMS_INVALID_CLOCK = 20;
/** Status: there is no such node. */
export const RTEMS_INVALID_NODE = 21;
/** Status: the manager is not configured. */
export const RTEMS_NOT_CONFIGURED = 22;
/** Status: the caller doesn't own it. */
export const RTEMS_NOT_OWNER_OF_RESOURCE = 23;
/** Status: this is not implemented. */
export const RTEMS_NOT_IMPLEMENTED = 24;
/** Status: the kernel is inconsistent. */
export const RTEMS_INTERNAL_ERROR = 25;
/** Status: there is not enough memory. */
export const RTEMS_NO_MEMORY = 26;
/** Status: a driver failed. */
export const RTEMS_IO_ERROR = 27;
/** Status: the wait was interrupted. */
export const RTEMS_INTERRUPTED = 28;
/** Status: used between nodes. */
export const RTEMS_PROXY_BLOCKING = 29;
