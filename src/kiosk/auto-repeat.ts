import { PRESS, RELEASE } from "../../devices/codes";
import type { Clock, Timer } from "../loop/clock";

/** In milliseconds. */
export interface RepeatRate {
  readonly delay: number;
  readonly interval: number;
}

/** Repeats the last key pressed, as the kernel does for the devices that ask it to. */
export class AutoRepeat {
  readonly #rate: RepeatRate;
  readonly #clock: Clock;
  readonly #repeat: (code: number, time: number) => void;
  #held: { code: number; timer: Timer } | undefined;

  constructor(rate: RepeatRate, clock: Clock, repeat: (code: number, time: number) => void) {
    this.#rate = rate;
    this.#clock = clock;
    this.#repeat = repeat;
  }

  key(code: number, value: number, time: number): void {
    if (value === PRESS) this.#schedule(code, time + this.#rate.delay);
    else if (value === RELEASE && code === this.#held?.code) this.cancel();
  }

  cancel(): void {
    this.#held?.timer.cancel();
    this.#held = undefined;
  }

  #schedule(code: number, due: number): void {
    this.cancel();
    const timer = this.#clock.at(due, () => {
      this.#schedule(code, due + this.#rate.interval);
      this.#repeat(code, due);
    });
    this.#held = { code, timer };
  }
}
