import * as Pk from "./key-names";
import { symbolOfCharacter } from "./symbols";

/** X11's keysym for one of Photon's 0xF0nn keys. */
export const keysymOf = (key: number): number => key | 0xff00;

export const ISO_LEFT_TAB = 0xfe20;
const BRAILLE_DOTS = { first: 0xfff1, last: 0xfffa };

/** The keysyms of the keypad without Num Lock, which Photon lacks: each one's cap, and its symbol. */
export const KEYPAD_CURSORS: ReadonlyMap<number, { readonly cap: number; readonly sym: number }> = new Map([
  [0xff95, { cap: Pk.Pk_KP_7, sym: Pk.Pk_Home }],
  [0xff96, { cap: Pk.Pk_KP_4, sym: Pk.Pk_Left }],
  [0xff97, { cap: Pk.Pk_KP_8, sym: Pk.Pk_Up }],
  [0xff98, { cap: Pk.Pk_KP_6, sym: Pk.Pk_Right }],
  [0xff99, { cap: Pk.Pk_KP_2, sym: Pk.Pk_Down }],
  [0xff9a, { cap: Pk.Pk_KP_9, sym: Pk.Pk_Prior }],
  [0xff9b, { cap: Pk.Pk_KP_3, sym: Pk.Pk_Next }],
  [0xff9c, { cap: Pk.Pk_KP_1, sym: Pk.Pk_End }],
  [0xff9d, { cap: Pk.Pk_KP_5, sym: Pk.Pk_Begin }],
  [0xff9e, { cap: Pk.Pk_KP_0, sym: Pk.Pk_Insert }],
  [0xff9f, { cap: Pk.Pk_KP_Decimal, sym: Pk.Pk_Delete }],
]);

// Each string holds the accents of consecutive dead keysyms. Where Unicode has no spacing form, the combining one serves.
const DEAD_KEY_RUNS = [
  [0xfe50, "`´^~¯˘˙¨˚˝ˇ¸˛ͺ゛゜\u0323\u0309\u031b/\u1fbf\u1ffe\u02f5˳ˍꞈ˷\u032e\u0324\u0311,¤"],
  [0xfe80, "aAeEiIoOuUəƏµء"],
  [0xfe90, "_ˈˌ\u0338"],
] as const;

/** The accent of a dead keysym; 0 for any other. */
export function spacingAccent(keysym: number): number {
  for (const [first, accents] of DEAD_KEY_RUNS) {
    if (keysym >= first && keysym < first + accents.length) return accents.charCodeAt(keysym - first);
  }
  return 0;
}

export const startsCompose = (keysym: number): boolean =>
  spacingAccent(keysym) !== 0 || keysym === keysymOf(Pk.Pk_Multi_key);

/** Shift, lock, latch and layout keys, which may be pressed in the middle of a compose sequence. */
export function isModifierKeysym(keysym: number): boolean {
  const isIsoModifier = keysym >= 0xfe01 && keysym <= 0xfe13;
  const isClassic = keysym >= keysymOf(Pk.Pk_Shift_L) && keysym <= keysymOf(Pk.Pk_Hyper_R);
  return isIsoModifier || isClassic || keysym === keysymOf(Pk.Pk_Mode_switch) || keysym === keysymOf(Pk.Pk_Num_Lock);
}

/** Photon's name for a keysym, given its character if it has one; 0 where Photon has none. */
export function nameOfKeysym(keysym: number, codePoint: number): number {
  if (keysym === ISO_LEFT_TAB) return Pk.Pk_KP_Tab;
  if (keysym === keysymOf(Pk.Pk_Super_L)) return Pk.Pk_Hyper_L;
  if (keysym === keysymOf(Pk.Pk_Super_R)) return Pk.Pk_Hyper_R;
  if (keysym >= BRAILLE_DOTS.first && keysym <= BRAILLE_DOTS.last) return 0;
  if (keysym >> 8 === 0xff) return KEYPAD_CURSORS.get(keysym)?.sym ?? keysym & 0xf0ff;
  // A few layouts hold control characters by mistake.
  return codePoint < 0x20 || codePoint === 0x7f ? 0 : symbolOfCharacter(String.fromCodePoint(codePoint));
}

/** The symbol for a named key: the keypad's keys give the ordinary characters and Return. */
export function symbolOfName(name: number): number {
  if (name === Pk.Pk_KP_Enter) return Pk.Pk_Return;
  if (name === Pk.Pk_KP_Space) return Pk.Pk_space;
  // X11 numbered these so that their low seven bits are the ASCII character.
  return (name >= Pk.Pk_KP_Multiply && name <= Pk.Pk_KP_9) || name === Pk.Pk_KP_Equal ? name & 0x7f : name;
}
