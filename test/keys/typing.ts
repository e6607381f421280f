import { findCode, PRESS, RELEASE, REPEAT } from "../../devices/codes";
import { chordMatches } from "../../src/keys/chord";
import { parseHotkey } from "../../src/keys/hotkey-text";
import { PkIsKeyDown } from "../../src/keys/key-event";
import { Keyboard } from "../../src/keys/keyboard";
import type { Keystroke } from "../../src/keys/keystroke";
import { type LayoutSpec, loadKeymap } from "../../src/keys/layout";
import { Seat } from "../../src/keys/seat";

const VALUES: Record<string, number[]> = { "+": [PRESS], "-": [RELEASE], "=": [REPEAT], "": [PRESS, RELEASE] };

export function codeOf(name: string): number {
  const found = findCode(`KEY_${name}`) ?? findCode(name);
  if (!found) throw new Error(`No key is called ${name}`);
  return found.code;
}

export const keyboardOf = (layout: LayoutSpec, seat = new Seat()) => new Keyboard(loadKeymap(layout), seat);

/** Plays a script, where `+K` is a press, `-K` a release, `=K` a repeat and `K` a tap. */
export function play(on: LayoutSpec | Keyboard, script: string): Keystroke[] {
  const keyboard = on instanceof Keyboard ? on : keyboardOf(on);
  return script.split(" ").flatMap((word) => {
    const [, sign = "", name = ""] = /^([-+=]?)(.*)$/.exec(word) ?? [];
    return (VALUES[sign] ?? []).map((value) => keyboard.translate(codeOf(name), value));
  });
}

/** The text that a script types. */
export function type(on: LayoutSpec | Keyboard, script: string): string {
  return play(on, script)
    .map((stroke) => stroke.text ?? "")
    .join("");
}

/** The script's last keystroke. */
export function last(on: LayoutSpec | Keyboard, script: string): Keystroke {
  const stroke = play(on, script).at(-1);
  if (!stroke) throw new Error("The script is empty");
  return stroke;
}

/** Whether any press of the script matches the hotkey text. */
export function fires(hotkey: string, layout: LayoutSpec, script: string): boolean {
  const presses = play(layout, script).filter((stroke) => PkIsKeyDown(stroke.flags));
  return parseHotkey(hotkey).every((chord) => presses.some((stroke) => chordMatches(chord, stroke)));
}
