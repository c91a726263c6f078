// The constants of the file calls, with RTEMS's values.

/** Open for reading. */
export const O_RDONLY = 0;
/** Open for writing. */
export const O_WRONLY = 1;
/** Open for reading and writing. */
export const O_RDWR = 2;
/** The bits of the flags that give the access mode. */
export const O_ACCMODE = 3;
/** Write at the end of the file. */
export const O_APPEND = 8;
/** Create it if it is missing. */
export const O_CREAT = 0x200;
/** Empty the file. */
export const O_TRUNC = 0x400;
/** With O_CREAT: fail if it exists. */
export const O_EXCL = 0x800;
/** Accepted with no effect: writes are never held back. */
export const O_SYNC = 0x2000;
/** Fail with EAGAIN rather than block. */
export const O_NONBLOCK = 0x4000;
/** Accepted with no effect. */
export const O_NOCTTY = 0x8000;
/** Accepted with no effect. */
export const O_CLOEXEC = 0x40000;
/** Fail if the last part of the path is a symbolic link. */
export const O_NOFOLLOW = 0x100000;
/** Fail unless it is a folder. */
export const O_DIRECTORY = 0x200000;
/** Seek from the start. */
export const SEEK_SET = 0;
/** Seek from the present offset. */
export const SEEK_CUR = 1;
/** Seek from the end. */
export const SEEK_END = 2;
/** `access`: does it exist? */
export const F_OK = 0;
/** `access`: may it be run or searched? */
export const X_OK = 1;
/** `access`: may it be written? */
export const W_OK = 2;
/** `access`: may it be read? */
export const R_OK = 4;
/** The descriptor of standard input. */
export const STDIN_FILENO = 0;
/** The descriptor of standard output. */
export const STDOUT_FILENO = 1;
/** The descriptor of standard error. */
export const STDERR_FILENO = 2;
/** File type: a block device. */
export const S_IFBLK = 0o60000;
/** File type: a character device. */
export const S_IFCHR = 0o20000;
/** File type: a folder. */
export const S_IFDIR = 0o40000;
/** File type: a pipe. */
export const S_IFIFO = 0o10000;
/** File type: a symbolic link. */
export const S_IFLNK = 0o120000;
/** The bits of a mode that give the file type. */
export const S_IFMT = 0o170000;
/** File type: a regular file. */
export const S_IFREG = 0o100000;
/** File type: a socket. */
export const S_IFSOCK = 0o140000;
/** The group may read. */
export const S_IRGRP = 0o40;
/** Others may read. */
export const S_IROTH = 0o4;
/** The owner may read. */
export const S_IRUSR = 0o400;
/** The group may read, write and run. */
export const S_IRWXG = 0o70;
/** Others may read, write and run. */
export const S_IRWXO = 0o7;
/** The owner may read, write and run. */
export const S_IRWXU = 0o700;
/** The set-group-id bit. */
export const S_ISGID = 0o2000;
/** The set-user-id bit. */
export const S_ISUID = 0o4000;
/** On a folder: only an entry's owner may remove it. */
export const S_ISVTX = 0o1000;
/** The group may write. */
export const S_IWGRP = 0o20;
/** Others may write. */
export const S_IWOTH = 0o2;
/** The owner may write. */
export const S_IWUSR = 0o200;
/** The group may run or search. */
export const S_IXGRP = 0o10;
/** Others may run or search. */
export const S_IXOTH = 0o1;
/** The owner may run or search. */
export const S_IXUSR = 0o100;
/** The most bytes in a path. */
export const PATH_MAX = 255;
/** The most bytes in one part of a path. */
export const NAME_MAX = 255;
/** `fcntl`: give a second descriptor, from the argument up. */
export const F_DUPFD = 0;
/** `fcntl`: give the access mode, O_APPEND and O_NONBLOCK. */
export const F_GETFL = 3;
/** `fcntl`: set O_APPEND and O_NONBLOCK. */
export const F_SETFL = 4;
/** `statvfs`: the file system is read-only. */
export const ST_RDONLY = 1;
/** `mount`: nothing may be changed. */
export const RTEMS_FILESYSTEM_READ_ONLY = 0;
/** `mount`: files may be changed. */
export const RTEMS_FILESYSTEM_READ_WRITE = 1;
