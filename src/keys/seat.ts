import { Pk_KM_Caps_Lock, Pk_KM_Num_Lock, Pk_KM_Scroll_Lock } from "./constants";
import type { Keymap } from "./keymap";
import { photonMods, XKB_CAPS_LOCK, XKB_NUM_LOCK } from "./modifiers";

/** Which of a keymap's layouts is switched on. */
export interface GroupLock {
  group: number;
}

export interface Locks {
  readonly caps_lock?: boolean | undefined;
  readonly num_lock?: boolean | undefined;
  readonly scroll_lock?: boolean | undefined;
}

/** The held modifiers and the locks that several keyboards share, even where their layouts differ. */
export class Seat {
  /** For each XKB modifier, how many keys hold it. */
  readonly #holders = new Int32Array(8);
  readonly #groupLocks = new WeakMap<Keymap, GroupLock>();
  #held = 0;
  #locked = 0;
  #scrollLock = false;
  #lockMods = 0;
  #mods = 0;

  /** The held `Pk_KM_` bits and the locks. */
  get mods(): number {
    return this.#mods;
  }

  /** Turns locks on or off. Those not named stay as they are. */
  setLocks(locks: Locks): void {
    const turn = (mask: number, bit: number, on?: boolean) => (on === undefined ? mask : on ? mask | bit : mask & ~bit);
    this.#scrollLock = locks.scroll_lock ?? this.#scrollLock;
    this.lock(turn(turn(this.#locked, XKB_CAPS_LOCK, locks.caps_lock), XKB_NUM_LOCK, locks.num_lock));
  }

  // The rest is for `Keyboard`, and in XKB's modifier bits.

  get held(): number {
    return this.#held;
  }

  get locked(): number {
    return this.#locked;
  }

  /** Counts one more key, or one fewer, as holding these modifiers. */
  hold(xkbMods: number, change: 1 | -1): void {
    for (let rest = xkbMods; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      const index = 31 - Math.clz32(bit);
      const holders = (this.#holders[index] ?? 0) + change;
      this.#holders[index] = holders;
      this.#held = holders > 0 ? this.#held | bit : this.#held & ~bit;
    }
    this.#mods = photonMods(this.#held) | this.#lockMods;
  }

  /** Replaces the locked modifiers. */
  lock(xkbMods: number): void {
    this.#locked = xkbMods;
    this.#lockMods =
      (photonMods(xkbMods) << 8) |
      (xkbMods & XKB_CAPS_LOCK ? Pk_KM_Caps_Lock : 0) |
      (xkbMods & XKB_NUM_LOCK ? Pk_KM_Num_Lock : 0) |
      (this.#scrollLock ? Pk_KM_Scroll_Lock : 0);
    this.#mods = photonMods(this.#held) | this.#lockMods;
  }

  toggleScrollLock(): void {
    this.setLocks({ scroll_lock: !this.#scrollLock });
  }

  /** Keyboards with one keymap switch layouts together, and one that is plugged in again finds its layout as it was. */
  groupLock(keymap: Keymap): GroupLock {
    const lock = this.#groupLocks.get(keymap) ?? { group: 0 };
    this.#groupLocks.set(keymap, lock);
    return lock;
  }
}
