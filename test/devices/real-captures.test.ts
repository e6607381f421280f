import { expect, test } from "bun:test";
import { join } from "node:path";
import { codeName, EV_KEY, REPEAT } from "../../devices/codes";
import { kindsOf } from "../../devices/kind";
import { readPaths } from "./recordings/reading";

// Each is what one tool of Debian 12 wrote while Shift+H, I and F5 were typed on QEMU's USB keyboard.
async function readCapture(name: string) {
  const { records, devices, warnings } = await readPaths([join(import.meta.dir, "../fixtures/recordings", name)]);
  const keys = records
    .filter(({ type, value }) => type === EV_KEY && value !== REPEAT)
    .map(({ code, value }) => (value ? "+" : "-") + codeName(EV_KEY, code).replace("KEY_", ""));
  return { keys: keys.join(" "), descriptions: devices.map(({ description }) => description), warnings };
}

const TYPED = "+LEFTSHIFT +H -H -LEFTSHIFT +I -I +F5 -F5";

test.each(["evemu-record.txt", "evtest.txt", "libinput-record.txt"])(
  "%s gives the keyboard and its keys",
  async (name) => {
    const { keys, descriptions, warnings } = await readCapture(name);
    expect([keys, warnings]).toEqual([TYPED, []]);
    expect(descriptions).toMatchObject([{ name: "QEMU QEMU USB Keyboard", bus: 3, vendor: 0x627, product: 1 }]);
    expect(descriptions.map(kindsOf)).toEqual([["keyboard"]]);
  },
);

test("a raw capture gives the keys", async () => {
  expect(await readCapture("cat.bin")).toMatchObject({ keys: TYPED, warnings: [] });
});

test("libinput's masked keys get a warning that names the fix", async () => {
  const { keys, warnings } = await readCapture("libinput-record-masked.txt");
  expect(keys).toContain("+A -A");
  expect(warnings).toEqual([expect.stringContaining("--show-keycodes")]);
});
