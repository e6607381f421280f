import { EV_SYN, SYN_REPORT } from "./codes";
import type { Change } from "./state";

/** One `struct input_event`. */
export interface InputRecord {
  /** Milliseconds, with fractions. */
  readonly time: number;
  readonly type: number;
  readonly code: number;
  readonly value: number;
}

/** The size of `struct input_event` on a 64-bit machine: seconds, microseconds, type, code, value. */
export const RECORD_BYTES = 24;

/** Whether `words` start with what can be a record. Text cannot, and a 32-bit board's records hardly ever. */
export function startsWithRecord(words: Int32Array): boolean {
  const [, highSeconds, microseconds = 0, highMicroseconds] = words;
  return highSeconds === 0 && highMicroseconds === 0 && microseconds >>> 0 < 1e6;
}

export function encodeRecords(records: readonly InputRecord[]): Uint8Array {
  const words = new Int32Array(records.length * 6);
  for (const [index, { time, type, code, value }] of records.entries()) {
    const microseconds = Math.round(time * 1000);
    const seconds = Math.floor(microseconds / 1e6);
    const at = index * 6;
    words[at] = seconds;
    words[at + 1] = Math.floor(seconds / 2 ** 32);
    words[at + 2] = microseconds - seconds * 1e6;
    words[at + 4] = type | (code << 16);
    words[at + 5] = value;
  }
  return new Uint8Array(words.buffer);
}

/** One frame for the kernel, which stamps it. */
export function encodeFrame(changes: readonly Change[]): Uint8Array {
  const frame: Change[] = [...changes, [EV_SYN, SYN_REPORT, 0]];
  return encodeRecords(frame.map(([type, code, value]) => ({ time: 0, type, code, value })));
}

/** Decodes the whole records in `bytes`, and ignores a partial one at the end. */
export function decodeRecords(bytes: Uint8Array): InputRecord[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: Math.floor(bytes.length / RECORD_BYTES) }, (_, index) => {
    const at = index * RECORD_BYTES;
    return {
      time: Number(view.getBigInt64(at, true)) * 1000 + Number(view.getBigInt64(at + 8, true)) / 1000,
      type: view.getUint16(at + 16, true),
      code: view.getUint16(at + 18, true),
      value: view.getInt32(at + 20, true),
    };
  });
}
