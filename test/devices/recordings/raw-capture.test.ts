import { expect, test } from "bun:test";
import { read } from "./reading";
import { DESCRIPTION, EVEMU_DESCRIPTION, EVEMU_EVENTS, RECORDS } from "./samples";

function capture(size: 16 | 24, records = RECORDS): Buffer {
  const bytes = Buffer.alloc(records.length * size);
  for (const [index, { time, type, code, value }] of records.entries()) {
    const record = bytes.subarray(index * size);
    record.writeUInt32LE(Math.floor(time / 1000), 0);
    record.writeUInt32LE((time % 1000) * 1000, size === 24 ? 8 : 4);
    record.writeUInt16LE(type, size - 8);
    record.writeUInt16LE(code, size - 6);
    record.writeInt32LE(value, size - 4);
  }
  return bytes;
}

// The last one starts with the bytes of a UTF-16 byte-order mark.
const TIMES = [0, 1000, 5_000_250, 1_700_000_000_000, 0x6553feff * 1000];

test.each(TIMES)("each size is read as itself, and refused as the other, at time %d", async (time) => {
  const records = RECORDS.map((record) => ({ ...record, time }));
  expect((await read(capture(24, records))).records).toEqual(records);
  expect((await read(capture(16, records), { rawBytes: 16 })).records).toEqual(records);
  await expect(read(capture(16, records))).rejects.toThrow("with --raw 16");
  await expect(read(capture(24, records), { rawBytes: 16 })).rejects.toThrow("without --raw 16");
});

test("a long capture comes whole, in bounded batches", async () => {
  const records = Array.from({ length: 1000 }, () => RECORDS).flat();
  const result = await read(capture(24, records));
  expect(result.records).toEqual(records);
  expect(result.items.every((item) => item.kind !== "events" || item.records.length <= 1024)).toBe(true);
});

test("a cut-off last record is reported", async () => {
  const { records, warnings } = await read(capture(24).subarray(0, -5));
  expect([records, warnings]).toEqual([RECORDS.slice(0, -1), [expect.stringContaining("record 6 is cut off")]]);
});

test("lost bytes end the reading at the record that they spoil", async () => {
  const bytes = Buffer.concat([capture(24), capture(24), capture(24).subarray(5)]);
  await expect(read(bytes)).rejects.toThrow(/file0: record 13: .* first 288 bytes/);
});

test("a capture takes the description beside it", async () => {
  expect((await read([capture(24), EVEMU_DESCRIPTION])).devices[0]?.description).toEqual(DESCRIPTION);
});

test("text is still read when 16-byte records are expected", async () => {
  expect((await read(EVEMU_EVENTS, { rawBytes: 16 })).records).toEqual(RECORDS);
});

test.each([
  ["zeros", new Uint8Array(4800)],
  ["gzip", Bun.gzipSync(EVEMU_EVENTS)],
  ["zstd", Bun.zstdCompressSync(EVEMU_DESCRIPTION)],
  ["tar", await new Bun.Archive({ events: EVEMU_EVENTS }).bytes()],
  ["a program", await Bun.file(process.execPath).slice(0, 4800).bytes()],
])("%s is refused", async (_, bytes) => {
  await expect(read(bytes)).rejects.toThrow("is binary");
  await expect(read(bytes, { rawBytes: 16 })).rejects.toThrow("is binary");
});
