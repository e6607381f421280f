import { syscall } from "./errno";
import { OWN_FLAGS, read } from "./fd";
import { cString, fromCString, libc } from "./libc";

export const IN_ATTRIB = 0x4;
export const IN_MOVED_FROM = 0x40;
export const IN_MOVED_TO = 0x80;
export const IN_CREATE = 0x100;
export const IN_DELETE = 0x200;

export interface Notice {
  /** -1 when the kernel's queue has overflowed. */
  readonly watch: number;
  readonly name: string;
}

const HEADER_BYTES = 16;

export function inotifyInit(): number {
  return syscall("cannot watch for new devices: raise fs.inotify.max_user_instances", () =>
    libc().inotify_init1(OWN_FLAGS),
  );
}

export function addWatch(fd: number, path: string, mask: number): number {
  const name = cString(path);
  return syscall(`cannot watch ${path}`, () => libc().inotify_add_watch(fd, name, mask));
}

export function removeWatch(fd: number, watch: number): void {
  libc().inotify_rm_watch(fd, watch);
}

/** Reads what has queued up, to the size of one buffer. */
export function readNotices(fd: number): Notice[] {
  const bytes = Buffer.allocUnsafe(16384);
  const length = read(fd, bytes, bytes.length);
  const notices: Notice[] = [];
  for (let at = 0; at < length; ) {
    const end = at + HEADER_BYTES + bytes.readUInt32LE(at + 12);
    notices.push({ watch: bytes.readInt32LE(at), name: fromCString(bytes.subarray(at + HEADER_BYTES, end)) });
    at = end;
  }
  return notices;
}
