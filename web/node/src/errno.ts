/** WASI's numbers for the failures that Node reports by name. */
export const errno = {
  EACCES: 2,
  EAGAIN: 6,
  EBADF: 8,
  EBUSY: 10,
  EDQUOT: 19,
  EEXIST: 20,
  EFBIG: 22,
  EINTR: 27,
  EINVAL: 28,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  EMFILE: 33,
  ENAMETOOLONG: 37,
  ENFILE: 41,
  ENOENT: 44,
  ENOMEM: 48,
  ENOSPC: 51,
  ENOSYS: 52,
  ENOTDIR: 54,
  ENOTEMPTY: 55,
  ENXIO: 60,
  EPERM: 63,
  EPIPE: 64,
  EROFS: 69,
  ESPIPE: 70,
  ETXTBSY: 74,
  EXDEV: 75,
  // A reader that has left, where pipes are sockets or on Windows.
  ECONNRESET: 64,
  EOF: 64,
} as const;

/** A failure of a WASI call that Node had no part in. */
export class SystemError extends Error {
  readonly syscall = "wasi";

  constructor(readonly code: keyof typeof errno) {
    super(code);
  }
}

/** Nothing for an exception that did not come from the system. */
export function errnoOf(failure: unknown): number | undefined {
  if (!(failure instanceof Error) || !("syscall" in failure) || !("code" in failure)) return undefined;
  return (errno as Record<string, number | undefined>)[String(failure.code)] ?? errno.EIO;
}
