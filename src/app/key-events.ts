import { codeName, EV_KEY } from "../../devices/codes";
import { Pk_KF_Key_Down, Pk_KF_Key_Repeat, Pk_KF_Sym_Valid } from "../keys/constants";
import { keyEventOf, type PhKeyEvent_t, strokeOf } from "../keys/key-event";
import type { Keystroke } from "../keys/keystroke";
import { Ph_EV_KEY, Ph_FAKE_EVENT } from "./constants";
import type { Device } from "./device";
import type { PhEvent_t, PhPoint_t } from "./events";

/** A `Ph_EV_KEY` event, with its key at hand in everyday form. */
export interface KeyEvent extends PhEvent_t<PhKeyEvent_t> {
  readonly action: "press" | "repeat" | "release";
  /** The kernel's name for the key's position, such as `KEY_A`. */
  readonly code: string;
  readonly cap: number;
  readonly sym: number | null;
  /** `Pk_KM_` modifiers and locks. */
  readonly mods: number;
  /** What the key types. */
  readonly text: string | null;
  /** True if the event was made up, to balance one that was lost. */
  readonly synthetic: boolean;
}

/** Where the pointer was, and which buttons were held. Immutable. */
export interface PointerState {
  readonly pos: PhPoint_t;
  readonly buttons: number;
}

/** One is made for every key, so it leaves all that it can until somebody asks. */
export class StrokeEvent implements KeyEvent {
  type = Ph_EV_KEY;
  subtype = 0;
  declare processing_flags: number;
  declare timestamp: number;
  declare device: Device | null;
  readonly #stroke: Keystroke;
  /** The pointer's state, until the key's data has been made from it. */
  #detail: PointerState | PhKeyEvent_t;

  constructor(
    stroke: Keystroke,
    detail: PointerState | PhKeyEvent_t,
    timestamp: number,
    device: Device | null,
    flags: number,
  ) {
    this.processing_flags = flags;
    this.timestamp = timestamp;
    this.device = device;
    this.#stroke = stroke;
    this.#detail = detail;
  }

  /** The event itself, or its equal if the application built it. */
  static from(event: PhEvent_t): StrokeEvent {
    if (event instanceof StrokeEvent) return event;
    const key = event.data as PhKeyEvent_t;
    return new StrokeEvent(strokeOf(key), key, event.timestamp, event.device, event.processing_flags);
  }

  /** Follows any change that a filter has made to the data. */
  get stroke(): Keystroke {
    return "buttons" in this.#detail ? this.#stroke : strokeOf(this.#detail);
  }

  get data(): PhKeyEvent_t {
    if ("buttons" in this.#detail) this.#detail = keyEventOf(this.#stroke, this.#detail.pos, this.#detail.buttons);
    return this.#detail;
  }

  get action(): KeyEvent["action"] {
    const { flags } = this.stroke;
    if (flags & Pk_KF_Key_Repeat) return "repeat";
    return flags & Pk_KF_Key_Down ? "press" : "release";
  }

  get code(): string {
    return codeName(EV_KEY, this.stroke.code);
  }

  get cap(): number {
    return this.stroke.cap;
  }

  get sym(): number | null {
    return this.stroke.flags & Pk_KF_Sym_Valid ? this.stroke.sym : null;
  }

  get mods(): number {
    return this.stroke.mods;
  }

  get text(): string | null {
    return this.stroke.text;
  }

  get synthetic(): boolean {
    return (this.processing_flags & Ph_FAKE_EVENT) !== 0;
  }

  toJSON() {
    const { action, code, cap, sym, mods, text, synthetic } = this;
    return { ...this, action, code, cap, sym, mods, text, synthetic };
  }

  [Symbol.for("nodejs.util.inspect.custom")]() {
    return { ...this.toJSON(), device: this.device?.name };
  }
}
