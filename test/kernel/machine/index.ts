// For tests on the host. Tests inside a machine import ./guest instead.
export { guestSuite } from "./guest-suite";
export { requireMachine } from "./machine";
export { MACHINE_TIMEOUT_MS, runScript } from "./run-script";
