import type { Device } from "../app/device";
import type { Clock } from "../loop/clock";
import { currentLoop } from "../loop/current";

const clocks = new WeakMap<Device, Clock>();

/** For a pipe or a file, whose timestamps need not be the kernel's. */
export function setClock(device: Device, clock: Clock): void {
  clocks.set(device, clock);
}

/** The clock on which a device's timestamps are told. */
export function clockOf(device: Device | null): Clock {
  return (device && clocks.get(device)) ?? currentLoop().clock;
}
