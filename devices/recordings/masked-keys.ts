import { CODES, EV_KEY, PRESS } from "../codes";
import type { InputRecord } from "../input-record";
import type { Report } from "./report";

const FIX = "record again with libinput record --show-keycodes";

// The keys of the main block that every version of libinput masks.
const NEVER_MASKED: readonly number[] = [CODES.KEY_TAB, CODES.KEY_ENTER, CODES.KEY_LEFTCTRL];
const isMaskable = (code: number) => code >= CODES.KEY_1 && code <= CODES.KEY_SPACE && !NEVER_MASKED.includes(code);

/** Warns, once for a file, that libinput has written KEY_A in the place of the keys that were typed. */
export class MaskedKeys {
  readonly #report: Report;
  #warned = false;
  #pressesOfA = 0;
  #firstLine = 0;
  #sawOtherKey = false;

  constructor(report: Report) {
    this.#report = report;
  }

  see({ type, code, value }: InputRecord, comment: string): void {
    if (type !== EV_KEY || this.#warned) return;
    if (code !== CODES.KEY_A) {
      this.#sawOtherKey ||= isMaskable(code);
    } else if (comment.includes("obfuscated")) {
      this.#warned = true;
      this.#report.warn(`libinput has masked the typed keys as KEY_A; ${FIX}`);
    } else if (value === PRESS && this.#pressesOfA++ === 0) {
      this.#firstLine = this.#report.line;
    }
  }

  /** Where the comments are lost, masking shows only in that no other key is ever typed. */
  finish(): void {
    if (this.#warned || this.#sawOtherKey || this.#pressesOfA < 2) return;
    this.#report.warn(`every typed key is KEY_A, so libinput may have masked them; if so, ${FIX}`, this.#firstLine);
  }
}
