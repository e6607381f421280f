import { isLatin, keyFacts } from "./key-facts";
import type { KeymapSource } from "./keymap-source";
import { Meaning } from "./meaning";

const MODIFIER_STATES = 256;

/** Several times what a person uses. Past it, the table starts again. */
const MOST_MEANINGS = 4096;

/** A layout, as a table of what each key means. Entries are filled in at their first use. */
export class Keymap {
  /** For display, such as `de(nodeadkeys)`. */
  readonly name: string;
  readonly source: KeymapSource;
  /** By group and modifiers, then by key code. */
  readonly #rows: (Array<Meaning | undefined> | undefined)[];
  readonly #latinGroups: boolean[] = [];
  #meanings = 0;

  constructor(name: string, source: KeymapSource) {
    this.name = name;
    this.source = source;
    this.#rows = Array.from({ length: source.groups * MODIFIER_STATES });
  }

  meaning(code: number, xkbMods: number, group: number): Meaning {
    return this.#rows[group * MODIFIER_STATES + xkbMods]?.[code] ?? this.#learn(code, xkbMods, group);
  }

  /** Whether the letters of a group are Latin ones. */
  isLatin(group: number): boolean {
    this.#latinGroups[group] ??= isLatin(this.source, group);
    return this.#latinGroups[group];
  }

  #learn(code: number, xkbMods: number, group: number): Meaning {
    if (++this.#meanings > MOST_MEANINGS) {
      this.#rows.fill(undefined);
      this.#meanings = 1;
    }
    const index = group * MODIFIER_STATES + xkbMods;
    const row = this.#rows[index] ?? [];
    this.#rows[index] = row;
    // An array without holes is the quickest kind to read.
    while (row.length < code) row.push(undefined);
    const meaning = new Meaning(keyFacts(this.source, code, xkbMods, group, this.isLatin(group)));
    row[code] = meaning;
    return meaning;
  }
}
