import { ABS_COUNT, CODES, EV_KEY, EV_LED, EV_SW, KEY_COUNT, REPEAT, SW_COUNT } from "../codes";
import type { AxisRange } from "../description";
import type { InputRecord } from "../input-record";

/** How many codes the kernel allows for each event type. */
export const CODE_COUNTS: ReadonlyMap<number, number> = new Map([
  [CODES.EV_SYN, 0x10],
  [CODES.EV_KEY, KEY_COUNT],
  [CODES.EV_REL, 0x10],
  [CODES.EV_ABS, ABS_COUNT],
  [CODES.EV_MSC, 0x08],
  [CODES.EV_SW, SW_COUNT],
  [CODES.EV_LED, 0x10],
  [CODES.EV_SND, 0x08],
  [CODES.EV_REP, 0x02],
  [CODES.EV_FF, 0x80],
  [CODES.EV_PWR, 0x10000],
  [CODES.EV_FF_STATUS, 0x80],
]);

export const PROPERTY_COUNT = 0x20;

// The year 2242. Not far beyond it, a number no longer holds every microsecond.
const MAX_SECONDS = 2 ** 33;

const isInt32 = (value: number) => (value | 0) === value;

export function isCode(type: number, code: number): boolean {
  return code >= 0 && code < (CODE_COUNTS.get(type) ?? 0);
}

export function isAxisRange({ min, max, fuzz, flat, resolution }: AxisRange): boolean {
  return [min, max, fuzz, flat, resolution].every(isInt32) && min <= max;
}

function isValue(type: number, value: number): boolean {
  if (type === EV_KEY) return value >= 0 && value <= REPEAT;
  if (type === EV_SW || type === EV_LED) return value === 0 || value === 1;
  return isInt32(value);
}

/** Why something cannot be read. It never quotes the file, which may hold a password. */
export type Fault = string;

/** The record with these fields, or the reason why no kernel can have sent it. */
export function checkedRecord(
  seconds: number,
  microseconds: number,
  type: number,
  code: number,
  value: number,
): InputRecord | Fault {
  const isTime = seconds >= 0 && seconds < MAX_SECONDS && microseconds >= 0 && microseconds < 1e6;
  if (!isTime) return "the event's time is out of range";
  if (!CODE_COUNTS.has(type)) return "the event's type is out of range";
  if (!isCode(type, code)) return "the event's code is out of range";
  if (!isValue(type, value)) return "the event's value is out of range";
  return { time: seconds * 1000 + microseconds / 1000, type, code, value: value | 0 };
}
