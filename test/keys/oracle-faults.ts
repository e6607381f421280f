import { keysymName, type Oracle } from "./oracle";

const MODIFIERS = ["Shift", "Mod3", "Mod5"];

/**
 * Spots the presses after which libxkbcommon 1.5 loses count of held keys, and is no oracle any more.
 * "where libxkbcommon loses count" in seat.test.ts has an example of each.
 */
export class FaultWatch {
  readonly #latchKeys = new Set<number>();
  #lockingKey: number | undefined;
  #groupKey: number | undefined;

  /** To be called before the oracle gets the press. */
  pressMisleads(oracle: Oracle, code: number): boolean {
    const name = keysymName(oracle.keysym(code));
    if (name === "Mode_switch") {
      this.#groupKey ??= code;
      return this.#groupKey !== code;
    }
    if (!/^ISO_Level|_[LR]$/.test(name)) return false;
    if (this.#lockingKey !== undefined) return true;
    const waiting = MODIFIERS.some((modifier) => oracle.is("latched", modifier));
    if (!name.endsWith("_Latch")) return waiting && this.#latchKeys.has(code);
    this.#latchKeys.add(code);
    if (waiting) this.#lockingKey = code;
    return waiting && MODIFIERS.some((modifier) => oracle.is("held", modifier));
  }

  release(code: number): void {
    if (this.#lockingKey === code) this.#lockingKey = undefined;
    if (this.#groupKey === code) this.#groupKey = undefined;
  }
}
