// The least that any Bun program can do for a key: read it, and note the delay. It translates and dispatches nothing.
// "blocked" sleeps in poll(2) itself, which starves Bun's own loop; otherwise a thread wakes it, as ours does.
import { read } from "../../../ffi/fd";
import { libc } from "../../../ffi/libc";
import { monotonicNow } from "../../../ffi/monotonic";
import { POLLIN, PollSet } from "../../../ffi/poll";
import { Watcher } from "../../../ffi/watcher/watcher";

const input = new PollSet([{ fd: 0, events: POLLIN }]);
const frame = new Int32Array(18);
const bytes = new Uint8Array(frame.buffer);
const delays: number[] = [];

function take() {
  if (read(0, bytes, bytes.length) <= 0) {
    console.log(JSON.stringify({ presses: delays.length, delays }));
    process.exit(0);
  }
  if (frame[11] === 1) delays.push(monotonicNow() * 1000 - frame[0] * 1e6 - frame[2]);
}

if (process.argv[2] === "blocked") for (;;) if (libc().poll(input.words, 1, -1) > 0) take();

const watcher = new Watcher(() => {
  if (input.poll() > 0) take();
  watcher.arm();
});
watcher.watch(input);
watcher.arm();
setTimeout(() => {}, 2 ** 31 - 1);
