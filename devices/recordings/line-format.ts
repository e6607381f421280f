import type { InputRecord } from "../input-record";
import type { Format } from "./assembler";
import type { Fault } from "./ranges";

/** An event found in a line, with the text around it. */
export interface FoundEvent {
  readonly record: InputRecord | Fault;
  readonly before: string;
  readonly after: string;
}

/** The lines of one tool. Every format sees every line, since a bug report may hold the output of several. */
export interface LineFormat {
  readonly name: Format;
  /** The fault of a line that resembles an event, and is none. */
  readonly malformed: Fault;
  /** Takes a line that describes a device or a recording. Returns whether it was one. */
  readDescription(line: string): boolean;
  findEvent(line: string): FoundEvent | undefined;
  /** Whether the text has a trace of an event. Each part of a line counts alone, so damage to one leaves another. */
  resemblesEvent(text: string): boolean;
  /** Called before each of this format's events is added. */
  beforeEvent?(record: InputRecord, after: string): void;
  /** Called after the file's last line. */
  finish?(): void;
}

export function foundAt(match: RegExpExecArray, record: InputRecord | Fault): FoundEvent {
  return { record, before: match.input.slice(0, match.index), after: match.input.slice(match.index + match[0].length) };
}
