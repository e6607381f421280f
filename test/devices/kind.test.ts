import { describe, expect, test } from "bun:test";
import { CODES, findCode } from "../../devices/codes";
import { describe as describeDevice } from "../../devices/description";
import { kindsOf } from "../../devices/kind";
import { hasPublicRecordings, publicRecording, publicRecordingNames } from "../support/public-recordings";
import { readPaths } from "./recordings/reading";

/** What each piece of hardware is. */
const REAL_DEVICES: Record<string, string> = {
  "buttons-plantronics-648.desc": "buttons",
  "buttons-plantronics-648.events": "unknown",
  "gamepad-madcatz-xbox360.events": "gamepad",
  "hotkeys-hp-wmi.device": "buttons switch",
  // Despite its name, this is the node of the keyboard's pointing device.
  "keyboard-chicony-usb.desc": "mouse",
  "keyboard-lenovo-compact-usb-ctrl-c.events": "keyboard",
  "keyboard-logitech-k400plus-ctrl-c-autorepeat.events": "keyboard mouse",
  // Its touchpad acts as a mouse. It also lists a touch button and every multitouch axis.
  "keyboard-touchpad-surface-type-cover.events": "keyboard mouse",
  "keyboard-wedge-yubikey-ii.desc": "keyboard",
  "mouse-ibm-scrollpoint.desc": "mouse",
  "mouse-ibm-scrollpoint.events": "unknown",
  "receiver-microsoft-nano-utf8-name.desc": "keyboard",
  "remote-ite8708-cir.desc": "buttons",
  "remote-wacom-expresskey.events": "buttons",
  "touchscreen-mtb-atmel-maxtouch-2-fingers.events": "touchscreen",
};

describe.skipIf(!hasPublicRecordings)("real hardware", () => {
  test("every public recording is covered", () => expect(publicRecordingNames()).toEqual(Object.keys(REAL_DEVICES)));

  test.each(Object.entries(REAL_DEVICES))("%s: %s", async (name, kinds) => {
    const { devices } = await readPaths([publicRecording(name)]);
    expect(devices.map(({ description }) => kindsOf(description).join(" "))).toEqual([kinds]);
  });
});

function deviceWith(names: string) {
  const codes = new Map<number, Set<number>>();
  for (const { type, code } of names.split(" ").flatMap((name) => findCode(name) ?? [])) {
    codes.set(type, new Set(codes.get(type)).add(code));
  }
  const properties = new Set(names.includes("DIRECT") ? [CODES.INPUT_PROP_DIRECT] : []);
  return describeDevice({ name: "Keyboard", codes, properties });
}

test.each([
  ["buttons", "KEY_POWER"],
  ["keypad", Array.from({ length: 10 }, (_, digit) => `KEY_KP${digit}`).join(" ")],
  ["keypad", Array.from({ length: 10 }, (_, digit) => `KEY_${digit}`).join(" ")],
  ["touchscreen", "ABS_X ABS_Y BTN_TOUCH"],
  ["touchscreen", "ABS_MT_POSITION_X ABS_MT_POSITION_Y DIRECT"],
  ["touchscreen", "ABS_X ABS_Y BTN_TOUCH BTN_TOOL_FINGER DIRECT"],
  ["touchpad", "ABS_X ABS_Y BTN_TOUCH BTN_TOOL_FINGER BTN_LEFT"],
  ["tablet", "ABS_X ABS_Y BTN_TOUCH BTN_TOOL_PEN DIRECT"],
  ["tablet", "ABS_X ABS_Y BTN_LEFT"],
  ["buttons", "ABS_RESERVED ABS_MT_SLOT ABS_MT_POSITION_X ABS_MT_POSITION_Y BTN_LEFT"],
  ["switch", "SW_LID"],
  ["axes", "REL_X"],
  ["axes", "ABS_X ABS_Y ABS_Z"],
])("%s: %s", (kind, names) => expect(kindsOf(deviceWith(names)).join(" ")).toBe(kind));
