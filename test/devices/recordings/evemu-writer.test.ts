import { describe, expect, test } from "bun:test";
import type { Description } from "../../../devices/description";
import { evemuEventLine, evemuHeader } from "../../../devices/recordings/evemu-writer";
import { publicRecording, publicRecordingNames } from "../../support/public-recordings";
import { requireTool } from "../../support/require-tool";
import { hasLibevemu, parseWithLibevemu } from "./libevemu";
import { read, readPaths, scratchFolder } from "./reading";
import { DESCRIPTION, RECORDS, STATE } from "./samples";

const EVENTS = RECORDS.map((record) => evemuEventLine(record, 0)).join("");

const NAMES = [
  ["two\nE: 0.000000 0001 001e 0001\r\0\x1b", "two\\u000aE: 0.000000 0001 001e 0001\\u000d\\u0000\\u001b"],
  ['# "Acme" ', '# "Acme" '],
  ["", "Unnamed device"],
  [" \n", "Unnamed device"],
];

test("times count from the start, and never reach 0", () => {
  const line = (time: number) => evemuEventLine({ time, type: 3, code: 0x39, value: -1 }, 5000);
  expect(line(6999.9999)).toStartWith("E: 2.000000 0003 0039 -001\t");
  expect(line(5000)).toStartWith("E: 0.000001 ");
  expect(line(4990)).toStartWith("E: 0.000001 ");
});

test.each(NAMES)("the name %j is read back", async (name, written) => {
  const { devices, records, warnings } = await read(evemuHeader({ ...DESCRIPTION, name }, STATE) + EVENTS);
  expect([devices.map(({ description }) => description.name), records, warnings]).toEqual([[written], RECORDS, []]);
});

describe.skipIf(!requireTool("libevemu", hasLibevemu, "apt-get install evemu-tools"))("libevemu", () => {
  function parse(text: string) {
    using folder = scratchFolder();
    return parseWithLibevemu(folder.write("written", text));
  }

  test("reads what is written", () => {
    const header = evemuHeader({ ...DESCRIPTION, phys: "usb-1/input0", uniq: "a\nb" }, STATE);
    expect(parse(header + EVENTS)).toEqual({ description: DESCRIPTION, records: RECORDS });
    expect(parse(header)).toEqual({ description: DESCRIPTION, records: [] });
  });

  test.each(NAMES)("reads the name %j", (name, written) => {
    const { description, records } = parse(evemuHeader({ ...DESCRIPTION, name }, STATE) + EVENTS);
    expect([description.name, records]).toEqual([written, RECORDS]);
  });

  for (const name of publicRecordingNames()) {
    test(`agrees on ${name}, as it is and as written again`, async () => {
      const path = publicRecording(name);
      const { devices, records } = await readPaths([path]);
      if (!devices[0]) throw new Error("no device");
      const { description, state } = devices[0];
      const lines = records.map((record) => evemuEventLine(record, 0));
      const written = parse(evemuHeader(description, state) + lines.join(""));
      expect<unknown>(written.description).toEqual(description);
      expect(written.records).toEqual(records.map((record) => ({ ...record, time: record.time || 0.001 })));
      if (description.name === name) return;
      // Old recorders leave auto-repeat and the last axis out of the masks, and libevemu then misses both.
      const comparable = ({ codes, axes, ...identity }: Description) => ({
        identity,
        codes: [...codes].filter(([type]) => type !== 3 && type !== 20),
        axes: [...axes].filter(([code]) => code !== 0x3f),
      });
      expect(comparable(description)).toEqual(comparable(parseWithLibevemu(path).description));
    });
  }
});
