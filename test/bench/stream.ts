import { closeSync, fsyncSync, openSync, writeSync } from "node:fs";
import { CODES, EV_KEY, EV_MSC, EV_SYN } from "../../devices/codes";
import { encodeRecords } from "../../devices/input-record";

/** Nine letters, one of them a capital: 20 key events with the Shift, and 10 presses. */
function* word(seed: number) {
  for (let index = 0; index < 9; index++) {
    const code = CODES.KEY_Q + (index === 0 ? 0 : (seed * 5 + index * 3) % 8);
    if (index === 0) yield [CODES.KEY_LEFTSHIFT, 1];
    yield [code, 1];
    yield [code, 0];
    if (index === 0) yield [CODES.KEY_LEFTSHIFT, 0];
  }
}

const BLOCK_EVENTS = 10_000;

/** Writes typing as a USB keyboard reports it, three records to a key event. Half of the events are presses. */
export function writeStream(path: string, keyEvents: number): void {
  const keys = Array.from({ length: BLOCK_EVENTS / 20 }, (_, seed) => [...word(seed)]).flat();
  const block = encodeRecords(
    keys.flatMap(([code, value], index) => {
      const time = index / 10;
      return [
        { time, type: EV_MSC, code: CODES.MSC_SCAN, value: 0x70000 + code },
        { time, type: EV_KEY, code, value },
        { time, type: EV_SYN, code: 0, value: 0 },
      ];
    }),
  );
  const words = new Int32Array(block.buffer);
  const fd = openSync(path, "w");
  for (let second = 0; second < keyEvents / BLOCK_EVENTS; second++) {
    for (let at = 0; at < words.length; at += 6) words[at] = 1_700_000_000 + second;
    writeSync(fd, block);
  }
  // Or the kernel would write it out during the first runs.
  fsyncSync(fd);
  closeSync(fd);
}
