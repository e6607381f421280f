// For tests inside a machine.
export { asTester } from "./as-tester";
export { openConsole } from "./console";
export { qemu } from "./qemu";
export { waitFor } from "./wait-for";

// Imports run first, so this stops a guest suite before it can create or grab a device on somebody's desktop.
if (process.env.PHOTON_TEST_MACHINE !== "1") {
  throw new Error("This runs only in an emulated machine. Use: bun test/kernel/machine/develop.ts NAME");
}
