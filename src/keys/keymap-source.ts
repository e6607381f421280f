import type { Components } from "../../ffi/xkb-keymap";

/** What pressing a key does to the keyboard's state. Masks are of XKB modifiers. */
export interface KeyAction {
  /** The modifiers that are held while the key is down. */
  readonly holds: number;
  /** The modifiers whose lock it toggles. */
  readonly locks: number;
  /** Whether it latches, locks or changes the group, so that an `ActionMachine` has to follow it. */
  readonly stateful: boolean;
}

export const NO_ACTION: KeyAction = { holds: 0, locks: 0, stateful: false };

/** Runs XKB's actions, and remembers those that are under way. */
export interface ActionMachine {
  step(before: Components, code: number, down: boolean): Components;
  dispose(): void;
}

/** A layout in XKB's terms, from libxkbcommon or built in. It may be slow: `Keymap` keeps the answers. */
export interface KeymapSource {
  /** How many layouts there are to switch between. */
  readonly groups: number;
  keysym(code: number, xkbMods: number, group: number): number;
  /** The keysym's character, or 0. */
  codePoint(keysym: number): number;
  action(code: number, xkbMods: number, group: number): KeyAction;
  newMachine(): ActionMachine;
}
