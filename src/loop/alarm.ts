import { monotonicNow } from "../../ffi/monotonic";

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** The loop's one Bun timer. It ends a sleep when a clock's timer is due, and keeps the process alive meanwhile. */
export class Alarm {
  readonly #ring: () => void;
  #timeout: ReturnType<typeof setTimeout> | undefined;
  #due = Infinity;

  constructor(ring: () => void) {
    this.#ring = ring;
  }

  /** `due` is monotonic time, or Infinity. */
  set(due: number): void {
    if (this.#timeout && (due === this.#due || Math.abs(due - this.#due) < 0.01)) return;
    this.clear();
    this.#due = due;
    const delay = Math.min(Math.max(1, Math.ceil(due - monotonicNow())), LONGEST_TIMEOUT_MS);
    this.#timeout = setTimeout(() => {
      this.#timeout = undefined;
      this.#ring();
    }, delay);
  }

  clear(): void {
    clearTimeout(this.#timeout);
    this.#timeout = undefined;
  }
}
