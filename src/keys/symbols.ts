import { KEY_COUNT } from "../../devices/codes";
import { Pk_Return, Pk_Tab } from "./key-names";

/** A key with no Photon name has this plus its Linux code as its cap and symbol. */
export const UNNAMED_KEYS = 0xe000;

/** Added, as X11 does, to a private-use character whose code point would otherwise read as a key. */
const UNICODE_MARK = 0x1000000;
const LAST_CODE_POINT = 0x10ffff;

export const isUnnamedKey = (symbol: number): boolean => symbol >= UNNAMED_KEYS && symbol < UNNAMED_KEYS + KEY_COUNT;

const isKey = (symbol: number) => symbol >> 8 === 0xf0 || isUnnamedKey(symbol);

export function symbolOfCharacter(character: string): number {
  const codePoint = character.codePointAt(0) ?? 0;
  return isKey(codePoint) ? UNICODE_MARK + codePoint : codePoint;
}

/** The character that a cap or symbol stands for, or null if it stands for a key. */
export function characterOf(symbol: number): string | null {
  if (!Number.isInteger(symbol) || symbol <= 0 || isKey(symbol)) return null;
  const codePoint = symbol >= UNICODE_MARK ? symbol - UNICODE_MARK : symbol;
  const isSurrogate = codePoint >= 0xd800 && codePoint <= 0xdfff;
  return codePoint > LAST_CODE_POINT || isSurrogate ? null : String.fromCodePoint(codePoint);
}

/** What a symbol types. */
export function textOf(symbol: number): string | null {
  if (symbol === Pk_Return) return "\r";
  return symbol === Pk_Tab ? "\t" : characterOf(symbol);
}

export function isLetter(symbol: number): boolean {
  // ASCII apart, since compiling a Unicode class would delay the first key.
  if (symbol < 0x80) return (symbol | 0x20) >= 0x61 && (symbol | 0x20) <= 0x7a;
  return /\p{L}/u.test(characterOf(symbol) ?? "");
}

export function isLatinLetter(symbol: number): boolean {
  return symbol < 0x80 ? isLetter(symbol) : /\p{Script=Latin}/u.test(characterOf(symbol) ?? "");
}

/** A letter's lower case; any other symbol as it is. */
export function lowerCase(symbol: number): number {
  const character = isLetter(symbol) ? characterOf(symbol) : null;
  return character === null ? symbol : symbolOfCharacter(character.toLowerCase());
}
