import { Pk_KM_Alt, Pk_KM_AltGr, Pk_KM_Ctrl, Pk_KM_Mod6, Pk_KM_Shift, Pk_KM_Shl3 } from "./constants";

// XKB's eight real modifiers, named for the job that xkeyboard-config gives them in every layout.
// Variables called `xkbMods` hold these bits; `mods` holds Photon's.
export const XKB_SHIFT = 0x01;
export const XKB_CAPS_LOCK = 0x02;
export const XKB_CTRL = 0x04;
export const XKB_ALT = 0x08;
export const XKB_NUM_LOCK = 0x10;
export const XKB_LEVEL5 = 0x20;
export const XKB_SUPER = 0x40;
export const XKB_LEVEL3 = 0x80;

/** The `Pk_KM_` bits that are not locks. */
export const HELD_MODS = 0xff;

/** The `Pk_KM_` bits that choose among a key's characters. */
export const LEVEL_MODS = Pk_KM_Shift | Pk_KM_AltGr | Pk_KM_Shl3;

/** The `Pk_KM_` bits for held XKB modifiers. Caps Lock and Num Lock have none. */
export function photonMods(xkbMods: number): number {
  return (
    (xkbMods & XKB_SHIFT ? Pk_KM_Shift : 0) |
    (xkbMods & XKB_CTRL ? Pk_KM_Ctrl : 0) |
    (xkbMods & XKB_ALT ? Pk_KM_Alt : 0) |
    (xkbMods & XKB_LEVEL3 ? Pk_KM_AltGr : 0) |
    (xkbMods & XKB_LEVEL5 ? Pk_KM_Shl3 : 0) |
    (xkbMods & XKB_SUPER ? Pk_KM_Mod6 : 0)
  );
}
