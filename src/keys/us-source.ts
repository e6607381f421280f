import { CODES } from "../../devices/codes";
import type { Components } from "../../ffi/xkb-keymap";
import { Pk_a, Pk_z } from "./key-names";
import { type ActionMachine, type KeyAction, type KeymapSource, NO_ACTION } from "./keymap-source";
import { KEYPAD_CURSORS } from "./keysyms";
import { XKB_ALT, XKB_CAPS_LOCK, XKB_CTRL, XKB_LEVEL3, XKB_NUM_LOCK, XKB_SHIFT, XKB_SUPER } from "./modifiers";
import { usKeysyms } from "./us-keys";

const holding = (holds: number): KeyAction => ({ holds, locks: 0, stateful: false });
const locking = (locks: number): KeyAction => ({ holds: locks, locks, stateful: true });

const ACTIONS = new Map<number, KeyAction>([
  [CODES.KEY_LEFTSHIFT, holding(XKB_SHIFT)],
  [CODES.KEY_RIGHTSHIFT, holding(XKB_SHIFT)],
  [CODES.KEY_LEFTCTRL, holding(XKB_CTRL)],
  [CODES.KEY_RIGHTCTRL, holding(XKB_CTRL)],
  [CODES.KEY_LEFTALT, holding(XKB_ALT)],
  [CODES.KEY_RIGHTALT, holding(XKB_ALT)],
  [CODES.KEY_LEFTMETA, holding(XKB_SUPER)],
  [CODES.KEY_RIGHTMETA, holding(XKB_SUPER)],
  [CODES.KEY_CAPSLOCK, locking(XKB_CAPS_LOCK)],
  [CODES.KEY_NUMLOCK, locking(XKB_NUM_LOCK)],
]);

const action = (code: number) => ACTIONS.get(code) ?? NO_ACTION;

function keysym(code: number, xkbMods: number): number {
  const levels = usKeysyms(code);
  const base = levels[0] ?? 0;
  if (KEYPAD_CURSORS.has(base)) return levels[Number((xkbMods & (XKB_NUM_LOCK | XKB_SHIFT)) === XKB_NUM_LOCK)] ?? base;
  const capsLock = base >= Pk_a && base <= Pk_z && (xkbMods & XKB_CAPS_LOCK) !== 0;
  const shifted = Number(Boolean(xkbMods & XKB_SHIFT) !== capsLock);
  return levels[shifted + (xkbMods & XKB_LEVEL3 ? 2 : 0)] ?? levels[shifted] ?? base;
}

class LockMachine implements ActionMachine {
  /** The locks that were on when each held key went down. */
  readonly #foundLocked = new Map<number, number>();
  #previousCode = -1;

  step(before: Components, code: number, down: boolean): Components {
    const { holds, locks } = action(code);
    const tappedAlone = this.#previousCode === code;
    this.#previousCode = code;
    if (down) {
      this.#foundLocked.set(code, before.locked & holds);
      return { ...before, held: before.held | holds, locked: before.locked | locks };
    }
    // A tap on Shift also ends a Shift Lock, which a keyboard with another layout may have set.
    const unlocks = locks !== 0 || tappedAlone ? (this.#foundLocked.get(code) ?? 0) : 0;
    this.#foundLocked.delete(code);
    return { ...before, held: before.held & ~holds, locked: before.locked & ~unlocks };
  }

  dispose(): void {
    this.#foundLocked.clear();
  }
}

/** XKB's `us` layout, without libxkbcommon. */
export const US_SOURCE: KeymapSource = {
  groups: 1,
  keysym,
  action,
  codePoint: (keysym) => (keysym < 0xfe00 ? keysym : 0),
  newMachine: () => new LockMachine(),
};
