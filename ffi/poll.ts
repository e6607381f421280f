import { ERRNO, SystemError } from "./errno";
import { errno, libc } from "./libc";

export const POLLIN = 0x1;
export const POLLPRI = 0x2;
export const POLLOUT = 0x4;
export const POLLERR = 0x8;
export const POLLHUP = 0x10;
export const POLLNVAL = 0x20;

/** An array of `struct pollfd`: each is the descriptor, then `events` and `revents` in one word. */
export class PollSet {
  readonly words: Int32Array;
  readonly length: number;

  constructor(entries: readonly { readonly fd: number; readonly events: number }[]) {
    this.length = entries.length;
    this.words = Int32Array.from(entries.flatMap(({ fd, events }) => [fd, events]));
  }

  /** Gives the number of descriptors that are ready, after waiting at most `waitMs` for one. */
  poll(waitMs = 0): number {
    if (this.length === 0) return 0;
    for (;;) {
      const ready = libc().poll(this.words, this.length, waitMs);
      if (ready >= 0) return ready;
      const cause = errno();
      if (cause !== ERRNO.EINTR) throw new SystemError(cause, "poll failed");
    }
  }

  revents(index: number): number {
    return (this.words[index * 2 + 1] ?? 0) >>> 16;
  }
}
