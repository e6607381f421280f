import { KEY_COUNT, PRESS, RELEASE, REPEAT } from "../../devices/codes";
import { isModifierKey } from "../../devices/modifier-keys";
import { Ph_FAKE_EVENT, Ph_NOT_HOTKEY } from "../app/constants";
import type { Device } from "../app/device";
import { isChosen } from "../app/device-match";
import { infoEvent } from "../app/events";
import { chordMatches } from "../keys/chord";
import { Keyboard } from "../keys/keyboard";
import type { Keystroke } from "../keys/keystroke";
import { AutoRepeat } from "../kiosk/auto-repeat";
import { Debouncer } from "../kiosk/debounce";
import { ScanFramer } from "../kiosk/scan-framer";
import type { Clock } from "../loop/clock";
import type { Bridge } from "./bridge";
import type { ForwardingSource } from "./forwarder";
import { type LitSeat, LOCK_MODS, type SeatMember } from "./seats";
import type { Treatment } from "./treatment";

/** The device that the keys come from. */
export interface KeySource extends SeatMember, ForwardingSource {
  readonly device: Device;
  readonly clock: Clock;
  readonly litLeds: ReadonlySet<number>;
  readonly hasOwnRepeat: boolean;
  readonly isForwarding: boolean;
  onEmergency(): void;
}

/** One device's keys, from code to event and on to scans and forwarding. Every press gets exactly one release. */
export class KeyPath {
  readonly seat: LitSeat;
  readonly #bridge: Bridge;
  readonly #source: KeySource;
  readonly #keyboard: Keyboard;
  readonly #isDown = new Uint8Array(KEY_COUNT);
  readonly #framer: ScanFramer | undefined;
  /** The flags that all its events carry. */
  readonly #flags: number;
  #treatment: Treatment;
  #debouncer: Debouncer | undefined;
  #repeater: AutoRepeat | undefined;
  #isClosed = false;

  constructor(bridge: Bridge, source: KeySource, treatment: Treatment) {
    this.#bridge = bridge;
    this.#source = source;
    this.#treatment = treatment;
    this.seat = bridge.seats.get(treatment.seat);
    this.seat.join(source, source.litLeds);
    this.#keyboard = new Keyboard(treatment.keymap, this.seat.seat);
    this.#flags = treatment.framing ? Ph_NOT_HOTKEY : 0;
    this.#framer =
      treatment.framing &&
      new ScanFramer(treatment.framing, source.clock, (outcome, time) =>
        bridge.dispatcher.dispatch(infoEvent(outcome, time, source.device)),
      );
    this.#setUpTiming();
  }

  /** Whether `adopt` can take it. A change of seat or role needs a new path. */
  canAdopt({ seat, framing }: Treatment): boolean {
    return seat === this.#treatment.seat && !framing === !this.#framer;
  }

  /** Keys that are held stay held, and a scan under way goes on. */
  adopt(treatment: Treatment): void {
    const previous = this.#treatment;
    this.#treatment = treatment;
    if (treatment.keymap !== previous.keymap) this.#keyboard.setKeymap(treatment.keymap);
    if (!Bun.deepEquals(treatment.locks, previous.locks)) this.seat.setLocks(treatment.locks);
    if (this.#framer && treatment.framing) this.#framer.framing = treatment.framing;
    if (treatment.debounce !== previous.debounce || !Bun.deepEquals(treatment.repeat, previous.repeat))
      this.#setUpTiming();
  }

  key(code: number, value: number, time: number, flags: number): void {
    if (this.#debouncer && !flags) {
      this.#debouncer.key(code, value, time);
      return;
    }
    this.#debouncer?.forget(code);
    this.#emit(code, value, time, flags);
  }

  /** Events were lost, up to `time`. */
  lose(time: number): void {
    this.#keyboard.cancelCompose();
    this.#framer?.lose(time);
  }

  close(time: number): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#debouncer?.cancel();
    const held = [...this.#isDown.keys()].filter((code) => this.#isDown[code]);
    for (const code of held.sort((a, b) => Number(isModifierKey(a)) - Number(isModifierKey(b)))) {
      this.#emit(code, RELEASE, time, Ph_FAKE_EVENT);
    }
    this.#repeater?.cancel();
    this.#framer?.close(time);
    this.#keyboard.dispose();
    this.#bridge.seats.leave(this.seat, this.#source);
  }

  #setUpTiming(): void {
    const { debounce, repeat } = this.#treatment;
    const { clock, hasOwnRepeat } = this.#source;
    this.#debouncer?.flush();
    this.#repeater?.cancel();
    this.#debouncer = debounce
      ? new Debouncer(debounce, clock, (code, value, time) => this.#emit(code, value, time, 0))
      : undefined;
    this.#repeater =
      repeat && !hasOwnRepeat
        ? new AutoRepeat(repeat, clock, (code, time) => this.#emit(code, REPEAT, time, 0))
        : undefined;
  }

  #emit(code: number, value: number, time: number, flags: number): void {
    if (this.#isDown[code] === (value === PRESS ? 1 : 0)) return;
    this.#isDown[code] = value === RELEASE ? 0 : 1;
    const source = this.#source;
    const stroke = this.#keyboard.translate(code, value);
    if ((stroke.mods & LOCK_MODS) !== this.seat.shownLocks) this.seat.showLocks();
    this.#repeater?.key(code, value, time);
    if (this.#treatment.lockdown.emergency && value === PRESS && !flags && this.#isEmergency(stroke))
      source.onEmergency();

    const { dispatcher, cursor } = this.#bridge;
    const isConsumed = dispatcher.dispatchKey(stroke, cursor.state, time, source.device, flags | this.#flags);
    if (this.#framer && !flags && !this.#isClosed) this.#framer.key(stroke, time);
    if (source.isForwarding) this.#forward(stroke, value, isConsumed, flags);
  }

  #forward(stroke: Keystroke, value: number, isConsumed: boolean, flags: number): void {
    const { forwarder } = this.#bridge;
    // A callback may have served the release meanwhile.
    if (!this.#isDown[stroke.code]) forwarder.release(this.#source, stroke.code);
    // No hotkey has had its chance at a made-up press, which may be one that is meant to be kept from others.
    else if (isConsumed || (flags && stroke.ownMods === 0)) return;
    else if (value === PRESS) forwarder.press(this.#source, stroke);
    else if (value === REPEAT) forwarder.repeat(this.#source, stroke);
  }

  #isEmergency(stroke: Keystroke): boolean {
    const { emergency } = this.#treatment.lockdown;
    if (!emergency || !chordMatches(emergency.keys, stroke)) return false;
    return emergency.device === undefined ? !this.#framer : isChosen(emergency.device, this.#source.device);
  }
}
