import { CODES } from "./codes";

export const CTRL_KEYS: readonly number[] = [CODES.KEY_LEFTCTRL, CODES.KEY_RIGHTCTRL];
export const ALT_KEYS: readonly number[] = [CODES.KEY_LEFTALT, CODES.KEY_RIGHTALT];
export const SHIFT_KEYS: readonly number[] = [CODES.KEY_LEFTSHIFT, CODES.KEY_RIGHTSHIFT];
export const META_KEYS: readonly number[] = [CODES.KEY_LEFTMETA, CODES.KEY_RIGHTMETA];

const MODIFIER_KEYS = new Set([...CTRL_KEYS, ...ALT_KEYS, ...SHIFT_KEYS, ...META_KEYS]);

/** By position, whatever the layout makes of the key. */
export function isModifierKey(code: number): boolean {
  return MODIFIER_KEYS.has(code);
}
