import { expect, test } from "bun:test";
import { hasPublicRecordings, publicRecording, publicRecordingNames } from "../../support/public-recordings";
import { readPaths } from "./reading";

for (const name of publicRecordingNames()) {
  test(`${name} is read whole`, async () => {
    const lines = (await Bun.file(publicRecording(name)).text()).split("\n");
    const tagged = (tag: string) => lines.filter((line) => line.startsWith(tag)).map((line) => line.slice(tag.length));
    const events = tagged("E: ").map((line) => line.split(/\s+/));
    const keyBits = tagged("B: 01 ").flatMap((line) => line.split(" ").map((byte) => Number(`0x${byte}`).toString(2)));

    const result = await readPaths([publicRecording(name)]);
    const description = result.devices[0]?.description;
    expect(result.warnings).toEqual([]);
    expect(result.events).toEqual(events.map(([, type, code, value]) => [`0x${type}`, `0x${code}`, value].map(Number)));
    expect(result.records.map(({ time }) => (time / 1000).toFixed(6))).toEqual(events.map(([time = ""]) => time));
    expect(description?.name).toBe(tagged("N: ")[0] ?? name);
    expect(description?.axes.size).toBe(tagged("A: ").length);
    expect(description?.codes.get(1)?.size ?? 0).toBe(keyBits.join("").replaceAll("0", "").length);
    expect(result.devices[0]?.state.switches.size).toBe(tagged("S: ").length);
  });
}

test.skipIf(!hasPublicRecordings)("descriptions pair with their events", async () => {
  const names = ["buttons-plantronics-648.desc", "buttons-plantronics-648.events"];
  names.push("mouse-ibm-scrollpoint.events", "mouse-ibm-scrollpoint.desc");
  const { outline, devices, records } = await readPaths(names.map(publicRecording));
  expect(outline).toBe("device 0, events 0, end, device 1, events 1, end");
  expect(devices.map(({ description }) => description.vendor)).toEqual([0x047f, 0x04b3]);
  expect(records).toHaveLength(32 + 144);
});
