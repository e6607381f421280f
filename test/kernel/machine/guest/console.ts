import { dlopen } from "bun:ffi";
import { closeSync, constants, openSync, readSync } from "node:fs";

const VT_ACTIVATE = 0x5606;
const VT_WAITACTIVE = 0x5607;
const TCFLSH = 0x540b;
const TCIFLUSH = 0;

export interface VirtualConsole extends Disposable {
  /** All that has been typed on it since it was opened. Enter is "\r". */
  text(): string;
}

/** Undoes what earlier tests' keys did: they may have switched consoles, and what they typed is still queued. */
function reset(fd: number): void {
  const libc = dlopen("libc.so.6", { ioctl: { args: ["i32", "u64", "u64"], returns: "i32" } });
  const { ioctl } = libc.symbols;
  const results = [ioctl(fd, VT_ACTIVATE, 1), ioctl(fd, VT_WAITACTIVE, 1), ioctl(fd, TCFLSH, TCIFLUSH)];
  libc.close();
  if (results.includes(-1)) throw new Error("Could not reset the console");
}

/** Listens on tty1, where the kernel sends the keys of every keyboard that is not grabbed. */
export function openConsole(): VirtualConsole {
  const path = "/dev/tty1";
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  const stty = Bun.spawnSync(["stty", "-F", path, "raw", "-echo"]);
  if (!stty.success) throw new Error(`stty failed: ${stty.stderr}`);
  reset(fd);

  const buffer = Buffer.alloc(4096);
  function readPending(): string {
    try {
      return buffer.toString("utf8", 0, readSync(fd, buffer));
    } catch (error) {
      if (error instanceof Error && "code" in error && error.code === "EAGAIN") return "";
      throw error;
    }
  }

  let typed = "";
  return {
    text() {
      typed += readPending();
      return typed;
    },
    [Symbol.dispose]: () => closeSync(fd),
  };
}
