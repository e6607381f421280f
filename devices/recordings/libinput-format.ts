import { EV_REP } from "../codes";
import type { InputRecord } from "../input-record";
import type { Assembler } from "./assembler";
import type { DeviceDraft } from "./device-draft";
import { type FoundEvent, foundAt, type LineFormat } from "./line-format";
import { MaskedKeys } from "./masked-keys";
import { withoutComment } from "./pasted-text";
import { checkedRecord, type Fault } from "./ranges";
import type { Report } from "./report";

const ROW = /-\s*\[\s*(\d+)\s*,\s*(\d+)\s*,\s*(\d+)\s*,\s*(\d+)\s*,\s*(-?\d+)\s*\]/;
const ROW_TRACE = /-\s*\[\s*\d+\s*,\s*\d+\s*,|\]\s*#\s(?:EV_\w+ \/|[-+]+ SYN_)/;
// These would match too much in prose, but not among events. "- - 0" is a row that a YAML tool has rewritten.
const LOOSE_ROW_TRACE = /^-\s*(?:\[(?![ x]\] )|-\s+\d|$)|\[\s*\d+\s*,\s*\d+\s*,\s*\d|\d\s*,\s*\d+\s*,\s*-?\d+\s*\]/;

const ENTRY = /^(?:-\s+)?(\w+):(?:\s+(.*))?$/s;
const STATE_COMMENT = /^#\s*(Event type|Event code|State)\s+(\d+)/;

/** The numbers of a list such as `[1, 2]`. */
function numbersOf(text: string): number[] | undefined {
  const inside = /^\[(.*)\]$/s.exec(withoutComment(text).trim())?.[1]?.trim();
  const fields = inside ? inside.split(",").map((field) => field.trim()) : [];
  return inside !== undefined && fields.every((field) => /^-?\d+$/.test(field)) ? fields.map(Number) : undefined;
}

/**
 * The output of libinput record. It is read by line, not as YAML: a pasted or cut-off recording is no longer valid
 * YAML, and libinput does not escape device names.
 */
export class LibinputFormat implements LineFormat {
  readonly name = "libinput";
  readonly malformed = 'the event is not of the form "- [SECONDS, MICROS, TYPE, CODE, VALUE]"';
  readonly #assembler: Assembler;
  readonly #report: Report;
  readonly #maskedKeys: MaskedKeys;
  #version = "1";
  /** What the last `ndevices` line promised, and how many of them have come. */
  #promise: { devices: number; seen: number; line: number } | undefined;
  #isMerged = false;
  #pendingName: string | undefined;
  #section = "";
  #commentedType = 0;
  #commentedCode = 0;

  constructor(assembler: Assembler, report: Report) {
    this.#assembler = assembler;
    this.#report = report;
    this.#maskedKeys = new MaskedKeys(report);
  }

  readDescription(line: string): boolean {
    const open = this.#assembler.draft(this.name);
    if (open && line.startsWith("#")) this.#readComment(open, line);
    const [, key, text = ""] = ENTRY.exec(line) ?? [];
    if (key === undefined) return false;
    const value = text.trim();
    if (key === "name") {
      this.#pendingName = /^(["'])(.*)\1$/s.exec(value)?.[2] ?? value;
      if (open) open.name ??= this.#pendingName;
    } else if (key === "version") {
      this.#version = value;
    } else if (key === "ndevices" && /^\d+$/.test(value)) {
      this.#beginRecording(Number(value));
    } else if (key === "node" && /^["']?\/dev\//.test(value)) {
      this.#beginDevice();
    } else if (key === "id" && !open && this.#pendingName !== undefined && numbersOf(value)?.length === 4) {
      // The paste starts below the device's "node" line.
      const draft = this.#beginDevice();
      draft.name = this.#pendingName;
      this.#report.damage(this.#readEntry(draft, key, value));
    } else if (open && !this.#holdsRows(key, value)) {
      this.#report.damage(this.#readEntry(open, key, value));
    } else {
      // HID reports and libinput's own events are lists of numbers too.
      return /^(?:hid|hidraw\d+|time)$/.test(key);
    }
    return true;
  }

  findEvent(line: string): FoundEvent | undefined {
    const match = ROW.exec(line);
    if (!match) return undefined;
    const [seconds = 0, microseconds = 0, type = 0, code = 0, value = 0] = match.slice(1).map(Number);
    return foundAt(match, checkedRecord(seconds, microseconds, type, code, value));
  }

  resemblesEvent(text: string): boolean {
    const isAmongEvents = this.#assembler.format === this.name && !this.#assembler.draft(this.name);
    return ROW_TRACE.test(text) || (isAmongEvents && LOOSE_ROW_TRACE.test(text));
  }

  beforeEvent(record: InputRecord, after: string): void {
    this.#maskedKeys.see(record, after);
  }

  finish(): void {
    this.#checkPromise();
    this.#maskedKeys.finish();
  }

  #holdsRows(key: string, value: string): boolean {
    return key === "Event" || key === "E" || ROW.test(value);
  }

  #beginRecording(devices: number): void {
    if (/^\d+$/.test(this.#version) && this.#version !== "1") {
      throw this.#report.error("only version 1 of libinput's file format is known; record with evemu-record instead");
    }
    this.#checkPromise();
    this.#assembler.end();
    this.#promise = { devices, seen: 0, line: this.#report.line };
  }

  #checkPromise(): void {
    if (!this.#promise) return;
    const { devices, seen, line } = this.#promise;
    if (seen < devices) this.#report.damage("a device that this line counts is missing from the recording", line);
    this.#promise = undefined;
  }

  #beginDevice(): DeviceDraft {
    if (this.#promise && this.#promise.seen >= this.#promise.devices) {
      this.#promise = undefined;
      this.#isMerged = false;
    }
    if (this.#promise) this.#promise.seen++;
    this.#section = "";
    if (this.#isMerged && this.#assembler.format === this.name) return this.#assembler.addDevice();
    // Only a device that is known to be alone can be streamed.
    this.#isMerged = this.#promise?.devices !== 1;
    return this.#assembler.begin(this.name, this.#isMerged ? "merged" : "streamed");
  }

  #readEntry(draft: DeviceDraft, key: string, value: string): Fault | undefined {
    const numbers = numbersOf(value);
    const malformed = "this line of the libinput description is damaged";
    if (/^\d+$/.test(key)) {
      if (this.#section !== "codes" && this.#section !== "absinfo") return undefined;
      if (!numbers) return malformed;
      if (this.#section === "absinfo") return draft.setAxis(Number(key), numbers);
      if (Number(key) === EV_REP) draft.addAutoRepeat();
      return draft.addCodes(Number(key), numbers);
    }
    this.#section = key;
    if (key === "events") this.#assembler.endDescription();
    if (key === "id") return draft.setId(numbers ?? []);
    // udev's "properties" has no value on its line.
    if (key === "properties" && value.startsWith("[")) return numbers ? draft.addProperties(numbers) : malformed;
    return undefined;
  }

  /** Only comments hold the state of the LEDs and switches. */
  #readComment(draft: DeviceDraft, line: string): void {
    const [, kind, number] = STATE_COMMENT.exec(line) ?? [];
    if (kind === "Event type") this.#commentedType = Number(number);
    if (kind === "Event code") this.#commentedCode = Number(number);
    if (kind === "State") this.#report.damage(draft.setState(this.#commentedType, this.#commentedCode, Number(number)));
  }
}
