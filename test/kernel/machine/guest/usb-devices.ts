import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { execute } from "./monitor";
import { waitFor } from "./wait-for";

export type UsbModel = "usb-kbd" | "usb-mouse" | "usb-tablet";

interface UsbDevice {
  model: UsbModel;
  node: string;
  sysfsFolder: string;
}

const plugged = new Map<string, UsbDevice>();

function findBySerial(serial: string): Omit<UsbDevice, "model"> | undefined {
  for (const name of readdirSync("/sys/class/input").filter((entry) => entry.startsWith("event"))) {
    const node = `/dev/input/${name}`;
    const input = `/sys/class/input/${name}/device`;
    try {
      if (readFileSync(`${input}/uniq`, "utf8").trim() !== serial || !existsSync(node)) continue;
      // Above the input device come the HID device, the USB interface and the USB device.
      return { node, sysfsFolder: realpathSync(`${realpathSync(`${input}/device`)}/../..`) };
    } catch {
      // This device is only half there: it is coming or going.
    }
  }
  return undefined;
}

/** Plugs a device in, and returns its /dev/input node once that exists. The id is also its serial number (`uniq`). */
export async function plug(model: UsbModel, id: string, { port }: { port?: number } = {}): Promise<string> {
  await execute("device_add", { driver: model, id, serial: id, port: port?.toString() });
  const device = await waitFor(`${id} to appear`, () => findBySerial(id));
  plugged.set(id, { model, ...device });
  return device.node;
}

/** Pulls a device out, and waits until the kernel has removed it. */
export async function unplug(id: string): Promise<void> {
  const device = plugged.get(id);
  if (!device) throw new Error(`${id} is not plugged in`);
  plugged.delete(id);
  await execute("device_del", { id });
  await waitFor(`${id} to disappear`, () => !existsSync(device.sysfsFolder));
}

export async function unplugAll(): Promise<void> {
  for (const id of [...plugged.keys()]) await unplug(id);
}

/** QEMU types on the keyboard that was plugged in last. */
export function activeKeyboard(): UsbDevice | undefined {
  return [...plugged.values()].findLast(({ model }) => model === "usb-kbd");
}

/** The driver asks for the next report when it has handled one, so this goes up with each report delivered. */
export function requestCount(device: UsbDevice): number {
  return Number(readFileSync(`${device.sysfsFolder}/urbnum`, "utf8"));
}
