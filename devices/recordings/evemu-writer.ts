import { CODES, codeName, EV_REP, EV_SYN } from "../codes";
import type { Description, InitialState } from "../description";
import type { InputRecord } from "../input-record";
import { printable } from "../printable";
import { CODE_COUNTS, PROPERTY_COUNT } from "./ranges";

const BYTES_PER_LINE = 8;
const SYN_CODES = new Set([CODES.SYN_REPORT, CODES.SYN_CONFIG, CODES.SYN_DROPPED]);
const REPEAT_CODES = new Set([CODES.REP_DELAY, CODES.REP_PERIOD]);

const hex = (value: number, digits: number) => value.toString(16).padStart(digits, "0");
const ascending = (codes: Iterable<number>) => [...codes].sort((a, b) => a - b);

function maskLines(prefix: string, codes: ReadonlySet<number>, count: number): string[] {
  const bytes = new Uint8Array(Math.ceil(count / 8 / BYTES_PER_LINE) * BYTES_PER_LINE);
  for (const code of codes) if (code < count) bytes[code >> 3] = (bytes[code >> 3] ?? 0) | (1 << (code & 7));
  return Array.from({ length: bytes.length / BYTES_PER_LINE }, (_, line) => {
    const part = bytes.subarray(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE);
    return [prefix, ...Array.from(part, (byte) => hex(byte, 2))].join(" ");
  });
}

function codeLines({ codes }: Description): string[] {
  return [...CODE_COUNTS].flatMap(([type, count]) => {
    // libevemu knows no codes of these two types.
    if (type === CODES.EV_PWR || type === CODES.EV_FF_STATUS) return [];
    const prefix = `B: ${hex(type, 2)}`;
    if (type === EV_SYN) return maskLines(prefix, SYN_CODES, count);
    // The kernel has no mask for EV_REP, so a live device may have that type with no codes.
    if (type === EV_REP && codes.has(EV_REP)) return maskLines(prefix, REPEAT_CODES, count);
    return maskLines(prefix, codes.get(type) ?? new Set(), count);
  });
}

/** The start of an evemu file. It is a valid file by itself, and stays one after each `evemuEventLine`. */
export function evemuHeader(description: Description, state: InitialState): string {
  const { bus, vendor, product, version, phys, uniq, properties, axes } = description;
  // libevemu refuses a blank name.
  const name = description.name.trim() === "" ? "Unnamed device" : printable(description.name);
  // libevemu reads the tagged lines in this order only, and the version only on the first line.
  const lines = [
    "# EVEMU 1.3",
    `# Input device name: "${name}"`,
    // The format has no place for these two, which device rules match on.
    ...(phys ? [`# Phys: "${printable(phys)}"`] : []),
    ...(uniq ? [`# Uniq: "${printable(uniq)}"`] : []),
    `N: ${name}`,
    `I: ${[bus, vendor, product, version].map((id) => hex(id, 4)).join(" ")}`,
    ...maskLines("P:", properties, PROPERTY_COUNT),
    ...codeLines(description),
    ...[...axes]
      .sort(([a], [b]) => a - b)
      .map(([code, axis]) => `A: ${hex(code, 2)} ${axis.min} ${axis.max} ${axis.fuzz} ${axis.flat} ${axis.resolution}`),
    ...ascending(state.leds).map((code) => `L: ${hex(code, 2)} 1`),
    ...ascending(state.switches).map((code) => `S: ${hex(code, 2)} 1`),
    "# Waiting for events",
  ];
  return `${lines.join("\n")}\n`;
}

/** One event, with its time counted from `startTime` (ms). */
export function evemuEventLine({ time, type, code, value }: InputRecord, startTime: number): string {
  // evemu-play takes time 0 for "no event yet", and would drop the pause after it.
  const microseconds = Math.max(1, Math.round((time - startTime) * 1000));
  const stamp = `${Math.floor(microseconds / 1e6)}.${String(microseconds % 1e6).padStart(6, "0")}`;
  const number = value < 0 ? `-${String(-value).padStart(3, "0")}` : String(value).padStart(4, "0");
  return `E: ${stamp} ${hex(type, 4)} ${hex(code, 4)} ${number}\t# ${codeName(type, code)}\n`;
}
