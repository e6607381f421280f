import { PRESS, RELEASE, REPEAT } from "../../devices/codes";
import {
  Pk_KF_Cap_Valid,
  Pk_KF_Compose,
  Pk_KF_Key_Down,
  Pk_KF_Key_Repeat,
  Pk_KF_Scan_Valid,
  Pk_KF_Sym_Valid,
} from "./constants";
import type { KeyAction } from "./keymap-source";
import type { Keystroke } from "./keystroke";
import { photonMods } from "./modifiers";
import { symbolOfCharacter } from "./symbols";

/** How a key takes part in compose sequences. */
export type ComposeRole = "starts" | "continues" | "cancels" | "none";

/** What a key is under one group and one set of XKB modifiers. */
export interface KeyFacts extends Pick<Keystroke, "code" | "cap" | "latinCap" | "sym" | "text" | "plainSym"> {
  /** The level modifiers that changed the symbol, whether held, latched or locked. */
  readonly servedMods: number;
  /** X11's keysym, for the Compose table. */
  readonly keysym: number;
  readonly composeRole: ComposeRole;
  readonly action: KeyAction;
  readonly togglesScrollLock: boolean;
}

const MOST_STROKES = 24;
const MOST_COMPOSITIONS = 32;

/** A key's facts, with the keystrokes that have been made from them. */
export class Meaning {
  readonly facts: KeyFacts;
  /** The XKB modifiers that the key holds down. */
  readonly holds: number;
  /** Whether the key changes nothing but the held modifiers. */
  readonly simple: boolean;
  #press: Keystroke | undefined;
  #release: Keystroke | undefined;
  #strokes: Map<number, Keystroke> | undefined;
  #compositions: Map<string | null, Meaning> | undefined;

  constructor(facts: KeyFacts) {
    this.facts = facts;
    this.holds = facts.action.holds;
    this.simple = !facts.action.stateful && !facts.togglesScrollLock && facts.composeRole !== "starts";
  }

  /** The press, where `mods` are the `Pk_KM_` bits after it. */
  press(mods: number): Keystroke {
    if (this.#press?.mods !== mods) this.#press = this.#stroke(PRESS, mods);
    return this.#press;
  }

  release(mods: number): Keystroke {
    if (this.#release?.mods !== mods) this.#release = this.#stroke(RELEASE, mods);
    return this.#release;
  }

  repeat(mods: number): Keystroke {
    return this.#stroke(REPEAT, mods);
  }

  /** The same key as it completes a compose sequence with `text`, or, for null, in the middle of one. */
  composing(text: string | null): Meaning {
    this.#compositions ??= new Map();
    const known = this.#compositions.get(text);
    if (known) return known;
    const sym = symbolOfCharacter(text ?? "");
    // A result of several characters is not its first character, so no hotkey for that one may take it.
    const plainSym = [...(text ?? "")].length === 1 ? sym : 0;
    const composeRole = text === null ? "starts" : "continues";
    const meaning = new Meaning({ ...this.facts, sym, text, plainSym, composeRole });
    if (this.#compositions.size >= MOST_COMPOSITIONS) this.#compositions.clear();
    this.#compositions.set(text, meaning);
    return meaning;
  }

  #stroke(value: number, mods: number): Keystroke {
    this.#strokes ??= new Map();
    const key = (mods << 2) | value;
    let stroke = this.#strokes.get(key);
    if (!stroke) {
      if (this.#strokes.size >= MOST_STROKES) this.#strokes.clear();
      stroke = makeStroke(this.facts, value, mods);
      this.#strokes.set(key, stroke);
    }
    return stroke;
  }
}

function makeStroke(facts: KeyFacts, value: number, mods: number): Keystroke {
  const down = value !== RELEASE;
  let flags = Pk_KF_Scan_Valid | Pk_KF_Cap_Valid;
  if (down) flags |= Pk_KF_Key_Down;
  if (value === REPEAT) flags |= Pk_KF_Key_Repeat;
  if (down && facts.sym !== 0) flags |= Pk_KF_Sym_Valid;
  if (down && facts.composeRole === "starts") flags |= Pk_KF_Compose;
  return {
    code: facts.code,
    flags,
    mods,
    cap: facts.cap,
    sym: down ? facts.sym : 0,
    text: down ? facts.text : null,
    plainSym: facts.plainSym,
    servedMods: facts.servedMods & mods,
    ownMods: photonMods(facts.action.holds),
    latinCap: facts.latinCap,
  };
}
