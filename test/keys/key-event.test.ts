import { expect, test } from "bun:test";
import * as K from "../../src/keys/constants";
import { keyEventOf, type PhKeyEvent_t, PhKeyToMb, strokeOf } from "../../src/keys/key-event";
import * as Pk from "../../src/keys/key-names";
import { hasXkb } from "./oracle";
import { last } from "./typing";

const pos = { x: 3, y: 4 };
const eventOf = (layout: string, script: string) => keyEventOf(last(layout, script), pos, 0);
const built = (members: Partial<PhKeyEvent_t>) => ({ ...eventOf("us", "+A"), ...members });

test("an event has Photon's members and no others", () => {
  const expected = { key_mods: 1, key_flags: 0xe1, key_cap: 97, key_sym: 65, key_scan: 30, pos, button_state: 4 };
  const event = keyEventOf(last("us", "+LEFTSHIFT +A"), pos, 4);
  expect(event).toEqual(expected);
  expect(JSON.parse(JSON.stringify(event))).toEqual(expected);
});

test("each event is fresh, and leads back to its keystroke", () => {
  const stroke = last("us", "+A");
  expect(keyEventOf(stroke, pos, 0)).not.toBe(keyEventOf(stroke, pos, 0));
  expect(strokeOf(keyEventOf(stroke, pos, 0))).toBe(stroke);
});

test("a filter's changes count", () => {
  const event = Object.assign(eventOf("us", "+A"), { key_cap: Pk.Pk_b, key_sym: Pk.Pk_b });
  expect(strokeOf(event)).toMatchObject({ cap: Pk.Pk_b, plainSym: Pk.Pk_b, text: "b" });
  expect(last("us", "+A").text).toBe("a");
});

test("a change of modifiers alone keeps what the layout knew", () => {
  const event = eventOf("us", "+LEFTCTRL +LEFTSHIFT +EQUAL");
  event.key_mods |= K.Pk_KM_Alt;
  expect(strokeOf(event)).toMatchObject({ mods: 7, plainSym: Pk.Pk_plus, servedMods: K.Pk_KM_Shift });
});

test.each(["+A", "+LEFTSHIFT +2", "+LEFTCTRL +Q", "+LEFTSHIFT", "+ENTER", "+VOLUMEUP", "+LEFTSHIFT +TAB"])(
  "a copy of the event for %s means the same",
  (script) => expect(strokeOf({ ...eventOf("us", script) })).toEqual(last("us", script)),
);

test("PhKeyToMb gives the text, or null for a key that types none", () => {
  const scripts = [
    "+A",
    "+A =A",
    "+ENTER",
    "+TAB",
    "A",
    "+ESC",
    "+BACKSPACE",
    "+DELETE",
    "+F1",
    "+MUTE",
    "+LEFTALT +A",
  ];
  const expected = ["a", "a", "\r", "\t", null, null, null, null, null, null, null];
  expect(scripts.map((script) => PhKeyToMb(eventOf("us", script)))).toEqual(expected);
  expect(scripts.map((script) => PhKeyToMb({ ...eventOf("us", script) }))).toEqual(expected);
});

test("PhKeyToMb gives null for a symbol that is not valid, or no character", () => {
  expect(PhKeyToMb(built({ key_flags: K.Pk_KF_Key_Down }))).toBeNull();
  for (const key_sym of [-1, 0, 1.5, 0xd800, 0x110000, Number.NaN]) expect(PhKeyToMb(built({ key_sym }))).toBeNull();
});

test("PhKeyToMb tells private-use characters from keys", () => {
  const texts = [0xe073, 0x100e073, 0x100f00d, 0xe300, 0xf8ff].map((key_sym) => PhKeyToMb(built({ key_sym })));
  expect(texts).toEqual([null, "\ue073", "\uf00d", "\ue300", "\uf8ff"]);
});

test.skipIf(!hasXkb)("PhKeyToMb gives all of a composed text", () => {
  expect(PhKeyToMb(eventOf("de", "EQUAL +J"))).toBe("j\u0301");
});
