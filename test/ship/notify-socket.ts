import { dlopen } from "bun:ffi";
import { closeSync } from "node:fs";
import { libcName } from "../../ffi/libc";

const AF_UNIX = 1;
const SOCK_DGRAM = 2;
const SOCK_NONBLOCK = 0o4000;

/** Stands in for systemd's end of NOTIFY_SOCKET. An address that starts with "@" is abstract. */
export function notifySocket(address: string) {
  const { socket, bind, read } = dlopen(libcName(), {
    socket: { args: ["i32", "i32", "i32"], returns: "i32" },
    bind: { args: ["i32", "buffer", "u32"], returns: "i32" },
    read: { args: ["i32", "buffer", "u64"], returns: "i32" },
  }).symbols;
  const fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK, 0);
  const sockaddr = Buffer.concat([Uint8Array.of(AF_UNIX, 0), Buffer.from(address.replace(/^@/, "\0"))]);
  if (bind(fd, sockaddr, sockaddr.length) !== 0) throw new Error(`Cannot bind ${address}`);
  const buffer = Buffer.alloc(65_536);
  return {
    /** The messages that have come since the last call. */
    take(): string[] {
      const messages: string[] = [];
      for (let size = read(fd, buffer, buffer.length); size > 0; size = read(fd, buffer, buffer.length))
        messages.push(buffer.toString("utf8", 0, size));
      return messages;
    },
    [Symbol.dispose]: () => closeSync(fd),
  };
}
