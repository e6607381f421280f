import { execute } from "./monitor";
import { activeKeyboard, plug, requestCount, unplug, unplugAll } from "./usb-devices";
import { waitFor } from "./wait-for";

type Button = "left" | "middle" | "right" | "side" | "extra" | "wheel-up" | "wheel-down";

interface KeyChange {
  key: string;
  down: boolean;
}

const TWO_BYTE_KEYS = new Set(
  `alt_r ctrl_r meta_l meta_r compose up down left right insert delete home end pgup pgdn kp_enter kp_divide
   volumeup volumedown audiomute`.split(/\s+/),
);

/** QEMU's USB keyboard spends one report on each byte of a key's PC scan code. */
function reportsFor(key: string): number {
  if (key === "pause") return 3;
  return TWO_BYTE_KEYS.has(key) ? 2 : 1;
}

async function sendEvents(...events: object[]): Promise<void> {
  await execute("input-send-event", { events });
}

/** Waits until the kernel has the keys, since the USB keyboard queues only 16 reports and drops the rest. */
async function sendKeyChanges(changes: KeyChange[]): Promise<void> {
  const events = changes.map(({ key, down }) => ({ type: "key", data: { down, key: { type: "qcode", data: key } } }));
  const keyboard = activeKeyboard();
  if (!keyboard) return sendEvents(...events);

  const reports = changes.reduce((sum, { key }) => sum + reportsFor(key), 0);
  const countWhenDelivered = requestCount(keyboard) + reports;
  await sendEvents(...events);
  await waitFor("the keys to reach the kernel", () => requestCount(keyboard) >= countWhenDelivered);
}

/**
 * The hands at the machine. Keys have QEMU's names, which are positions on a US keyboard: `a`, `1`, `ret`, `spc`,
 * `ctrl`, `alt_r`, `f1`, `kp_1`. They go to the USB keyboard plugged in last or, when there is none, the PS/2 one.
 */
export const qemu = {
  plug,
  unplug,
  unplugAll,
  execute,

  keyDown: (key: string) => sendKeyChanges([{ key, down: true }]),
  keyUp: (key: string) => sendKeyChanges([{ key, down: false }]),

  /** Types chords such as `ctrl-alt-y` in turn, pressing their keys in order and releasing them in reverse. */
  async sendKey(...chords: string[]): Promise<void> {
    for (const keys of chords.map((chord) => chord.split("-"))) {
      const presses = keys.map((key) => ({ key, down: true }));
      const releases = keys.toReversed().map((key) => ({ key, down: false }));
      await sendKeyChanges([...presses, ...releases]);
    }
  },

  /** Both axes run from 0 to 32767. */
  moveTablet: (x: number, y: number) =>
    sendEvents({ type: "abs", data: { axis: "x", value: x } }, { type: "abs", data: { axis: "y", value: y } }),
  moveMouse: (x: number, y: number) =>
    sendEvents({ type: "rel", data: { axis: "x", value: x } }, { type: "rel", data: { axis: "y", value: y } }),
  buttonDown: (button: Button) => sendEvents({ type: "btn", data: { button, down: true } }),
  buttonUp: (button: Button) => sendEvents({ type: "btn", data: { button, down: false } }),
};
