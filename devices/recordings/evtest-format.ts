import { CODES, EV_ABS, EV_MSC, EV_REP, EV_SYN } from "../codes";
import type { Assembler } from "./assembler";
import type { DeviceDraft } from "./device-draft";
import { type FoundEvent, foundAt, type LineFormat } from "./line-format";
import { isEcho } from "./pasted-text";
import { checkedRecord } from "./ranges";
import type { Report } from "./report";

const TIME = String.raw`Event:\s+time\s+(\d+)\.(\d{6}),\s+`;
const NAME = String.raw`\s+\([^()]*\),\s+`;
const EVENT = new RegExp(String.raw`${TIME}type\s+(\d+)${NAME}code\s+(\d+)${NAME}value\s+(?=-?[\da-f])`, "i");
const SYNC = new RegExp(String.raw`${TIME}[-+>]{2,}\s+(\w+(?:\sSync)?)\s+[-+<]{2,}`, "i");
const EVENT_TRACES = [
  /Event:\s+time\b/i,
  /\btime\s+\d+\.\d{6},/i,
  /\btype\s+\d+\s+\([^()]*\),\s+code\b/i,
  /\),\s+value\s+-?[\da-f]/i,
  /[-+>]{4}\s(?:SYN_\w+|EV_SYN|\w+ Sync)\s[-+<]{4}[-+<\s]*$/i,
];

const SYNC_CODES: ReadonlyMap<string, number> = new Map([
  ["SYN_REPORT", CODES.SYN_REPORT],
  ["SYN_CONFIG", CODES.SYN_CONFIG],
  ["SYN_MT_REPORT", CODES.SYN_MT_REPORT],
  ["SYN_DROPPED", CODES.SYN_DROPPED],
  ["REPORT SYNC", CODES.SYN_REPORT],
  ["CONFIG SYNC", CODES.SYN_CONFIG],
  ["MT SYNC", CODES.SYN_MT_REPORT],
  // Some versions look the code up among the names of the event types.
  ["EV_SYN", CODES.SYN_REPORT],
  ["EV_KEY", CODES.SYN_CONFIG],
  ["EV_REL", CODES.SYN_MT_REPORT],
  ["EV_ABS", CODES.SYN_DROPPED],
]);

// Not anchored: a prompt or a log's time stamp may come first.
const HEADING = /Input (driver version is|device ID:|device name:)\s*(.*)/is;
const ID = /^bus\s+(0x\w+)\s+vendor\s+(0x\w+)\s+product\s+(0x\w+)\s+version\s+(0x\w+)/i;
const CAPABILITY = /(Event type|Repeat type|Event code|Property type)\s+(\d+)\s+\([^()]*\)(?:\s+state\s+(\d+))?\s*$/i;
const AXIS_FIELD = /(?:^|\s)(Min|Max|Fuzz|Flat|Resolution)\s+(-?\d+)\s*$/i;
const AXIS_FIELDS = ["min", "max", "fuzz", "flat", "resolution"];

/** What evtest prints. */
export class EvtestFormat implements LineFormat {
  readonly name = "evtest";
  readonly malformed = "the evtest event is cut off or damaged";
  readonly #assembler: Assembler;
  readonly #report: Report;
  #type: number = EV_SYN;
  #axis: { code: number; numbers: number[] } | undefined;

  constructor(assembler: Assembler, report: Report) {
    this.#assembler = assembler;
    this.#report = report;
  }

  readDescription(line: string): boolean {
    // The comments of evemu and libinput imitate these lines.
    if (line.startsWith("#")) return false;
    const open = this.#assembler.draft(this.name);
    const [, heading, text = ""] = HEADING.exec(line) ?? [];
    if (heading) {
      this.#readHeading(open, heading.toLowerCase(), text);
      return true;
    }
    // With its first lines left out of a paste, a description starts at its list of events.
    if (!open && this.#assembler.format !== undefined) return false;
    const [, kind, number, state] = CAPABILITY.exec(line) ?? [];
    if (kind && (open || /type/i.test(kind))) {
      this.#readCapability(open ?? this.#begin(), kind.toLowerCase(), Number(number), Number(state ?? 0));
      return true;
    }
    if (open && /Testing \.\.\./i.test(line)) this.#assembler.endDescription();
    return open !== undefined && this.#readAxisField(open, line);
  }

  findEvent(line: string): FoundEvent | undefined {
    const event = EVENT.exec(line);
    if (!event) return this.#findSync(line);
    const [seconds = 0, microseconds = 0, type = 0, code = 0] = event.slice(1).map(Number);
    const rest = line.slice(event.index + event[0].length);
    const isHex = type === EV_MSC && (code === CODES.MSC_SCAN || code === CODES.MSC_RAW);
    const digits = (isHex ? /^[\da-f]+/i : /^-?\d+/).exec(rest)?.[0];
    const after = rest.slice(digits?.length);
    if (digits === undefined || !isEcho(after)) return undefined;
    const number = Number.parseInt(digits, isHex ? 16 : 10);
    // Scan codes are printed unsigned.
    const value = isHex && number < 2 ** 32 ? number | 0 : number;
    return { ...foundAt(event, checkedRecord(seconds, microseconds, type, code, value)), after };
  }

  resemblesEvent(text: string): boolean {
    const isCutStart = this.#assembler.format === this.name && text !== "" && "Event: time".startsWith(text.trimEnd());
    return isCutStart || EVENT_TRACES.some((trace) => trace.test(text));
  }

  #findSync(line: string): FoundEvent | undefined {
    const match = SYNC.exec(line);
    const code = SYNC_CODES.get(match?.[3]?.toUpperCase().replace(/\s/, " ") ?? "");
    if (!match || code === undefined) return undefined;
    return foundAt(match, checkedRecord(Number(match[1]), Number(match[2]), EV_SYN, code, 0));
  }

  #begin(): DeviceDraft {
    this.#type = EV_SYN;
    this.#axis = undefined;
    return this.#assembler.begin(this.name);
  }

  #readHeading(open: DeviceDraft | undefined, heading: string, text: string): void {
    // The name is the last heading, so any heading after it belongs to another device.
    const draft = open && open.name === undefined ? open : this.#begin();
    if (heading === "device name:") draft.name = /^["“](.*)["”]/s.exec(text)?.[1] ?? text.trim();
    if (heading === "device id:") this.#report.damage(draft.setId(ID.exec(text)?.slice(1).map(Number) ?? []));
  }

  #readCapability(draft: DeviceDraft, kind: string, number: number, state: number): void {
    this.#axis = undefined;
    if (kind === "property type") {
      this.#report.damage(draft.addProperties([number]));
    } else if (kind === "event code") {
      this.#report.damage(draft.addCodes(this.#type, [number]) ?? draft.setState(this.#type, number, state));
      if (this.#type === EV_ABS) this.#axis = { code: number, numbers: [0, 0, 0, 0, 0] };
    } else {
      this.#type = number;
      if (number === EV_REP) draft.addAutoRepeat();
    }
  }

  #readAxisField(draft: DeviceDraft, line: string): boolean {
    const [, field, value] = AXIS_FIELD.exec(line) ?? [];
    if (!field || !this.#axis) return false;
    const index = AXIS_FIELDS.indexOf(field.toLowerCase());
    this.#axis.numbers[index] = Number(value);
    // A minimum is no range until its maximum is known. Fields that are 0 are not printed.
    if (index === 0) return true;
    const fault = draft.setAxis(this.#axis.code, this.#axis.numbers);
    this.#report.damage(fault);
    if (fault) this.#axis = undefined;
    return true;
  }
}
