import type { InputRecord } from "../input-record";
import { type FileItem, MAX_BATCH } from "./recording-item";

const FIELDS = 3;
const BLOCK_RECORDS = 1024;

/** The events of one device, packed in blocks, which take a fraction of the memory of objects. */
export class HeldEvents {
  readonly #blocks: Float64Array[] = [];
  #length = 0;

  push({ time, type, code, value }: InputRecord): void {
    const place = this.#length++ % BLOCK_RECORDS;
    if (place === 0) this.#blocks.push(new Float64Array(BLOCK_RECORDS * FIELDS));
    this.#blocks.at(-1)?.set([time, (type << 16) | code, value], place * FIELDS);
  }

  at(index: number): InputRecord | undefined {
    const block = this.#blocks[Math.floor(index / BLOCK_RECORDS)];
    if (!block || index >= this.#length) return undefined;
    const field = (offset: number) => block[(index % BLOCK_RECORDS) * FIELDS + offset] ?? 0;
    return { time: field(0), type: field(1) >> 16, code: field(1) & 0xffff, value: field(2) };
  }
}

/** The events of all devices in time order. Each device keeps its own order, and the first device wins a tie. */
export function* mergeByTime(devices: readonly HeldEvents[]): Generator<FileItem> {
  const cursors = devices.map((events, device) => ({ device, events, index: 0, next: events.at(0) }));
  let batch: { kind: "events"; device: number; records: InputRecord[] } | undefined;
  for (;;) {
    let earliest = cursors[0];
    for (const cursor of cursors) {
      if (cursor.next && cursor.next.time < (earliest?.next?.time ?? Infinity)) earliest = cursor;
    }
    if (!earliest?.next) break;
    if (batch?.device !== earliest.device || batch.records.length === MAX_BATCH) {
      if (batch) yield batch;
      batch = { kind: "events", device: earliest.device, records: [] };
    }
    batch.records.push(earliest.next);
    earliest.next = earliest.events.at(++earliest.index);
  }
  if (batch) yield batch;
}
