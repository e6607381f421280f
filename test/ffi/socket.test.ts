import { dlopen } from "bun:ffi";
import { expect, test } from "bun:test";
import { join } from "node:path";
import { syscall } from "../../ffi/errno";
import { close, OWN_FLAGS } from "../../ffi/fd";
import { libcName } from "../../ffi/libc";
import { receivePacket, sendDatagram } from "../../ffi/socket";
import { defer, openDescriptors, useApplication } from "../conformance/support/application";

const app = useApplication();

const [AF_UNIX, SOCK_DGRAM] = [1, 2];

function bindDatagrams(sunPath: string): number {
  const { socket, bind } = dlopen(libcName(), {
    socket: { args: ["i32", "i32", "i32"], returns: "i32" },
    bind: { args: ["i32", "buffer", "u32"], returns: "i32" },
  }).symbols;
  const fd = syscall("socket", () => socket(AF_UNIX, SOCK_DGRAM | OWN_FLAGS, 0));
  defer(() => close(fd));
  const address = Buffer.from(`\x01\0${sunPath}`);
  syscall("bind", () => bind(fd, address, address.length));
  return fd;
}

test.each([
  ["a path", "", ""],
  ["an abstract address", "\0", "@"],
])("sendDatagram reaches %s", (_kind, inKernel, asWritten) => {
  const name = join(app.directory, "notify");
  const [fd, bytes] = [bindDatagrams(inKernel + name), Buffer.alloc(16)];
  sendDatagram(asWritten + name, Buffer.from("READY=1"));
  expect(bytes.toString("utf8", 0, receivePacket(fd, bytes))).toBe("READY=1");
});

test("sendDatagram throws, never waits and leaks nothing, if nobody listens or nobody reads", () => {
  const path = join(app.directory, "notify");
  bindDatagrams(path);
  const before = openDescriptors();
  expect(() => sendDatagram(`${path}-not`, Buffer.from("x"))).toThrow("ENOENT");
  expect(() => {
    for (;;) sendDatagram(path, Buffer.from("x"));
  }).toThrow("EAGAIN");
  expect(before).toEqual(expect.arrayContaining(openDescriptors()));
});
