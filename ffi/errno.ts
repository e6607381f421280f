import { errno } from "./libc";

/** Linux's numbers, which are the same on x64 and arm64. */
// biome-ignore format: a table
export const ERRNO = {
  EPERM: 1, ENOENT: 2, ESRCH: 3, EINTR: 4, EIO: 5, ENXIO: 6, EBADF: 9, EAGAIN: 11, ENOMEM: 12, EACCES: 13, EFAULT: 14,
  EBUSY: 16, EEXIST: 17, ENODEV: 19, ENOTDIR: 20, EISDIR: 21, EINVAL: 22, ENFILE: 23, EMFILE: 24, ENOTTY: 25,
  ENOSPC: 28, EROFS: 30, EPIPE: 32, EDEADLK: 35, ENAMETOOLONG: 36, ENOSYS: 38, ELOOP: 40, ENOTSOCK: 88, EMSGSIZE: 90,
  EPROTO: 71, EPROTOTYPE: 91, EADDRINUSE: 98, ECONNRESET: 104, ENOBUFS: 105, ETIMEDOUT: 110, ECONNREFUSED: 111,
} as const;

export type ErrnoName = keyof typeof ERRNO;

/** A failure with an errno: a system call's own, or ours where Photon would set one. */
export class SystemError extends Error {
  override name = "SystemError";
  readonly errno: number;
  readonly code: string;

  constructor(cause: ErrnoName | number, what: string) {
    const number = typeof cause === "number" ? cause : ERRNO[cause];
    const code = Object.entries(ERRNO).find(([, value]) => value === number)?.[0] ?? `errno ${number}`;
    super(`${what} (${code})`);
    this.errno = number;
    this.code = code;
  }
}

export function hasErrno(error: unknown, ...codes: ErrnoName[]): boolean {
  return error instanceof Error && "code" in error && codes.some((code) => code === error.code);
}

/** Makes a call of `node:fs` fail as a system call of ours does. */
export function fileCall<T>(what: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    const number = (error as NodeJS.ErrnoException).errno;
    throw number === undefined ? error : new SystemError(Math.abs(number), what);
  }
}

/** Makes a system call, again if a signal interrupts it, and throws if it fails. */
export function syscall(what: string, call: () => number): number {
  for (;;) {
    const result = call();
    if (result >= 0) return result;
    const cause = errno();
    if (cause !== ERRNO.EINTR) throw new SystemError(cause, what);
  }
}
