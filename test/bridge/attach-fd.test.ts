import { expect, test } from "bun:test";
import { closeSync, openSync } from "node:fs";
import { CODES, EV_KEY, EV_SYN } from "../../devices/codes";
import { encodeRecords } from "../../devices/input-record";
import { attachFd, onDevice, onKey, onScan, PtMainLoop, PtQuitMainLoop } from "../../src/index";
import { useScratch } from "../daemon/harness";
import { collect, useKit } from "../support/kit";

useKit();
const scratch = useScratch();

const tap = (name, time) =>
  [1, 0].flatMap((value) => [
    { time, type: EV_KEY, code: CODES[`KEY_${name}`], value },
    { time, type: EV_SYN, code: 0, value: 0 },
  ]);

function open(path, flags = "r") {
  return scratch.stack.adopt(openSync(path, flags), closeSync);
}

async function readToEnd(content, options) {
  attachFd(open(scratch.write("capture", content)), { layout: "us", ...options });
  onDevice(({ action }) => action === "removed" && PtQuitMainLoop());
  await PtMainLoop();
}

test("a wall clock that steps back an hour changes no scan", async () => {
  const hour = 3_600_000;
  const scans = collect(onScan, ({ text }) => text);
  const records = [tap(1, hour), tap(2, 1), tap(3, 2), tap(4, 500), tap("ENTER", 501)].flat();
  await readToEnd(encodeRecords(records), { role: "scanner" });
  expect(scans).toEqual(["123", "4"]);
});

test("a text file gives a warning that points to replay", async () => {
  const warning = new Promise((resolve) => process.once("warning", resolve));
  const keys = collect(onKey);
  await readToEnd("E: 0.000001 0001 001e 0001\n".repeat(9));
  expect([(await warning).message, keys]).toEqual([expect.stringContaining("photon-evdev replay"), []]);
});

test("what cannot be read is refused at once", () => {
  expect(() => attachFd("capture")).toThrow("not a path");
  for (const fd of [open(scratch.folder), open(scratch.path("new"), "w"), 99_999]) {
    expect(() => attachFd(fd)).toThrow(`descriptor ${fd} cannot be read`);
  }
});
