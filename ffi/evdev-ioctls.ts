// The request numbers of linux/input.h and linux/uinput.h, which are the same on x64 and arm64.

const request = (direction: number, group: string, number: number, size: number) =>
  ((direction << 30) | (size << 16) | (group.charCodeAt(0) << 8) | number) >>> 0;

const get = (number: number, size: number) => request(2, "E", number, size);
const set = (number: number, size: number) => request(1, "E", number, size);
const uinput = (number: number, size: number) => request(size === 0 ? 0 : 1, "U", number, size);

export const EVIOCGID = get(0x02, 8);
export const EVIOCGRAB = set(0x90, 4);
export const EVIOCSCLOCKID = set(0xa0, 4);
export const EVIOCGNAME = (size: number) => get(0x06, size);
export const EVIOCGPHYS = (size: number) => get(0x07, size);
export const EVIOCGUNIQ = (size: number) => get(0x08, size);
export const EVIOCGPROP = (size: number) => get(0x09, size);
export const EVIOCGMTSLOTS = (size: number) => get(0x0a, size);
export const EVIOCGKEY = (size: number) => get(0x18, size);
export const EVIOCGLED = (size: number) => get(0x19, size);
export const EVIOCGSW = (size: number) => get(0x1b, size);
export const EVIOCGBIT = (type: number, size: number) => get(0x20 + type, size);
export const EVIOCGABS = (axis: number) => get(0x40 + axis, 24);

/** `struct uinput_setup`: the ids, a name of 80 bytes, and the number of force-feedback effects. */
export const UINPUT_SETUP_BYTES = 92;
export const UINPUT_NAME_BYTES = 80;

export const UI_DEV_CREATE = uinput(1, 0);
export const UI_DEV_DESTROY = uinput(2, 0);
export const UI_DEV_SETUP = uinput(3, UINPUT_SETUP_BYTES);
export const UI_ABS_SETUP = uinput(4, 28);
export const UI_SET_EVBIT = uinput(100, 4);
export const UI_SET_KEYBIT = uinput(101, 4);
export const UI_SET_RELBIT = uinput(102, 4);
export const UI_SET_ABSBIT = uinput(103, 4);
export const UI_SET_MSCBIT = uinput(104, 4);
export const UI_SET_LEDBIT = uinput(105, 4);
export const UI_SET_SNDBIT = uinput(106, 4);
export const UI_SET_PHYS = uinput(108, 8);
export const UI_SET_SWBIT = uinput(109, 4);
export const UI_SET_PROPBIT = uinput(110, 4);
export const UI_GET_SYSNAME = (size: number) => request(2, "U", 44, size);
