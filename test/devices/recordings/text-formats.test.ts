import { describe, expect, test } from "bun:test";
import { read } from "./reading";
import {
  DESCRIPTION,
  EVEMU_DESCRIPTION,
  EVEMU_EVENTS,
  EVTEST_DESCRIPTION,
  LIBINPUT_DEVICE,
  LIBINPUT_EVENTS,
  libinputHeader,
  RECORDS,
} from "./samples";

describe("evemu", () => {
  test.each(["", "# EVEMU 1.0\n", "# EVEMU 1.1\n"])("an axis has no resolution under the header %p", async (header) => {
    const { devices } = await read(`${header}N: Old\nI: 0003 0001 0002 0003\nA: 35 0 4095 1 2 # x\n`);
    expect(devices[0]?.description.axes.get(0x35)).toEqual({ min: 0, max: 4095, fuzz: 1, flat: 2, resolution: 0 });
  });

  test("codes are hexadecimal, and values with leading zeros are decimal", async () => {
    const { events } = await read("E: 0.000001 0003 001A 0048\nE: 0.000001 0003 0010 0010\nE: 0.000001 0003 0039 -001");
    expect(events.flat()).toEqual([3, 26, 48, 3, 16, 10, 3, 57, -1]);
  });

  test("times stay as the file has them", async () => {
    const { records } = await read("E: 1700000000.123456 0000 0000 0\nE: 8123.000250 0000 0000 1\n");
    expect(records.map(({ time }) => Math.round(time * 1000))).toEqual([1_700_000_000_123_456, 8_123_000_250]);
  });

  test("auto-repeat is known from an old list of event types", async () => {
    const { devices } = await read("N: Old\nI: 0003 0001 0002 0003\nB: 00 03 00 10 00 00 00 00 00\n");
    expect(devices[0]?.description.codes).toEqual(new Map([[20, new Set([0, 1])]]));
  });

  test("a damaged mask line does not move the codes after it", async () => {
    const { devices, warnings } = await read(EVEMU_DESCRIPTION.replace("00 01 00\n", "00 0\n"));
    expect(devices[0]?.description.codes.get(1)).toEqual(new Set([330]));
    expect(warnings).toEqual([expect.stringContaining("file0:9: ")]);
  });

  test.each([
    "E: 0.000001 0006 0000 0000",
    "E: 0.000001 0001 0300 0001",
    "E: 0.000001 0003 0040 0001",
    "E: 0.000001 0001 001e 0003",
    "E: 0.000001 0005 0000 -001",
    "E: 0.000001 0002 0000 2147483648",
    "E: 99999999999999.000001 0001 001e 0001",
    "E: 0.000001 0001 001e 00",
    "E: 0.000001 0002 0000 1.5",
    "E: 0,000001 0001 001e 0001",
    "#E: 0.000001 0001 001e 0001",
    "\0\0\0\0",
  ])("%p is damage", async (line) => {
    const { records, warnings } = await read(`${EVEMU_EVENTS}${line}\n${EVEMU_EVENTS}`);
    expect([records, warnings]).toEqual([[...RECORDS, ...RECORDS], [expect.stringContaining("file0:7: ")]]);
  });

  test.each(["A: 01 9 0 0 0 0", "A: 40 0 9 0 0 0", "A: 01 0 4294967296 0 0", "A: 01 0 9", "S: 20 1", "L: 00 2"])(
    "%p is damage",
    async (line) => {
      const { devices, warnings } = await read(`${EVEMU_DESCRIPTION}${line}\n`);
      expect([devices[0]?.description, warnings]).toEqual([DESCRIPTION, [expect.stringContaining("file0:23: ")]]);
    },
  );
});

describe("evtest", () => {
  const log = (...events: string[]) => events.map((event) => `Event: time 1.000000, ${event}\n`).join("");

  test("scan codes are hexadecimal, up to 32 bits", async () => {
    const values = ["10", "c00e9", "ffa000b5", "1ffffffff"];
    const { records, warnings } = await read(log(...values.map((value) => `type 4 (?), code 4 (?), value ${value}`)));
    expect(records.map(({ value }) => value)).toEqual([16, 786_665, -6_291_275]);
    expect(warnings).toEqual([expect.stringContaining("file0:4: ")]);
  });

  test("every kind of SYN line is known, in the old dialects too", async () => {
    const { events, warnings } = await read(
      log(
        "type 1 (Key), code 28 (Enter), value 1",
        "-------------- Report Sync ------------",
        "-------------- Config Sync ------------",
        "-------------- EV_SYN ------------",
        "++++++++++++++ SYN_MT_REPORT ++++++++++++",
        ">>>>>>>>>>>>>> SYN_DROPPED <<<<<<<<<<<<",
      ),
    );
    expect([events.join(" "), warnings]).toEqual(["1,28,1 0,0,0 0,1,0 0,0,0 0,2,0 0,3,0", []]);
  });

  test("an axis whose minimum is above its maximum is damage", async () => {
    const { devices, warnings } = await read(EVTEST_DESCRIPTION.replace("799", "-99"));
    expect([devices[0]?.description.axes.size, warnings]).toEqual([0, [expect.stringContaining("file0:13: ")]]);
  });
});

describe("libinput record", () => {
  const keys = (...rows: [number, number][]) => rows.map(([at, code]) => `- [${at}, 0, 1, ${code}, 1]\n`).join("");
  const twoDevices = LIBINPUT_DEVICE + keys([1, 2], [3, 4], [5, 6]) + LIBINPUT_DEVICE + keys([2, 3], [3, 5], [9, 7]);

  test.each([libinputHeader(2), ""])("several devices are merged by time (%#)", async (header) => {
    const { outline, records } = await read(header + twoDevices);
    expect(outline).toBe("device 0, device 1, events 0, events 1, events 0, events 1, events 0, events 1, end");
    expect(records.map(({ code }) => code)).toEqual([2, 3, 4, 5, 6, 7]);
  });

  test("a merged recording does not swallow the next one", async () => {
    const { outline } = await read(libinputHeader(2) + twoDevices + libinputHeader(1) + LIBINPUT_DEVICE + keys([0, 2]));
    expect(outline).toEndWith("end, device 2, events 2, end");
  });

  test("merged batches are bounded too", async () => {
    const { items } = await read(LIBINPUT_DEVICE + keys([1, 2]).repeat(2500));
    expect(items.flatMap((item) => (item.kind === "events" ? item.records.length : []))).toEqual([1024, 1024, 452]);
  });

  test("a device that is cut off is reported", async () => {
    const { warnings } = await read(libinputHeader(3) + twoDevices);
    expect(warnings).toEqual([expect.stringMatching(/file0:3: .*missing/)]);
  });

  test("a paste may start at the device's name", async () => {
    const { devices } = await read(LIBINPUT_DEVICE.slice(LIBINPUT_DEVICE.indexOf("name:")) + LIBINPUT_EVENTS);
    expect(devices.map(({ description }) => description)).toEqual([DESCRIPTION]);
  });

  test("HID reports and libinput's own events are passed over", async () => {
    const extra = `  - hid:\n    time: [  1,  5]\n    hidraw0: [1, 2, 3, 4, 5]\n  - libinput:
    - {time: 1.250000, type: POINTER_AXIS, axes: [1.00, 0.00], discrete: [1, 0], source: wheel}\n`;
    const { records, warnings } = await read(LIBINPUT_DEVICE + extra + LIBINPUT_EVENTS + extra);
    expect([records, warnings]).toEqual([RECORDS, []]);
  });

  test.each([
    ["- [0, 0, 1, 30, 1] # EV_KEY / KEY_A    1 (obfuscated)\n".repeat(3) + keys([1, 57]), 1],
    [keys([1, 30], [2, 30], [3, 28]), 1],
    [keys([1, 30], [2, 30], [3, 48]), 0],
    ["- [0, 0, 4, 4, 30] # EV_MSC / MSC_SCAN    30 (obfuscated)\n- [0, 0, 1, 272, 1]\n", 0],
  ])("masked keys get one warning (%#)", async (rows, count) => {
    const { warnings } = await read(LIBINPUT_DEVICE + rows);
    expect(warnings).toEqual(Array(count).fill(expect.stringContaining("--show-keycodes")));
  });

  test("another version of the format is refused", async () => {
    await expect(read(libinputHeader(1).replace("version: 1", "version: 2"))).rejects.toThrow("only version 1");
  });
});
