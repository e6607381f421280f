import { EV_LED, EV_REP, EV_SW, EV_SYN } from "../codes";
import type { Assembler } from "./assembler";
import type { DeviceDraft } from "./device-draft";
import { type FoundEvent, foundAt, type LineFormat } from "./line-format";
import { isEcho, withoutComment } from "./pasted-text";
import { checkedRecord, type Fault } from "./ranges";
import type { Report } from "./report";

const EVENT = /E:\s*(\d+)\.(\d{6})\s+([\da-fA-F]{4})\s+([\da-fA-F]{4})\s+(-?\d+)/;
const EVENT_TRACES = [
  /\bE:\s*-?\d+[.,]/,
  /\d\.\d{6}\s+[\da-f]{4}\b/,
  /\b00[01][\da-f]\s+0[0-2][\da-f]{2}\s+-?\d/,
  /\d\s+#\s(?:EV_\w+ \/|[-+]+ SYN_)/,
];
// These would match too much in prose, but not among events.
const LOOSE_EVENT_TRACE = /^E(?::[\s\d]*)?$|^E:.*\d\s+-?\d|(?:^|\s)0[0-2][\da-f]{2}\s+-?\d+\s*$/;
// Values are padded to four characters or not at all, so these have lost their end.
const CUT_VALUE = /^(?:0\d{1,2}|-0\d?)$/;

const QUOTED_COMMENT = /^#\s*(Input device name|Phys|Uniq):\s*"(.*)"\s*$/s;
const TAGGED = /^([NIPBALS]):\s*(.*)/s;
const STARTS_WITH_NUMBERS = /^(?:[\da-f]{2}|[\da-f]{4})\s+-?[\da-f]+(?:\s|$)/i;
// After "N:", this is an event whose start is garbled, and no name.
const STARTS_WITH_TIME = /^(?:time\s+)?\d+\.\d{6}[\s,]/;
const MASK_TRACE = /(?:\s[\da-f]{2}){8}/;
const MASK_BYTES = 8;
const MALFORMED_DESCRIPTION = "this line of the evemu description is damaged";

const hex = (field = "") => (/^[\da-f]{1,4}$/i.test(field) ? Number.parseInt(field, 16) : Number.NaN);
const decimal = (field = "") => (/^-?\d+$/.test(field) ? Number(field) : Number.NaN);

/** The files of evemu-record and evemu-describe. */
export class EvemuFormat implements LineFormat {
  readonly name = "evemu";
  readonly malformed = 'the event is not of the form "E: SECONDS.MICROS TYPE CODE VALUE"';
  readonly #assembler: Assembler;
  readonly #report: Report;
  /** Prose starts with "N:" too (apt's does), so a name counts only once an evemu line follows it. */
  #pendingName: string | undefined;
  readonly #comments = new Map<string, string>();
  /** How many lines of each bit mask have been read. */
  readonly #maskLines = new Map<number | "properties", number>();

  constructor(assembler: Assembler, report: Report) {
    this.#assembler = assembler;
    this.#report = report;
  }

  readDescription(line: string): boolean {
    if (line.startsWith("#")) return this.#readComment(line);
    const [, tag, text = ""] = TAGGED.exec(line) ?? [];
    if (tag === "N" && !STARTS_WITH_TIME.test(text)) {
      this.#pendingName = text.trim();
      return true;
    }
    const open = this.#assembler.draft(this.name);
    if (tag === undefined || tag === "N" || !(open || STARTS_WITH_NUMBERS.test(text))) {
      if (open && MASK_TRACE.test(line)) this.#report.damage(MALFORMED_DESCRIPTION);
      if (this.#pendingName !== undefined && !EVENT.test(line)) this.#pendingName = undefined;
      return false;
    }
    const continues = open && this.#pendingName === undefined && !(tag === "I" && open.hasId);
    const fields = withoutComment(text)
      .replace(/\^C\s*$/, "")
      .trim()
      .split(/\s+/);
    this.#report.damage(this.#readFields(continues ? open : this.#begin(), tag, fields));
    return true;
  }

  findEvent(line: string): FoundEvent | undefined {
    const match = EVENT.exec(line);
    if (!match) return undefined;
    const [, seconds, microseconds, type, code, value = ""] = match;
    const found = foundAt(
      match,
      checkedRecord(Number(seconds), Number(microseconds), hex(type), hex(code), Number(value)),
    );
    const isCut = CUT_VALUE.test(value) && !found.after.includes("#");
    return isEcho(withoutComment(found.after)) && !isCut ? found : undefined;
  }

  resemblesEvent(text: string): boolean {
    return (
      EVENT_TRACES.some((trace) => trace.test(text)) ||
      (this.#assembler.format === this.name && LOOSE_EVENT_TRACE.test(text))
    );
  }

  beforeEvent(): void {
    if (this.#pendingName !== undefined) this.#begin();
  }

  #readComment(line: string): boolean {
    const [, key, text] = QUOTED_COMMENT.exec(line) ?? [];
    if (key !== undefined && text !== undefined) {
      this.#comments.set(key, text);
      return true;
    }
    if (/^#\s*EVEMU \d/.test(line)) this.#comments.clear();
    if (/^#\s*Waiting for events/.test(line) && this.#assembler.draft(this.name)) this.#assembler.endDescription();
    return false;
  }

  #begin(): DeviceDraft {
    const draft = this.#assembler.begin(this.name);
    // Only the quoted copy shows whether spaces around a name are the device's own.
    const quotedName = this.#comments.get("Input device name");
    draft.name = quotedName?.trim() === this.#pendingName ? quotedName : this.#pendingName || quotedName;
    draft.phys = this.#comments.get("Phys") ?? "";
    draft.uniq = this.#comments.get("Uniq") ?? "";
    this.#pendingName = undefined;
    this.#comments.clear();
    this.#maskLines.clear();
    return draft;
  }

  #readFields(draft: DeviceDraft, tag: string, fields: readonly string[]): Fault | undefined {
    if (tag === "I") return draft.setId(fields.map(hex));
    if (tag === "P") {
      const properties = this.#readMask("properties", fields);
      return properties ? draft.addProperties(properties) : MALFORMED_DESCRIPTION;
    }
    const [first, ...rest] = fields;
    const index = hex(first);
    if (Number.isNaN(index)) return MALFORMED_DESCRIPTION;
    if (tag === "A") return draft.setAxis(index, rest.map(decimal));
    if (tag !== "B") return draft.setState(tag === "L" ? EV_LED : EV_SW, index, decimal(rest.join(" ")));
    const codes = this.#readMask(index, rest);
    // Older versions list the event types in the place of the EV_SYN codes.
    if (index === EV_REP ? codes?.length : index === EV_SYN && codes?.includes(EV_REP)) draft.addAutoRepeat();
    return codes ? draft.addCodes(index, codes) : MALFORMED_DESCRIPTION;
  }

  /** The bits set in the next line of a mask. A damaged line still takes its place, so that later codes stay right. */
  #readMask(mask: number | "properties", fields: readonly string[]): number[] | undefined {
    const linesBefore = this.#maskLines.get(mask) ?? 0;
    this.#maskLines.set(mask, linesBefore + 1);
    if (fields.length !== MASK_BYTES || !fields.every((field) => /^[\da-f]{2}$/i.test(field))) return undefined;
    const bytes = fields.map(hex);
    return Array.from({ length: MASK_BYTES * 8 }, (_, bit) => bit)
      .filter((bit) => ((bytes[bit >> 3] ?? 0) >> (bit & 7)) & 1)
      .map((bit) => linesBefore * MASK_BYTES * 8 + bit);
  }
}
