import { closeSync, constants, openSync } from "node:fs";
import { codeName, EV_KEY, EV_LED, EV_REL } from "../../../../devices/codes";
import { decodeRecords, RECORD_BYTES } from "../../../../devices/input-record";
import { EvdevNode } from "../../../../devices/node";
import { hasErrno } from "../../../../ffi/errno";
import { read } from "../../../../ffi/fd";

/** Another program that has a node open. */
export class Bystander implements Disposable {
  readonly node: EvdevNode;

  constructor(path: string) {
    this.node = new EvdevNode(openSync(path, constants.O_RDWR | constants.O_NONBLOCK));
  }

  /** The keys and motion that it has been sent since the last call, as a script. */
  take(): string {
    const bytes = new Uint8Array(RECORD_BYTES * 1024);
    const records = decodeRecords(bytes.subarray(0, Math.max(0, read(this.node.fd, bytes, bytes.length))));
    const words = records.flatMap(({ type, code, value }) => {
      const name = codeName(type, code);
      if (type === EV_KEY) return "-+="[value] + name.replace("KEY_", "");
      return type === EV_REL || name === "SYN_DROPPED" ? `${name}=${value}` : [];
    });
    return words.join(" ");
  }

  [Symbol.dispose](): void {
    closeSync(this.node.fd);
  }
}

/** Asks the kernel, by trying to grab it. */
export function isGrabbed(path: string): boolean {
  using rival = new Bystander(path);
  try {
    rival.node.setGrab(true);
    return false;
  } catch (error) {
    if (hasErrno(error, "EBUSY")) return true;
    throw error;
  }
}

export function litLeds(path: string): string[] {
  using bystander = new Bystander(path);
  return [...bystander.node.snapshot().leds].map((code) => codeName(EV_LED, code));
}
