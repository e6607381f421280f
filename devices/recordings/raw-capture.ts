import { EV_KEY, EV_SYN } from "../codes";
import type { InputRecord } from "../input-record";
import { checkedRecord, type Fault } from "./ranges";
import { RecordingError } from "./recording-error";
import { type FileItem, MAX_BATCH, UNDESCRIBED } from "./recording-item";

/** The size of `struct input_event` on a 32-bit and on a 64-bit machine. */
export type RawBytes = 16 | 24;

/** The least that holds whole records of both sizes. The shortest frame of a 64-bit machine is this long. */
export const RAW_HEAD_BYTES = 48;

const SAMPLE_BYTES = RAW_HEAD_BYTES * 4;

function decode(bytes: Uint8Array, size: RawBytes): (InputRecord | Fault)[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const long = (at: number) => view.getUint32(at, true) + (size === 24 ? view.getInt32(at + 4, true) * 2 ** 32 : 0);
  const longBytes = (size - 8) / 2;
  return Array.from({ length: Math.floor(bytes.length / size) }, (_, index) => {
    const at = index * size;
    const event = at + longBytes * 2;
    const [type, code] = [view.getUint16(event, true), view.getUint16(event + 2, true)];
    return checkedRecord(long(at), long(at + longBytes), type, code, view.getInt32(event + 4, true));
  });
}

const isRecord = (entry: InputRecord | Fault) => typeof entry !== "string";

/** How many records of this size say something, or -1 where the bytes are not such records. */
function evidence(sample: Uint8Array, size: RawBytes): number {
  const records = decode(sample, size);
  if (records.length === 0 || !records.every(isRecord)) return -1;
  const telling = records.filter(({ type, code }) => type !== EV_SYN && !(type === EV_KEY && code === 0)).length;
  // Runs of zeros, which many binary files start with, read as reports at time 0.
  return telling > 0 || records.every(({ time }) => time >= 1000) ? telling : -1;
}

/** The size of the records that `head` starts with, if any. Made-up times can fit both sizes. */
export function rawRecordSize(head: Uint8Array, expected: RawBytes): RawBytes | undefined {
  const sample = head.subarray(0, SAMPLE_BYTES);
  const other = expected === 24 ? 16 : 24;
  const [forExpected, forOther] = [evidence(sample, expected), evidence(sample, other)];
  if (forOther > forExpected) return other;
  return forExpected >= 0 ? expected : undefined;
}

export async function* readRawCapture(
  chunks: AsyncIterable<Uint8Array>,
  size: RawBytes,
  label: string,
): AsyncGenerator<FileItem, void> {
  yield UNDESCRIBED;
  let rest: Uint8Array = new Uint8Array();
  let offset = 0;
  for await (const chunk of chunks) {
    rest = Buffer.concat([rest, chunk]);
    while (rest.length >= size) {
      const batch = decode(rest.subarray(0, MAX_BATCH * size), size);
      const fault = batch.find((entry) => typeof entry === "string");
      const records = (fault ? batch.slice(0, batch.indexOf(fault)) : batch).filter(isRecord);
      if (records.length > 0) yield { kind: "events", device: 0, records };
      offset += records.length * size;
      rest = rest.subarray(records.length * size);
      // Records have no separator to find again, so nothing after a bad one can be trusted.
      if (fault) {
        throw new RecordingError(
          `${label}: record ${offset / size + 1}: ${fault}; capture it again, or keep only the first ${offset} bytes`,
        );
      }
    }
  }
  if (rest.length > 0) {
    yield { kind: "warning", message: `${label}: record ${offset / size + 1} is cut off, and is skipped` };
  }
  yield { kind: "end" };
}
