import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { CODES, EV_ABS, EV_KEY, EV_SW, PRESS, RELEASE, REPEAT } from "../../devices/codes";
import { type Change, DeviceState, type Snapshot, snapshotOf } from "../../devices/state";

const { KEY_A, KEY_B, KEY_ENTER, KEY_LEFTCTRL, SW_LID, SW_DOCK, ABS_X } = CODES;
const { ABS_MT_SLOT, ABS_MT_TRACKING_ID, ABS_MT_POSITION_X, ABS_MT_POSITION_Y } = CODES;

const snapshot = (known: Partial<Snapshot>): Snapshot => ({ ...snapshotOf(), ...known });

function apply(state: DeviceState, changes: readonly Change[]): void {
  for (const [type, code, value] of changes) {
    if (type === EV_KEY) state.setKey(code, value);
    else if (type === EV_SW) state.setSwitch(code, value);
    else state.setAxis(code, value);
  }
}

test("only a press, its repeats and its release get through", () => {
  const state = new DeviceState(snapshotOf());
  const values = [RELEASE, REPEAT, PRESS, PRESS, REPEAT, RELEASE, RELEASE];
  expect(values.map((value) => state.setKey(KEY_A, value))).toEqual([false, false, true, false, true, true, false]);
  expect(state.setKey(0xffff, PRESS)).toBe(false);
  expect(state.keysDown).toBe(0);
});

test("a key that was down at open counts as down, but its events are somebody else's", () => {
  const state = new DeviceState(snapshot({ keys: new Set([KEY_ENTER]) }));
  expect([state.keysDown, state.isDown(KEY_ENTER), state.isPressed(KEY_ENTER)]).toEqual([1, true, false]);
  expect([REPEAT, RELEASE, PRESS].map((value) => state.setKey(KEY_ENTER, value))).toEqual([false, false, true]);
  expect([state.keysDown, state.isPressed(KEY_ENTER)]).toEqual([1, true]);
});

test("differences come as releases, presses, switches and axes, in that order", () => {
  const state = new DeviceState(snapshot({ keys: new Set([KEY_B, KEY_ENTER]), switches: new Set([SW_DOCK]) }));
  const present = snapshot({
    keys: new Set([KEY_LEFTCTRL, KEY_ENTER]),
    switches: new Set([SW_LID, SW_DOCK]),
    axes: new Map([[ABS_X, -7]]),
  });
  expect(state.changesTo(present)).toEqual([
    [EV_KEY, KEY_B, RELEASE],
    [EV_KEY, KEY_LEFTCTRL, PRESS],
    [EV_SW, SW_LID, 1],
    [EV_ABS, ABS_X, -7],
  ]);
});

test("a slot beyond the limit, or below zero, is ignored", () => {
  const state = new DeviceState(snapshotOf());
  for (const slot of [-1, 2 ** 30]) {
    state.setAxis(ABS_MT_SLOT, slot);
    state.setAxis(ABS_MT_TRACKING_ID, 1);
  }
  expect(state.slots).toEqual([]);
});

const finger = fc.record({ id: fc.integer({ min: -1, max: 2 }), x: fc.nat(9), y: fc.nat(9) });
const moment = fc.record({
  keys: fc.uniqueArray(fc.constantFrom(KEY_A, KEY_B, KEY_LEFTCTRL, 0x2ff)),
  fingers: fc.array(finger, { minLength: 3, maxLength: 3 }),
  slot: fc.nat(2),
});

test("the differences lead from any state to the kernel's, and the releases from there to rest", () => {
  const property = fc.property(fc.array(moment, { minLength: 1 }), (moments) => {
    const state = new DeviceState(snapshotOf());
    for (const { keys, fingers, slot } of moments) {
      const slots = new Map([
        [ABS_MT_TRACKING_ID, fingers.map(({ id }) => id)],
        [ABS_MT_POSITION_X, fingers.map(({ x }) => x)],
        [ABS_MT_POSITION_Y, fingers.map(({ y }) => y)],
      ]);
      apply(state, state.changesTo(snapshot({ keys: new Set(keys), slots, axes: new Map([[ABS_MT_SLOT, slot]]) })));
      expect([new Set(state.heldKeys()), state.keysDown]).toEqual([new Set(keys), keys.length]);
      expect([state.slots, state.axes[ABS_MT_SLOT]]).toEqual([fingers.map((each) => ({ ...each })), slot]);
    }
    apply(state, state.releases());
    expect([state.keysDown, state.slots.map(({ id }) => id)]).toEqual([0, [-1, -1, -1]]);
    expect(state.axes[ABS_MT_SLOT]).toBe(moments.at(-1)?.slot);
  });
  fc.assert(property, { seed: 1 });
});
