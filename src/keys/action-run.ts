import { isImaginaryKey } from "./key-facts";
import type { Keymap } from "./keymap";
import type { ActionMachine } from "./keymap-source";
import type { KeyFacts } from "./meaning";
import type { GroupLock, Seat } from "./seat";

/**
 * Follows one keyboard from the press of a latch, lock or layout key until that key is up and no latch waits.
 * What happens in between depends on the order of all keys, so each one goes through XKB's own state machine.
 */
export class ActionRun {
  readonly #machine: ActionMachine;
  readonly #groups: number;
  readonly #seat: Seat;
  readonly #groupLock: GroupLock;
  /** The held keys whose release the machine has to see. */
  readonly #awaited = new Set<number>();
  #latched = 0;
  #heldGroup = 0;
  #latchedGroup = 0;
  /** XKB ends a lock at its key's release, and Photon at the press. These are the locks in between. */
  #unlocking = 0;

  constructor(keymap: Keymap, seat: Seat) {
    this.#machine = keymap.source.newMachine();
    this.#groups = keymap.source.groups;
    this.#seat = seat;
    this.#groupLock = seat.groupLock(keymap);
  }

  /** The XKB modifiers that apply to the next key. */
  get xkbMods(): number {
    return this.#seat.held | this.#seat.locked | this.#latched;
  }

  get group(): number {
    return this.#wrap(this.#groupLock.group + this.#heldGroup + this.#latchedGroup);
  }

  get finished(): boolean {
    return this.#awaited.size === 0 && this.#latched === 0 && this.#latchedGroup === 0;
  }

  /** Gives the XKB modifiers that the key now holds. */
  press({ code, action }: KeyFacts): number {
    if (action.stateful || action.holds & (this.#seat.locked | this.#unlocking)) this.#awaited.add(code);
    this.#unlocking |= action.locks & this.#seat.locked;
    return this.#step(code, true, 0) & action.holds;
  }

  release({ code, action }: KeyFacts): void {
    this.#awaited.delete(code);
    this.#step(code, false, action.locks);
  }

  dispose(): void {
    this.#machine.dispose();
  }

  #step(code: number, down: boolean, releasedLocks: number): number {
    if (isImaginaryKey(code)) return 0;
    // Another keyboard may have changed the seat since the last step.
    const before = {
      held: this.#seat.held,
      latched: this.#latched,
      locked: this.#seat.locked | this.#unlocking,
      heldGroup: this.#heldGroup,
      latchedGroup: this.#latchedGroup,
      lockedGroup: this.#groupLock.group,
    };
    const after = this.#machine.step(before, code, down);
    this.#latched = after.latched;
    this.#heldGroup = after.heldGroup;
    this.#latchedGroup = after.latchedGroup;
    this.#groupLock.group = this.#wrap(after.lockedGroup);
    this.#unlocking &= after.locked & ~releasedLocks;
    this.#seat.lock(after.locked & ~this.#unlocking);
    return after.held;
  }

  #wrap(group: number): number {
    return ((group % this.#groups) + this.#groups) % this.#groups;
  }
}
