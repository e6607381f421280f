import { dlopen } from "bun:ffi";
import { syscall } from "../../ffi/errno";
import { close } from "../../ffi/fd";
import { libcName } from "../../ffi/libc";

const [AF_INET, SOCK_STREAM_CLOEXEC, MSG_OOB] = [2, 0o2000001, 1];

/** Both ends of a TCP connection to ourselves. Bun's own sockets cannot send urgent data. */
export function loopbackPair() {
  const c = dlopen(libcName(), {
    accept: { args: ["i32", "ptr", "ptr"], returns: "i32" },
    bind: { args: ["i32", "buffer", "u32"], returns: "i32" },
    connect: { args: ["i32", "buffer", "u32"], returns: "i32" },
    getsockname: { args: ["i32", "buffer", "buffer"], returns: "i32" },
    listen: { args: ["i32", "i32"], returns: "i32" },
    recv: { args: ["i32", "buffer", "u64", "i32"], returns: "i32" },
    send: { args: ["i32", "buffer", "u64", "i32"], returns: "i32" },
    socket: { args: ["i32", "i32", "i32"], returns: "i32" },
  }).symbols;
  const address = Uint8Array.of(AF_INET, 0, 0, 0, 127, 0, 0, 1, ...new Uint8Array(8));
  const open = () => syscall("socket", () => c.socket(AF_INET, SOCK_STREAM_CLOEXEC, 0));
  const [listener, sender] = [open(), open()];
  syscall("bind", () => c.bind(listener, address, address.length));
  syscall("listen", () => c.listen(listener, 1));
  syscall("getsockname", () => c.getsockname(listener, address, Uint32Array.of(address.length)));
  syscall("connect", () => c.connect(sender, address, address.length));
  const receiver = syscall("accept", () => c.accept(listener, null, null));
  close(listener);
  return {
    receiver,
    send: (text: string) => c.send(sender, Buffer.from(text), text.length, 0),
    sendUrgent: (character: string) => c.send(sender, Buffer.from(character), 1, MSG_OOB),
    takeUrgent() {
      const byte = Buffer.alloc(1);
      syscall("recv", () => c.recv(receiver, byte, 1, MSG_OOB));
      return byte.toString();
    },
    close: () => [sender, receiver].map(close),
  };
}
