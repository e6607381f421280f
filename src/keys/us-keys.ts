import { CODES } from "../../devices/codes";
import * as Pk from "./key-names";
import { ISO_LEFT_TAB, KEYPAD_CURSORS, keysymOf } from "./keysyms";

/** Runs of keys with consecutive codes: the first code, their characters, and their characters with Shift. */
const CHARACTER_RUNS = [
  [CODES.KEY_1, "1234567890-=", "!@#$%^&*()_+"],
  [CODES.KEY_Q, "qwertyuiop[]", "QWERTYUIOP{}"],
  [CODES.KEY_A, "asdfghjkl;'`", 'ASDFGHJKL:"~'],
  [CODES.KEY_BACKSLASH, "\\zxcvbnm,./", "|ZXCVBNM<>?"],
  [CODES.KEY_SPACE, " ", " "],
  [CODES.KEY_KPPLUSMINUS, "±", "±"],
  [CODES.KEY_KPLEFTPAREN, "()", "()"],
  [CODES.KEY_DOLLAR, "$€", "$€"],
] as const;

// biome-ignore format: a table
const NAMED_KEYS = [
  [CODES.KEY_ESC, Pk.Pk_Escape], [CODES.KEY_BACKSPACE, Pk.Pk_BackSpace], [CODES.KEY_ENTER, Pk.Pk_Return],
  [CODES.KEY_LEFTSHIFT, Pk.Pk_Shift_L], [CODES.KEY_RIGHTSHIFT, Pk.Pk_Shift_R],
  [CODES.KEY_LEFTCTRL, Pk.Pk_Control_L], [CODES.KEY_RIGHTCTRL, Pk.Pk_Control_R],
  [CODES.KEY_LEFTALT, Pk.Pk_Alt_L], [CODES.KEY_RIGHTALT, Pk.Pk_Alt_R],
  [CODES.KEY_LEFTMETA, Pk.Pk_Super_L], [CODES.KEY_RIGHTMETA, Pk.Pk_Super_R], [CODES.KEY_COMPOSE, Pk.Pk_Menu],
  [CODES.KEY_CAPSLOCK, Pk.Pk_Caps_Lock], [CODES.KEY_NUMLOCK, Pk.Pk_Num_Lock], [CODES.KEY_SCROLLLOCK, Pk.Pk_Scroll_Lock],
  [CODES.KEY_F1, Pk.Pk_F1], [CODES.KEY_F2, Pk.Pk_F2], [CODES.KEY_F3, Pk.Pk_F3], [CODES.KEY_F4, Pk.Pk_F4],
  [CODES.KEY_F5, Pk.Pk_F5], [CODES.KEY_F6, Pk.Pk_F6], [CODES.KEY_F7, Pk.Pk_F7], [CODES.KEY_F8, Pk.Pk_F8],
  [CODES.KEY_F9, Pk.Pk_F9], [CODES.KEY_F10, Pk.Pk_F10], [CODES.KEY_F11, Pk.Pk_F11], [CODES.KEY_F12, Pk.Pk_F12],
  [CODES.KEY_SYSRQ, Pk.Pk_Print], [CODES.KEY_PRINT, Pk.Pk_Print], [CODES.KEY_PAUSE, Pk.Pk_Pause],
  [CODES.KEY_INSERT, Pk.Pk_Insert], [CODES.KEY_DELETE, Pk.Pk_Delete], [CODES.KEY_HOME, Pk.Pk_Home],
  [CODES.KEY_END, Pk.Pk_End], [CODES.KEY_PAGEUP, Pk.Pk_Prior], [CODES.KEY_PAGEDOWN, Pk.Pk_Next],
  [CODES.KEY_LEFT, Pk.Pk_Left], [CODES.KEY_RIGHT, Pk.Pk_Right], [CODES.KEY_UP, Pk.Pk_Up], [CODES.KEY_DOWN, Pk.Pk_Down],
  [CODES.KEY_KPSLASH, Pk.Pk_KP_Divide], [CODES.KEY_KPASTERISK, Pk.Pk_KP_Multiply],
  [CODES.KEY_KPMINUS, Pk.Pk_KP_Subtract], [CODES.KEY_KPPLUS, Pk.Pk_KP_Add], [CODES.KEY_KPENTER, Pk.Pk_KP_Enter],
  [CODES.KEY_KPEQUAL, Pk.Pk_KP_Equal], [CODES.KEY_KPCOMMA, Pk.Pk_KP_Decimal], [CODES.KEY_LINEFEED, Pk.Pk_Linefeed],
  [CODES.KEY_KATAKANA, Pk.Pk_Katakana], [CODES.KEY_HIRAGANA, Pk.Pk_Hiragana], [CODES.KEY_HENKAN, Pk.Pk_Henkan],
  [CODES.KEY_KATAKANAHIRAGANA, Pk.Pk_Hiragana_Katakana], [CODES.KEY_MUHENKAN, Pk.Pk_Muhenkan],
  [CODES.KEY_HANGEUL, Pk.Pk_Hangul], [CODES.KEY_HANJA, Pk.Pk_Hangul_Hanja],
  [CODES.KEY_STOP, Pk.Pk_Cancel], [CODES.KEY_CANCEL, Pk.Pk_Cancel], [CODES.KEY_AGAIN, Pk.Pk_Redo],
  [CODES.KEY_REDO, Pk.Pk_Redo], [CODES.KEY_UNDO, Pk.Pk_Undo], [CODES.KEY_FIND, Pk.Pk_Find], [CODES.KEY_HELP, Pk.Pk_Help],
] as const;

// biome-ignore format: a table
const KEYPAD_CODES = new Map<number, number>([
  [Pk.Pk_KP_7, CODES.KEY_KP7], [Pk.Pk_KP_8, CODES.KEY_KP8], [Pk.Pk_KP_9, CODES.KEY_KP9],
  [Pk.Pk_KP_4, CODES.KEY_KP4], [Pk.Pk_KP_5, CODES.KEY_KP5], [Pk.Pk_KP_6, CODES.KEY_KP6],
  [Pk.Pk_KP_1, CODES.KEY_KP1], [Pk.Pk_KP_2, CODES.KEY_KP2], [Pk.Pk_KP_3, CODES.KEY_KP3],
  [Pk.Pk_KP_0, CODES.KEY_KP0], [Pk.Pk_KP_Decimal, CODES.KEY_KPDOT],
]);

function build(): Map<number, readonly number[]> {
  const keys = new Map<number, readonly number[]>();
  for (const [first, plain, shifted] of CHARACTER_RUNS) {
    for (let at = 0; at < plain.length; at++) keys.set(first + at, [plain.charCodeAt(at), shifted.charCodeAt(at)]);
  }
  for (const [code, key] of NAMED_KEYS) keys.set(code, [keysymOf(key)]);
  for (const [cursor, { cap }] of KEYPAD_CURSORS) keys.set(KEYPAD_CODES.get(cap) ?? 0, [cursor, keysymOf(cap)]);
  keys.set(CODES.KEY_TAB, [keysymOf(Pk.Pk_Tab), ISO_LEFT_TAB]);
  keys.set(CODES.KEY_102ND, [Pk.Pk_less, Pk.Pk_greater, Pk.Pk_bar, Pk.Pk_brokenbar]);
  return keys;
}

let keys: Map<number, readonly number[]> | undefined;

/** The keysyms of a key on a US keyboard, by level; none for a key that Photon has no name for. */
export function usKeysyms(code: number): readonly number[] {
  keys ??= build();
  return keys.get(code) ?? [];
}
