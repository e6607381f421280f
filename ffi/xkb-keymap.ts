import { cString } from "./libc";
import type { Handle, Xkb } from "./xkb";

/** XKB numbers its keys from 8. */
const KEYCODE_OFFSET = 8;
const REAL_MODS = 0xff;

const [MODS_DEPRESSED, MODS_LATCHED, MODS_LOCKED] = [0x01, 0x02, 0x04];
const [LAYOUT_DEPRESSED, LAYOUT_LATCHED, LAYOUT_LOCKED] = [0x10, 0x20, 0x40];

/** What selects a keymap. Layouts, variants and options are each separated by commas. */
export interface RuleNames {
  readonly model: string;
  readonly layout: string;
  readonly variant: string;
  readonly options: string;
}

/** The visible state of a keyboard: masks of XKB's eight real modifiers, and three numbers that add up to the group. */
export interface Components {
  readonly held: number;
  readonly latched: number;
  readonly locked: number;
  readonly heldGroup: number;
  readonly latchedGroup: number;
  readonly lockedGroup: number;
}

/** An `xkb_state`, which takes Linux key codes. */
export class XkbState {
  readonly #calls: Xkb["calls"];
  #pointer: Handle | null;

  constructor(calls: Xkb["calls"], keymap: Handle) {
    this.#calls = calls;
    this.#pointer = calls.xkb_state_new(keymap);
  }

  get #state(): Handle {
    if (!this.#pointer) throw new Error("This XKB state is disposed, or could not be allocated");
    return this.#pointer;
  }

  read(): Components {
    const { xkb_state_serialize_mods: mods, xkb_state_serialize_layout: group } = this.#calls;
    const state = this.#state;
    return {
      held: mods(state, MODS_DEPRESSED) & REAL_MODS,
      latched: mods(state, MODS_LATCHED) & REAL_MODS,
      locked: mods(state, MODS_LOCKED) & REAL_MODS,
      heldGroup: group(state, LAYOUT_DEPRESSED),
      latchedGroup: group(state, LAYOUT_LATCHED),
      lockedGroup: group(state, LAYOUT_LOCKED),
    };
  }

  write({ held, latched, locked, heldGroup, latchedGroup, lockedGroup }: Components): void {
    this.#calls.xkb_state_update_mask(this.#state, held, latched, locked, heldGroup, latchedGroup, lockedGroup);
  }

  /** Sets the components, then presses or releases a key, and gives the components that follow. */
  step(before: Components, code: number, down: boolean): Components {
    this.write(before);
    this.#calls.xkb_state_update_key(this.#state, code + KEYCODE_OFFSET, Number(down));
    return this.read();
  }

  keysym(code: number): number {
    return this.#calls.xkb_state_key_get_one_sym(this.#state, code + KEYCODE_OFFSET);
  }

  dispose(): void {
    if (this.#pointer) this.#calls.xkb_state_unref(this.#pointer);
    this.#pointer = null;
  }
}

/** A compiled keymap. It lasts as long as the process. */
export interface XkbKeymap {
  readonly groups: number;
  newState(): XkbState;
  /** The keysym's character, or 0. */
  codePoint(keysym: number): number;
}

/** Null where libxkbcommon cannot compile a keymap from these names. */
export function compileKeymap({ calls, context }: Xkb, names: RuleNames): XkbKeymap | null {
  // The struct holds pointers, so its strings live in C's heap, where they cannot move.
  const members = ["evdev", names.model, names.layout, names.variant, names.options];
  const strings = members.map((member) => calls.strdup(cString(member)));
  const struct = BigUint64Array.from(strings, (pointer) => BigInt(pointer ?? 0));
  const keymap = calls.xkb_keymap_new_from_names(context, struct, 0);
  for (const pointer of strings) calls.free(pointer);
  if (!keymap) return null;
  return {
    groups: Math.max(1, calls.xkb_keymap_num_layouts(keymap)),
    newState: () => new XkbState(calls, keymap),
    codePoint: (keysym) => calls.xkb_keysym_to_utf32(keysym),
  };
}
