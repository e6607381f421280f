import { fstatSync } from "node:fs";
import { POLLERR, POLLHUP, POLLIN, POLLOUT, POLLPRI } from "../../ffi/poll";
import { Pt_FD_OBAND, Pt_FD_READ, Pt_FD_WRITE } from "./constants";

export const FD_CONDITIONS = Pt_FD_READ | Pt_FD_WRITE | Pt_FD_OBAND;

export const pollEvents = (mode: number) =>
  (mode & Pt_FD_READ ? POLLIN : 0) | (mode & Pt_FD_WRITE ? POLLOUT : 0) | (mode & Pt_FD_OBAND ? POLLPRI : 0);

/** A hang-up or an error counts as all that was asked for, so that the read or write then tells which it is. */
export function conditionsMet(revents: number, mode: number): number {
  if (revents & (POLLHUP | POLLERR)) return mode & FD_CONDITIONS;
  return (
    (revents & POLLIN ? Pt_FD_READ : 0) | (revents & POLLOUT ? Pt_FD_WRITE : 0) | (revents & POLLPRI ? Pt_FD_OBAND : 0)
  );
}

/** Which file a descriptor stands for, or undefined if it is not open. */
export function identify(fd: number): string | undefined {
  try {
    const { dev, ino } = fstatSync(fd);
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
