// The error numbers, with RTEMS's values.

/** Error number: "Not owner". */
export const EPERM = 1;
/** Error number: "No such file or directory". */
export const ENOENT = 2;
/** Error number: "No such process". */
export const ESRCH = 3;
/** Error number: "Interrupted system call". */
export const EINTR = 4;
/** Error number: "I/O error". */
export const EIO = 5;
/** Error number: "No such device or address". */
export const ENXIO = 6;
/** Error number: "Arg list too long". */
export const E2BIG = 7;
/** Error number: "Exec format error". */
export const ENOEXEC = 8;
/** Error number: "Bad file number". */
export const EBADF = 9;
/** Error number: "No children". */
export const ECHILD = 10;
/** Error number: "No more processes". */
export const EAGAIN = 11;
/** Error number: "No more processes". */
export const EWOULDBLOCK = 11;
/** Error number: "Not enough space". */
export const ENOMEM = 12;
/** Error number: "Permission denied". */
export const EACCES = 13;
/** Error number: "Bad address". */
export const EFAULT = 14;
/** Error number: "Device or resource busy". */
export const EBUSY = 16;
/** Error number: "File exists". */
export const EEXIST = 17;
/** Error number: "Cross-device link". */
export const EXDEV = 18;
/** Error number: "No such device". */
export const ENODEV = 19;
/** Error number: "Not a directory". */
export const ENOTDIR = 20;
/** Error number: "Is a directory". */
export const EISDIR = 21;
/** Error number: "Invalid argument". */
export const EINVAL = 22;
/** Error number: "Too many open files in system". */
export const ENFILE = 23;
/** Error number: "File descriptor value too large". */
export const EMFILE = 24;
/** Error number: "Not a character device". */
export const ENOTTY = 25;
/** Error number: "Text file busy". */
export const ETXTBSY = 26;
/** Error number: "File too large". */
export const EFBIG = 27;
/** Error number: "No space left on device". */
export const ENOSPC = 28;
/** Error number: "Illegal seek". */
export const ESPIPE = 29;
/** Error number: "Read-only file system". */
export const EROFS = 30;
/** Error number: "Too many links". */
export const EMLINK = 31;
/** Error number: "Broken pipe". */
export const EPIPE = 32;
/** Error number: "Mathematics argument out of domain of function". */
export const EDOM = 33;
/** Error number: "Result too large". */
export const ERANGE = 34;
/** Error number: "No message of desired type". */
export const ENOMSG = 35;
/** Error number: "Identifier removed". */
export const EIDRM = 36;
/** Error number: "Deadlock". */
export const EDEADLK = 45;
/** Error number: "No lock". */
export const ENOLCK = 46;
/** Error number: "Not a stream". */
export const ENOSTR = 60;
/** Error number: "No data". */
export const ENODATA = 61;
/** Error number: "Stream ioctl timeout". */
export const ETIME = 62;
/** Error number: "No stream resources". */
export const ENOSR = 63;
/** Error number: "Virtual circuit is gone". */
export const ENOLINK = 67;
/** Error number: "Protocol error". */
export const EPROTO = 71;
/** Error number: "Multihop attempted". */
export const EMULTIHOP = 74;
/** Error number: "Bad message". */
export const EBADMSG = 77;
/** An error number that has no text. */
export const EFTYPE = 79;
/** Error number: "Function not implemented". */
export const ENOSYS = 88;
/** Error number: "Directory not empty". */
export const ENOTEMPTY = 90;
/** Error number: "File or path name too long". */
export const ENAMETOOLONG = 91;
/** Error number: "Too many symbolic links". */
export const ELOOP = 92;
/** Error number: "Operation not supported on socket". */
export const EOPNOTSUPP = 95;
/** An error number that has no text. */
export const EPFNOSUPPORT = 96;
/** Error number: "Connection reset by peer". */
export const ECONNRESET = 104;
/** Error number: "No buffer space available". */
export const ENOBUFS = 105;
/** Error number: "Address family not supported by protocol family". */
export const EAFNOSUPPORT = 106;
/** Error number: "Protocol wrong type for socket". */
export const EPROTOTYPE = 107;
/** Error number: "Socket operation on non-socket". */
export const ENOTSOCK = 108;
/** Error number: "Protocol not available". */
export const ENOPROTOOPT = 109;
/** Error number: "Connection refused". */
export const ECONNREFUSED = 111;
/** Error number: "Address already in use". */
export const EADDRINUSE = 112;
/** Error number: "Software caused connection abort". */
export const ECONNABORTED = 113;
/** Error number: "Network is unreachable". */
export const ENETUNREACH = 114;
/** Error number: "Network interface is not configured". */
export const ENETDOWN = 115;
/** Error number: "Connection timed out". */
export const ETIMEDOUT = 116;
/** Error number: "Host is down". */
export const EHOSTDOWN = 117;
/** Error number: "Host is unreachable". */
export const EHOSTUNREACH = 118;
/** Error number: "Connection already in progress". */
export const EINPROGRESS = 119;
/** Error number: "Socket already connected". */
export const EALREADY = 120;
/** Error number: "Destination address required". */
export const EDESTADDRREQ = 121;
/** Error number: "Message too long". */
export const EMSGSIZE = 122;
/** Error number: "Unknown protocol". */
export const EPROTONOSUPPORT = 123;
/** Error number: "Address not available". */
export const EADDRNOTAVAIL = 125;
/** Error number: "Connection aborted by network". */
export const ENETRESET = 126;
/** Error number: "Socket is already connected". */
export const EISCONN = 127;
/** Error number: "Socket is not connected". */
export const ENOTCONN = 128;
/** An error number that has no text. */
export const ETOOMANYREFS = 129;
/** An error number that has no text. */
export const EDQUOT = 132;
/** An error number that has no text. */
export const ESTALE = 133;
/** Error number: "Not supported". */
export const ENOTSUP = 134;
/** Error number: "Illegal byte sequence". */
export const EILSEQ = 138;
/** Error number: "Value too large for defined data type". */
export const EOVERFLOW = 139;
/** Error number: "Operation canceled". */
export const ECANCELED = 140;
/** Error number: "State not recoverable". */
export const ENOTRECOVERABLE = 141;
/** Error number: "Previous owner died". */
export const EOWNERDEAD = 142;
