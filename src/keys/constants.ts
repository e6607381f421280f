/** `key_mods`: Shift is held. */
export const Pk_KM_Shift = 0x01;
/** `key_mods`: Ctrl is held. */
export const Pk_KM_Ctrl = 0x02;
/** `key_mods`: Alt is held. */
export const Pk_KM_Alt = 0x04;
/** `key_mods`: AltGr, the third-level shift, is held. */
export const Pk_KM_AltGr = 0x08;
/** `key_mods`: the further level shift that some layouts have (XKB's fifth level) is held. */
export const Pk_KM_Shl3 = 0x10;
/** `key_mods`: a Windows key is held. */
export const Pk_KM_Mod6 = 0x20;
/** `key_mods`: free for applications; no key sets it. */
export const Pk_KM_Mod7 = 0x40;
/** `key_mods`: free for applications; no key sets it. */
export const Pk_KM_Mod8 = 0x80;

/** `key_mods`: Shift is locked. Each modifier's lock is its bit shifted left by 8. */
export const Pk_KM_Shift_Lock = 0x0100;
/** `key_mods`: Ctrl is locked. */
export const Pk_KM_Ctrl_Lock = 0x0200;
/** `key_mods`: Alt is locked. */
export const Pk_KM_Alt_Lock = 0x0400;
/** `key_mods`: AltGr is locked. */
export const Pk_KM_AltGr_Lock = 0x0800;
/** `key_mods`: Shl3 is locked. */
export const Pk_KM_Shl3_Lock = 0x1000;
/** `key_mods`: Mod6 is locked. */
export const Pk_KM_Mod6_Lock = 0x2000;
/** `key_mods`: Mod7 is locked. */
export const Pk_KM_Mod7_Lock = 0x4000;
/** `key_mods`: Mod8 is locked. */
export const Pk_KM_Mod8_Lock = 0x8000;

/** `key_mods`: Caps Lock is on. */
export const Pk_KM_Caps_Lock = 0x10000;
/** `key_mods`: Num Lock is on. */
export const Pk_KM_Num_Lock = 0x20000;
/** `key_mods`: Scroll Lock is on. */
export const Pk_KM_Scroll_Lock = 0x40000;

/** `key_flags`: a press or a repeat. */
export const Pk_KF_Key_Down = 0x01;
/** `key_flags`: a repeat. */
export const Pk_KF_Key_Repeat = 0x02;
/** `key_flags`: `key_scan` is valid. */
export const Pk_KF_Scan_Valid = 0x20;
/** `key_flags`: `key_sym` is valid. */
export const Pk_KF_Sym_Valid = 0x40;
/** `key_flags`: `key_cap` is valid. */
export const Pk_KF_Cap_Valid = 0x80;
/** `key_flags`: the key starts or continues a compose sequence, as a dead key does. */
export const Pk_KF_Compose = 0x40000000;
