import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { evemuEventLine, evemuHeader } from "../../../devices/recordings/evemu-writer";
import { LineSplitter } from "../../../devices/recordings/line-splitter";
import { RecordingError } from "../../../devices/recordings/recording-error";
import { type Content, read } from "./reading";
import { DESCRIPTION, isEventLine, RECORDS, SAMPLES, STATE } from "./samples";

const RUNS = { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 300) };
const LINES = SAMPLES.flatMap(({ description, events }) => (description + events).split("\n"));

const edit = fc.record({
  at: fc.nat(),
  removed: fc.oneof(fc.nat(2), fc.nat(12)),
  inserted: fc.oneof(fc.constantFrom("", "\n", "#", "9", "-", "N", "\0"), fc.string({ maxLength: 2 })),
});

function edited(line: string, { at, removed, inserted }: { at: number; removed: number; inserted: string }) {
  const start = at % (line.length + 1);
  return line.slice(0, start) + inserted + line.slice(start + removed);
}

/** Reading ends in a RecordingError, or gives items in the promised order. */
async function expectOrderly(contents: Content[]) {
  const result = await read(contents).catch((error: unknown) => {
    if (!(error instanceof RecordingError)) throw error;
  });
  if (!result) return;
  const present = new Set<number>();
  for (const item of result.items) {
    if (item.kind === "device") present.add(item.device);
    if (item.kind === "events") expect(present.has(item.device) && item.records.length > 0).toBe(true);
    if (item.kind === "warning") expect(item.message).not.toMatch(/\p{Cc}/u);
    if (item.kind === "end") present.clear();
  }
  expect(result.outline).toEndWith("end");
  expect(new Set(result.devices.map(({ device }) => device)).size).toBe(result.devices.length);
}

test("any bytes give items or a RecordingError", async () => {
  const sparse = fc.array(fc.constantFrom(0, 0, 0, 0, 0, 0, 0, 0, 1, 30), { size: "large" });
  const bytes = fc.oneof(
    fc.uint8Array({ size: "large" }),
    sparse.map((numbers) => Uint8Array.from(numbers)),
  );
  await fc.assert(fc.asyncProperty(fc.tuple(bytes), expectOrderly), RUNS);
});

test("any mix of lines gives items or a RecordingError", async () => {
  const whole = fc.constantFrom(...LINES);
  const line = fc.oneof(
    whole,
    fc.tuple(whole, edit).map(([text, change]) => edited(text, change)),
  );
  const file = fc.array(line, { size: "medium" }).map((lines) => lines.join("\n"));
  await fc.assert(fc.asyncProperty(fc.array(file, { minLength: 1, maxLength: 3 }), expectOrderly), RUNS);
});

test.each(SAMPLES)("no $format event is lost without a warning for its line", async ({ description, events }) => {
  const lines = (description + events).split("\n");
  const places = lines.flatMap((line, index) => (isEventLine(line) ? [index] : []));
  const property = fc.asyncProperty(fc.constantFrom(...places), edit, async (place, change) => {
    const { records, warnings } = await read(lines.with(place, edited(lines[place] ?? "", change)).join("\n"));
    if (records.length === RECORDS.length) return;
    expect(records).toEqual(RECORDS.toSpliced(places.indexOf(place), 1));
    // An inserted line end moves the rest of the event down by one.
    expect(warnings[0] ?? "").toMatch(new RegExp(`file0:(${place + 1}|${place + 2}): `));
  });
  await fc.assert(property, RUNS);
});

test("lines do not depend on how the text arrives", () => {
  const piece = fc.string({ unit: fc.constantFrom("a", "\r", "\n"), maxLength: 4 });
  const property = fc.property(fc.array(piece), (pieces) => {
    const splitter = new LineSplitter();
    const lines = [...pieces.flatMap((text) => splitter.push(text)), ...splitter.finish("")];
    expect(lines).toEqual(new LineSplitter().finish(pieces.join("")));
  });
  fc.assert(property, RUNS);
});

test("what is written is read back", async () => {
  const text = fc.string({ minLength: 1 }).filter((name) => name.trim() !== "");
  const time = fc
    .integer({ min: 1, max: 2 ** 51 })
    .map((micros) => Math.floor(micros / 1e6) * 1000 + (micros % 1e6) / 1000);
  const record = fc.oneof(
    fc.record({ time, type: fc.constant(1), code: fc.nat(0x2ff), value: fc.nat(2) }),
    fc.record({ time, type: fc.constant(3), code: fc.nat(0x3f), value: fc.integer() }),
  );
  const keys = fc.array(fc.nat(0x2ff), { minLength: 1 });
  const identity = fc.record({ name: text, phys: text, uniq: text, vendor: fc.nat(0xffff) });
  const property = fc.asyncProperty(identity, keys, fc.array(record), async (known, codes, records) => {
    const description = { ...DESCRIPTION, ...known, codes: new Map([...DESCRIPTION.codes, [1, new Set(codes)]]) };
    const result = await read(evemuHeader(description, STATE) + records.map((one) => evemuEventLine(one, 0)).join(""));
    expect(result.devices).toEqual([{ kind: "device", device: 0, description, state: STATE }]);
    expect([result.records, result.warnings]).toEqual([records, []]);
  });
  await fc.assert(property, RUNS);
});
