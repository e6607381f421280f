// Each limit of the library, filled to the brim and then passed by one.
import { expect, setDefaultTimeout, test } from "bun:test";
import { close, eventfd } from "../../ffi/fd";
import * as P from "../../src/index";
import { collect, useKit } from "../support/kit";

setDefaultTimeout(120_000);

const kit = useKit();
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test("100,000 hotkeys", () => {
  const fired = [];
  P.hotkey("a", () => fired.push("oldest"));
  const bound = times(99_999, (index) =>
    P.hotkey(String.fromCodePoint(0x4e00 + (index % 20_000)), () => fired.push(index)),
  );
  expect(() => P.hotkey("b", () => {})).toThrow("at most 100000 hotkeys");
  bound[0][Symbol.dispose]();
  P.hotkey("b", () => fired.push("newest"));
  kit().device().play("A B");
  expect(fired).toEqual(["oldest", "newest"]);
});

test("100,000 callbacks in a list", () => {
  let calls = 0;
  const event_f = () => void calls++;
  const records = times(100_000, (data) => ({ event_mask: P.Ph_EV_KEY, event_f, data }));
  expect(P.PtAppSetResource(P.Pt_CB_RAW, records, records.length)).toBe(0);
  expect([P.PtAppAddEventHandler(P.Ph_EV_KEY, event_f, "one more"), P.PtLastError().code]).toEqual([-1, "ENOMEM"]);
  kit().device().play("+A");
  expect(calls).toBe(100_000);
});

test("100,000 widgets", () => {
  P.PtAppInit();
  expect(times(99_999, () => P.PtCreateWidget(P.PtWidget))).not.toContain(null);
  expect([P.PtCreateWidget(P.PtWidget), P.PtLastError().code]).toEqual([null, "ENOMEM"]);
});

test("4,096 descriptors", () => {
  const fds = times(4097, eventfd);
  const results = fds.map((fd) => P.PtAppAddFd(null, fd, P.Pt_FD_READ, () => {}, null));
  expect([results.indexOf(-1), P.PtLastError().code]).toEqual([4096, "EMFILE"]);
  for (const fd of fds) {
    P.PtAppRemoveFd(null, fd);
    close(fd);
  }
});

test("1,024 devices", () => {
  const names = collect(P.onKey, ({ device }) => device.name);
  P.attachDevices({ layout: "us" });
  const devices = times(1024, (index) => kit().device({ kind: "buttons", name: `button ${index}` }));
  expect(() => kit().device()).toThrow("at most 1024 devices");
  devices[1023].play("+BTN_0");
  expect(names).toEqual(["button 1023"]);
});

test("1,000 device rules", () => {
  const devices = times(1000, (index) => ({ id: `rule ${index}`, match: { name: `device ${index}` } }));
  expect(() => P.attachDevices({ devices: [...devices, { match: {} }] })).toThrow("the limit is 1000");
  P.attachDevices({ layout: "us", devices });
  expect(kit().device({ name: "device 999" }).device.id).toBe("rule 999");
});

test("a scan of 65,536 characters", () => {
  const seen = collect(P.onScan, ({ text }) => text.length);
  P.onScanError(({ reason }) => seen.push(reason));
  kit()
    .device({ role: "scanner", scanner: { max_length: 65_536 } })
    .type(`${"7".repeat(65_536)}\n${"7".repeat(65_537)}\n`);
  expect(seen).toEqual([65_536, "too-long"]);
});

test("a sequence of 16 steps", () => {
  let fired = 0;
  expect(() => P.hotkey("a ".repeat(17), () => {})).toThrow("16");
  P.hotkey("Ctrl+Alt+Shift+Super+a ".repeat(16), () => fired++);
  kit().device().play("+LEFTCTRL +LEFTALT +LEFTSHIFT +LEFTMETA A -LEFTMETA -LEFTSHIFT -LEFTALT -LEFTCTRL ".repeat(16));
  expect(fired).toBe(1);
});

test("64 fingers", () => {
  const slots = collect(P.onPointer, ({ data }) => data.touch);
  kit()
    .device({ kind: "touchscreen" })
    .play(times(65, (slot) => `ABS_MT_SLOT=${slot},ABS_MT_TRACKING_ID=${slot}`).join(","));
  expect(slots).toEqual(times(64, (slot) => slot));
});

test("a frame far longer than the kernel's loses no key", () => {
  const seen = collect(P.onKey);
  kit()
    .device()
    .play(times(3000, () => "A").join(","));
  expect(seen).toHaveLength(6000);
});
