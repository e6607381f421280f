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
  declare type: number;
  declare subtype: number;
  declare processing_flags: number;
  declare timestamp: number;
  declare device: Device | null;
  readonly #stroke: Keystroke;
  readonly #pointer: PointerState;
  #data: PhKeyEvent_t | undefined;

  constructor(stroke: Keystroke, pointer: PointerState, timestamp: number, device: Device | null, flags: number) {
    this.type = Ph_EV_KEY;
    this.subtype = 0;
    this.processing_flags = flags;
    this.timestamp = timestamp;
    this.device = device;
    this.#stroke = stroke;
    this.#pointer = pointer;
  }

  /** The event itself, or its equal if the application built it. */
  static from(event: PhEvent_t): StrokeEvent {
    if (event instanceof StrokeEvent) return event;
    const key = event.data as PhKeyEvent_t;
    const pointer = { pos: key.pos, buttons: key.button_state };
    const equal = new StrokeEvent(strokeOf(key), pointer, event.timestamp, event.device, event.processing_flags);
    equal.#data = key;
    return equal;
  }

  /** The same key as a new event, at a later time. */
  at(timestamp: number): StrokeEvent {
    return new StrokeEvent(this.stroke, this.#pointer, timestamp, this.device, 0);
  }

  /** Follows any change that a filter has made to the data. */
  get stroke(): Keystroke {
    return this.#data === undefined ? this.#stroke : strokeOf(this.#data);
  }

  get data(): PhKeyEvent_t {
    this.#data ??= keyEventOf(this.#stroke, this.#pointer.pos, this.#pointer.buttons);
    return this.#data;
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
