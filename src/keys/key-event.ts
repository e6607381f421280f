import {
  Pk_KF_Cap_Valid,
  Pk_KF_Key_Down,
  Pk_KF_Key_Repeat,
  Pk_KF_Scan_Valid,
  Pk_KF_Sym_Valid,
  Pk_KM_Alt,
  Pk_KM_AltGr,
  Pk_KM_Ctrl,
  Pk_KM_Mod6,
  Pk_KM_Shift,
} from "./constants";
import * as Pk from "./key-names";
import type { Keystroke } from "./keystroke";
import { symbolOfName } from "./keysyms";
import { LEVEL_MODS } from "./modifiers";
import { characterOf, textOf } from "./symbols";

/** The data of a `Ph_EV_KEY` event. A filter callback may change its members. */
export interface PhKeyEvent_t {
  /** `Pk_KM_` modifiers and locks, after this event. */
  key_mods: number;
  /** `Pk_KF_` flags. */
  key_flags: number;
  /** The key, whatever the modifiers; a letter is in lower case. */
  key_cap: number;
  /** The result of modifiers and composing. Valid with `Pk_KF_Sym_Valid`. */
  key_sym: number;
  /** The Linux key code. */
  key_scan: number;
  /** Where the pointer is. */
  pos: { readonly x: number; readonly y: number };
  /** The `Ph_BUTTON_` bits of the pointer buttons that are down. */
  button_state: number;
}

/** Whether `key_flags` tell of a press or a repeat. */
export function PkIsKeyDown(flags: number): boolean {
  return (flags & Pk_KF_Key_Down) !== 0;
}

/** Whether `key_flags` tell of a press, and not a repeat. */
export function PkIsFirstDown(flags: number): boolean {
  return (flags & (Pk_KF_Key_Down | Pk_KF_Key_Repeat)) === Pk_KF_Key_Down;
}

/** The text that a key event types, or null if it types none. Return gives "\r" and Tab "\t". */
export function PhKeyToMb(key: PhKeyEvent_t): string | null {
  return strokeOf(key).text;
}

class KeyEvent implements PhKeyEvent_t {
  key_mods: number;
  key_flags: number;
  key_cap: number;
  key_sym: number;
  key_scan: number;
  pos: PhKeyEvent_t["pos"];
  button_state: number;
  readonly #stroke: Keystroke;

  constructor(stroke: Keystroke, pos: PhKeyEvent_t["pos"], buttonState: number) {
    this.key_mods = stroke.mods;
    this.key_flags = stroke.flags;
    this.key_cap = stroke.cap;
    this.key_sym = stroke.sym;
    this.key_scan = stroke.code;
    this.pos = pos;
    this.button_state = buttonState;
    this.#stroke = stroke;
  }

  static originOf(key: PhKeyEvent_t): Keystroke | undefined {
    return #stroke in key ? key.#stroke : undefined;
  }
}

/** A fresh event for a keystroke. */
export function keyEventOf(stroke: Keystroke, pos: PhKeyEvent_t["pos"], buttonState: number): PhKeyEvent_t {
  return new KeyEvent(stroke, pos, buttonState);
}

/** The keystroke that an event was made from or, if it was changed or built by hand, the one that its members describe. */
export function strokeOf(key: PhKeyEvent_t): Keystroke {
  const origin = KeyEvent.originOf(key);
  const unchanged =
    origin !== undefined &&
    key.key_mods === origin.mods &&
    key.key_flags === origin.flags &&
    key.key_cap === origin.cap &&
    key.key_sym === origin.sym &&
    key.key_scan === origin.code;
  return unchanged ? origin : deriveStroke(key, origin);
}

function modsHeldBy(cap: number): number {
  if (cap === Pk.Pk_Shift_L || cap === Pk.Pk_Shift_R) return Pk_KM_Shift;
  if (cap === Pk.Pk_Control_L || cap === Pk.Pk_Control_R) return Pk_KM_Ctrl;
  if (cap === Pk.Pk_Hyper_L || cap === Pk.Pk_Hyper_R) return Pk_KM_Mod6;
  if (cap === Pk.Pk_Alt_R) return Pk_KM_Alt | Pk_KM_AltGr;
  return cap === Pk.Pk_Alt_L ? Pk_KM_Alt : 0;
}

function deriveStroke(key: PhKeyEvent_t, origin: Keystroke | undefined): Keystroke {
  const { key_flags: flags, key_mods: mods } = key;
  const code = flags & Pk_KF_Scan_Valid ? key.key_scan : 0;
  const cap = flags & Pk_KF_Cap_Valid ? key.key_cap : 0;
  const sym = flags & Pk_KF_Sym_Valid ? key.key_sym : 0;
  const sameCap = origin?.cap === cap ? origin : undefined;
  const sameKey = sameCap?.sym === sym ? sameCap : undefined;
  // With no layout to ask, the symbol hidden by Ctrl or Alt is known only on the key's first level.
  const hiddenSym = mods & (Pk_KM_Ctrl | Pk_KM_Alt) && !(mods & LEVEL_MODS) ? symbolOfName(cap) : 0;
  const shifted = sym !== symbolOfName(cap) && (characterOf(sym) !== null || sym === Pk.Pk_KP_Tab);
  return {
    code,
    flags,
    mods,
    cap,
    sym,
    text: PkIsKeyDown(flags) ? ((origin?.sym === sym ? origin.text : null) ?? textOf(sym)) : null,
    plainSym: sameKey?.plainSym ?? (sym || hiddenSym),
    servedMods: mods & (sameKey?.servedMods ?? (shifted ? LEVEL_MODS : 0)),
    ownMods: sameCap?.ownMods ?? modsHeldBy(cap),
    latinCap: sameCap?.latinCap ?? 0,
  };
}
