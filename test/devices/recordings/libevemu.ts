import { dlopen } from "bun:ffi";

function load() {
  try {
    const getter = { args: ["ptr"], returns: "i32" } as const;
    const axisGetter = { args: ["ptr", "i32"], returns: "i32" } as const;
    return dlopen("libevemu.so.3", {
      fopen: { args: ["ptr", "ptr"], returns: "ptr" },
      fclose: getter,
      evemu_new: { args: ["ptr"], returns: "ptr" },
      evemu_delete: { args: ["ptr"] },
      evemu_read: { args: ["ptr", "ptr"], returns: "i32" },
      evemu_read_event: { args: ["ptr", "ptr"], returns: "i32" },
      evemu_get_name: { args: ["ptr"], returns: "cstring" },
      evemu_get_id_bustype: getter,
      evemu_get_id_vendor: getter,
      evemu_get_id_product: getter,
      evemu_get_id_version: getter,
      evemu_has_prop: axisGetter,
      evemu_has_event: { args: ["ptr", "i32", "i32"], returns: "i32" },
      evemu_get_abs_minimum: axisGetter,
      evemu_get_abs_maximum: axisGetter,
      evemu_get_abs_fuzz: axisGetter,
      evemu_get_abs_flat: axisGetter,
      evemu_get_abs_resolution: axisGetter,
    }).symbols;
  } catch {
    return undefined;
  }
}

const evemu = load();
export const hasLibevemu = evemu !== undefined;

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);

/** What the parser behind evemu-device and evemu-play makes of a file. */
export function parseWithLibevemu(path: string) {
  if (!evemu) throw new Error("libevemu is not installed");
  const file = evemu.fopen(Buffer.from(`${path}\0`), Buffer.from("r\0"));
  const device = evemu.evemu_new(null);
  try {
    if (evemu.evemu_read(device, file) <= 0) throw new Error("libevemu refuses the description");
    const codesOf = (type: number) => upTo(0x300).filter((code) => evemu.evemu_has_event(device, type, code));
    const axis = (code: number) => ({
      min: evemu.evemu_get_abs_minimum(device, code),
      max: evemu.evemu_get_abs_maximum(device, code),
      fuzz: evemu.evemu_get_abs_fuzz(device, code),
      flat: evemu.evemu_get_abs_flat(device, code),
      resolution: evemu.evemu_get_abs_resolution(device, code),
    });
    const types = upTo(0x20).filter((type) => type > 0 && codesOf(type).length > 0);
    const description = {
      name: String(evemu.evemu_get_name(device)),
      bus: evemu.evemu_get_id_bustype(device),
      vendor: evemu.evemu_get_id_vendor(device),
      product: evemu.evemu_get_id_product(device),
      version: evemu.evemu_get_id_version(device),
      phys: "",
      uniq: "",
      properties: new Set(upTo(0x20).filter((property) => evemu.evemu_has_prop(device, property))),
      codes: new Map(types.map((type) => [type, new Set(codesOf(type))])),
      axes: new Map(codesOf(3).map((code) => [code, axis(code)])),
    };
    const event = Buffer.alloc(24);
    const records = [];
    while (evemu.evemu_read_event(file, event) > 0) {
      const time = event.readUInt32LE(0) * 1000 + event.readUInt32LE(8) / 1000;
      records.push({ time, type: event.readUInt16LE(16), code: event.readUInt16LE(18), value: event.readInt32LE(20) });
    }
    return { description, records };
  } finally {
    evemu.evemu_delete(device);
    evemu.fclose(file);
  }
}
