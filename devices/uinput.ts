import { readdirSync } from "node:fs";
import * as request from "../ffi/evdev-ioctls";
import { close, ioctl, O_RDWR, open, read, write } from "../ffi/fd";
import { cString, fromCString } from "../ffi/libc";
import { EV_ABS, EV_KEY, EV_LED, EV_MSC, EV_REL, EV_REP, EV_SND, EV_SW } from "./codes";
import type { Description } from "./description";
import { INPUT_DIRECTORY } from "./find-nodes";
import { decodeRecords, encodeFrame, type InputRecord, RECORD_BYTES } from "./input-record";
import type { Change } from "./state";

export const UINPUT_PATH = "/dev/uinput";

const CODE_REQUESTS: ReadonlyMap<number, number> = new Map([
  [EV_KEY, request.UI_SET_KEYBIT],
  [EV_REL, request.UI_SET_RELBIT],
  [EV_ABS, request.UI_SET_ABSBIT],
  [EV_MSC, request.UI_SET_MSCBIT],
  [EV_SW, request.UI_SET_SWBIT],
  [EV_LED, request.UI_SET_LEDBIT],
  [EV_SND, request.UI_SET_SNDBIT],
]);

/** A device of our own making, which the kernel treats like any other. */
export class VirtualDevice implements Disposable {
  #fd: number;

  constructor(description: Description) {
    this.#fd = open(UINPUT_PATH, O_RDWR);
    try {
      this.#declare(description);
      ioctl(this.#fd, request.UI_DEV_SETUP, setupOf(description));
      ioctl(this.#fd, request.UI_DEV_CREATE, 0);
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  /** Readable when somebody has set a LED. */
  get fd(): number {
    return this.#fd;
  }

  /** Its event node. */
  get path(): string {
    const name = new Uint8Array(64);
    ioctl(this.#fd, request.UI_GET_SYSNAME(name.length), name);
    const entries = readdirSync(`/sys/devices/virtual/input/${fromCString(name)}`);
    return `${INPUT_DIRECTORY}/${entries.find((entry) => entry.startsWith("event"))}`;
  }

  /** Sends one frame. The kernel stamps it. */
  send(changes: readonly Change[]): void {
    write(this.#fd, encodeFrame(changes));
  }

  /** What readers have written to the device. */
  receive(): InputRecord[] {
    const bytes = new Uint8Array(RECORD_BYTES * 16);
    return decodeRecords(bytes.subarray(0, Math.max(0, read(this.#fd, bytes, bytes.length))));
  }

  /** Unplugs it at once. Closing alone would wait for a thread in `poll`, or a child that has the descriptor. */
  [Symbol.dispose](): void {
    if (this.#fd < 0) return;
    ioctl(this.#fd, request.UI_DEV_DESTROY, 0);
    close(this.#fd);
    this.#fd = -1;
  }

  #declare({ codes, axes, properties, phys }: Description): void {
    const fd = this.#fd;
    for (const [type, ofType] of codes) {
      const setCode = CODE_REQUESTS.get(type);
      if (setCode !== undefined || type === EV_REP) ioctl(fd, request.UI_SET_EVBIT, type);
      if (setCode !== undefined) for (const code of ofType) ioctl(fd, setCode, code);
    }
    for (const [axis, { min, max, fuzz, flat, resolution }] of axes) {
      ioctl(fd, request.UI_ABS_SETUP, Int32Array.of(axis, 0, min, max, fuzz, flat, resolution));
    }
    for (const property of properties) ioctl(fd, request.UI_SET_PROPBIT, property);
    if (phys) ioctl(fd, request.UI_SET_PHYS, cString(phys));
  }
}

function setupOf({ bus, vendor, product, version, name }: Description): Uint8Array {
  const setup = new Uint8Array(request.UINPUT_SETUP_BYTES);
  new Uint16Array(setup.buffer).set([bus, vendor, product, version]);
  new TextEncoder().encodeInto(name, setup.subarray(8, 8 + request.UINPUT_NAME_BYTES - 1));
  return setup;
}
