// Compiled, and run in the bare machine: a uinput keyboard that types Ctrl+Alt+R for each line on stdin.
import "../machine/guest";
import { CODES, EV_KEY } from "../../../devices/codes";
import { describe } from "../../../devices/description";
import { VirtualDevice } from "../../../devices/uinput";

const CHORD = [CODES.KEY_LEFTCTRL, CODES.KEY_LEFTALT, CODES.KEY_R];
const keyboard = new VirtualDevice(describe({ name: "Scripted keys", codes: new Map([[EV_KEY, new Set(CHORD)]]) }));

for await (const _line of console) {
  for (const value of [1, 0]) for (const code of CHORD) keyboard.send([[EV_KEY, code, value]]);
}
