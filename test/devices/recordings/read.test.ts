import { describe, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { readRecording } from "../../../devices/recordings/read";
import { RecordingError } from "../../../devices/recordings/recording-error";
import { read, readPaths, scratchFolder } from "./reading";
import { EVEMU_DESCRIPTION, EVEMU_EVENTS, RECORDS, SAMPLES } from "./samples";

describe("errors name the file and the cause", () => {
  test.each([
    ["", /file0: is empty/],
    ["\n\n", /file0: is not a recording/],
    ["Dear maintainer,\nE: Unable to locate package\n", /file0: is not a recording/],
    ["$ cat log\nE: 0.000001 0001\n", /file0:2: .*nothing else can be read/],
  ])("for the content %p", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
    await expect(read(content)).rejects.toBeInstanceOf(RecordingError);
  });

  test("for a path that is no file", async () => {
    using folder = scratchFolder();
    await expect(readPaths([folder.path])).rejects.toThrow(`${folder.path}: is a directory`);
    await expect(readPaths([join(folder.path, "a\x1bb")])).rejects.toThrow("a\\u001bb: no such file");
    await expect(readPaths(["-", "-"])).rejects.toThrow("only once");
  });
});

test("five damaged lines are shown without their content, and the rest are counted", async () => {
  const { warnings } = await read(EVEMU_EVENTS + "E: 0.000001 0001 secret\x07\n".repeat(40));
  expect(warnings.map((warning) => /file0:(\d+):/.exec(warning)?.[1])).toEqual(["7", "8", "9", "10", "11", undefined]);
  expect(warnings.at(-1)).toContain("40 damaged lines");
  expect(warnings.join()).not.toMatch(/secret|\p{Cc}/u);
});

test("a line past the limit is reported, and reading goes on", async () => {
  const { records, warnings } = await read(`${"x".repeat(300_000)}\n${EVEMU_EVENTS}`);
  expect([records, warnings]).toEqual([RECORDS, [expect.stringContaining("file0:1: the line is longer than 65536")]]);
});

test("whole recordings pair with nothing", async () => {
  const whole = EVEMU_DESCRIPTION + EVEMU_EVENTS;
  const { outline } = await read([EVEMU_DESCRIPTION, whole, EVEMU_EVENTS, whole]);
  expect(outline).toBe("device 0, end, device 1, events 1, end, device 2, events 2, end, device 3, events 3, end");
});

test("a reader that stops early leaves no file open", async () => {
  using folder = scratchFolder();
  const path = folder.write("long", EVEMU_EVENTS.repeat(1000));
  const openFiles = () => readdirSync("/proc/self/fd").length;
  await readPaths([path]);
  const before = openFiles();
  for (let round = 0; round < 20; round++) for await (const _ of readRecording([path, path])) break;
  expect(openFiles()).toBeLessThanOrEqual(before);
});

test.each(SAMPLES)("$format comes from a FIFO before the writer closes it", async ({ description, events }) => {
  using folder = scratchFolder();
  const path = join(folder.path, "fifo");
  Bun.spawnSync(["mkfifo", path]);
  const items = readRecording([path]);
  const first = items.next();
  const writer = await open(path, "w");
  await writer.write(description + events);
  expect((await first).value).toMatchObject({ kind: "device" });
  expect((await items.next()).value).toMatchObject({ records: RECORDS });
  await writer.write(events);
  expect((await items.next()).value).toMatchObject({ records: RECORDS });
  await writer.close();
  expect(await Array.fromAsync(items)).toEqual([{ kind: "end" }]);
});

describe("memory does not grow with the length of standard input", () => {
  const MEGABYTE = 2 ** 20;

  async function count(piece: Uint8Array, times: number) {
    const child = Bun.spawn([process.execPath, join(import.meta.dir, "count-events.ts"), "-"], { stdin: "pipe" });
    for (let round = 0; round < times; round++) {
      child.stdin.write(piece);
      await child.stdin.flush();
    }
    await child.stdin.end();
    return (await new Response(child.stdout).json()) as { events: number; peakBytes: number };
  }

  const rawReport = Buffer.from("010000000000000000000000000000000200000001000000", "hex");

  test.each([
    ["text", Buffer.from(EVEMU_EVENTS.repeat(2000) + `# ${"x".repeat(500)}\n`.repeat(1000)), 12_000],
    ["raw records", Buffer.alloc(24 * 40_000, rawReport), 40_000],
  ])(
    "for %s",
    async (_, piece, events) => {
      const [short, long] = await Promise.all([count(piece, 20), count(piece, 120)]);
      expect(long.events).toBe(120 * events);
      // The longer stream has about 100 MB more.
      expect(long.peakBytes - short.peakBytes).toBeLessThan(50 * MEGABYTE);
    },
    60_000,
  );
});
