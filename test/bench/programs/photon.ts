// Our reader, on the public API with its defaults. Every press on standard input ends in a hotkey callback.
import { pipe } from "../../../ffi/fd";
import { monotonicNow } from "../../../ffi/monotonic";
import { attachFd, hotkey, onDevice, onKey, PtMainLoop, PtQuitMainLoop } from "../../../src/index";

const {
  hotkeys = 0,
  idleDevices = 0,
  isTimed = false,
  watchesTimers = false,
  listens = false,
} = JSON.parse(process.argv[2] ?? "{}");

let presses = 0;
const delays: number[] = [];
const count = () => void presses++;
const time = ({ timestamp }) => delays.push((monotonicNow() - timestamp) * 1000);

// The keys that the streams hold, which are these on a German keyboard.
const bound = [..."qwertzui", "Shift+q", "Shift_L"];
for (const keys of bound) hotkey(keys, isTimed ? time : count);
for (let index = bound.length; index < hotkeys; index++) {
  hotkey(index % 2 ? `Ctrl+${"qwertzui"[index % 8]}` : String.fromCodePoint(0x4e00 + index), () => process.exit(1));
}

let typed = 0;
if (listens) onKey(({ text }) => (typed += text?.length ?? 0));

for (let index = 0; index < idleDevices; index++) attachFd(pipe().readFd, { layout: "de" });
attachFd(0, { layout: "de" });
onDevice(({ action }) => action === "removed" && PtQuitMainLoop());

// How much later than a millisecond each tick of a Bun timer comes.
const lags: number[] = [];
let lastTick = 0;
const tick = () => {
  const now = performance.now();
  if (lastTick) lags.push(Math.max(0, now - lastTick - 1));
  lastTick = now;
};
const ticker = watchesTimers ? setInterval(tick, 1) : undefined;

const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
void PtMainLoop().then(() => {
  clearInterval(ticker);
  const { user, system } = process.cpuUsage(cpuAtStart);
  const loopMs = performance.now() - start;
  console.log(
    JSON.stringify({ presses: presses + delays.length, typed, delays, lags, loopMs, cpuMs: (user + system) / 1000 }),
  );
});
