/** What one press, repeat or release means under a layout. Immutable, and shared by all events that mean the same. */
export interface Keystroke {
  /** The Linux key code. */
  readonly code: number;
  /** `Pk_KF_` flags. */
  readonly flags: number;
  /** `Pk_KM_` modifiers and locks, after this event. */
  readonly mods: number;
  readonly cap: number;
  /** 0 unless `Pk_KF_Sym_Valid` is set. */
  readonly sym: number;
  /** What the key types, or null. */
  readonly text: string | null;
  /** The symbol that hotkeys match: the one that the key gives without Ctrl and Alt, or 0. */
  readonly plainSym: number;
  /** The held Shift, AltGr and Shl3 bits that served to produce `plainSym`. */
  readonly servedMods: number;
  /** The modifier bits that this key itself holds down. */
  readonly ownMods: number;
  /** On a non-Latin layout, the letter that this key has on a US keyboard; otherwise 0. */
  readonly latinCap: number;
}
