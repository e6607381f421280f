import { libc } from "./libc";

export const CLOCK_MONOTONIC = 1;

const timespec = new Int32Array(4);

/** Milliseconds on the clock that devices stamp their events with. */
export function monotonicNow(): number {
  libc().clock_gettime(CLOCK_MONOTONIC, timespec);
  return (timespec[0] ?? 0) * 1000 + (timespec[2] ?? 0) / 1e6;
}
