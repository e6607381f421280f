// One made-up device and its events, laid out as each tool's format strings print them.

export const DESCRIPTION = {
  name: "Acme Pad®",
  bus: 3,
  vendor: 0x1a2b,
  product: 0xc,
  version: 0x110,
  phys: "",
  uniq: "",
  properties: new Set([1]),
  codes: new Map([
    [1, new Set([48, 330])],
    [3, new Set([0])],
    [4, new Set([4])],
    [5, new Set([0])],
    [17, new Set([1])],
    [20, new Set([0, 1])],
  ]),
  axes: new Map([[0, { min: -5, max: 799, fuzz: 2, flat: 0, resolution: 12 }]]),
};

export const STATE = { leds: new Set([1]), switches: new Set([0]) };

export const RECORDS = [
  { time: 1250, type: 4, code: 4, value: 0x70005 },
  { time: 1250, type: 1, code: 48, value: 1 },
  { time: 1250, type: 0, code: 0, value: 0 },
  { time: 2000.5, type: 3, code: 0, value: -1 },
  { time: 2000.5, type: 1, code: 48, value: 0 },
  { time: 2000.5, type: 0, code: 0, value: 0 },
];

export const EVEMU_DESCRIPTION = `# EVEMU 1.3
# Input device name: "Acme Pad®"
# Input device ID: bus 0x03 vendor 0x1a2b product 0x0c version 0x110
#   Event type 1 (EV_KEY)
N: Acme Pad®
I: 0003 1a2b 000c 0110
P: 02 00 00 00 00 00 00 00
B: 00 0b 00 00 00 00 00 00 00
B: 01 00 00 00 00 00 00 01 00
${"B: 01 00 00 00 00 00 00 00 00\n".repeat(4)}B: 01 00 04 00 00 00 00 00 00
B: 03 01 00 00 00 00 00 00 00
B: 04 10 00 00 00 00 00 00 00
B: 05 01 00 00 00 00 00 00 00
B: 11 02 00 00 00 00 00 00 00
B: 14 03 00 00 00 00 00 00 00
A: 00 -5 799 2 0 12
L: 01 1
S: 00 1
`;

export const EVEMU_EVENTS = `E: 1.250000 0004 0004 458757\t# EV_MSC / MSC_SCAN             458757
E: 1.250000 0001 0030 0001\t# EV_KEY / KEY_B                1
E: 1.250000 0000 0000 0000\t# ------------ SYN_REPORT (0) ---------- +0ms
E: 2.000500 0003 0000 -001
E: 2.000500 0001 0030 0
E: 2.000500 0000 0000 0000
`;

export const EVTEST_DESCRIPTION = `Input driver version is 1.0.1
Input device ID: bus 0x3 vendor 0x1a2b product 0xc version 0x110
Input device name: "Acme Pad®"
Supported events:
  Event type 0 (EV_SYN)
  Event type 1 (EV_KEY)
    Event code 48 (KEY_B)
    Event code 330 (BTN_TOUCH)
  Event type 3 (EV_ABS)
    Event code 0 (ABS_X)
      Value    400
      Min       -5
      Max      799
      Fuzz       2
      Resolution      12
  Event type 4 (EV_MSC)
    Event code 4 (MSC_SCAN)
  Event type 5 (EV_SW)
    Event code 0 (SW_LID) state 1
  Event type 17 (EV_LED)
    Event code 1 (LED_CAPSL) state 1
Key repeat handling:
  Repeat type 20 (EV_REP)
    Repeat code 0 (REP_DELAY)
      Value    250
    Repeat code 1 (REP_PERIOD)
      Value     33
Properties:
  Property type 1 (INPUT_PROP_DIRECT)
Testing ... (interrupt to exit)
`;

export const EVTEST_EVENTS = `Event: time 1.250000, type 4 (EV_MSC), code 4 (MSC_SCAN), value 70005
Event: time 1.250000, type 1 (EV_KEY), code 48 (KEY_B), value 1
Event: time 1.250000, -------------- SYN_REPORT ------------
Event: time 2.000500, type 3 (EV_ABS), code 0 (ABS_X), value -1
Event: time 2.000500, type 1 (EV_KEY), code 48 (KEY_B), value 0
Event: time 2.000500, -------------- SYN_REPORT ------------
`;

export const libinputHeader = (devices: number) => `# libinput record
version: 1
ndevices: ${devices}
libinput:
  version: "1.22.1"
  git: "unknown"
system:
  os: "debian:12"
devices:
`;

export const LIBINPUT_DEVICE = `- node: /dev/input/event3
  evdev:
    # Name: Acme Pad®
    # Event type 5 (EV_SW)
    #   Event code 0 (SW_LID)
    #       State 1
    # Event type 17 (EV_LED)
    #   Event code 1 (LED_CAPSL)
    #       State 1
    name: "Acme Pad®"
    id: [3, 6699, 12, 272]
    codes:
      0: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15] # EV_SYN
      1: [48, 330] # EV_KEY
      3: [0] # EV_ABS
      4: [4] # EV_MSC
      5: [0] # EV_SW
      17: [1] # EV_LED
      20: [0, 1] # EV_REP
    absinfo:
      0: [-5, 799, 2, 0, 12]
    properties: [1]
  hid: [5, 1, 9, 6, 161]
  udev:
    properties:
    - ID_INPUT=1
  quirks:
  events:
`;

export const LIBINPUT_EVENTS = `  - evdev:
    - [  1, 250000,   4,   4,  458757] # EV_MSC / MSC_SCAN             458757
    - [  1, 250000,   1,  48,       1] # EV_KEY / KEY_B                     1
    - [  1, 250000,   0,   0,       0] # ------------ SYN_REPORT (0) ---------- +0ms
  - evdev:
    - [  2,    500,   3,   0,      -1] # EV_ABS / ABS_X                    -1 (-401)
    - [  2,    500,   1,  48,       0]
    - [  2,    500,   0,   0,       0] # ------------ SYN_REPORT (0) ---------- +750ms
`;

export const SAMPLES = [
  { format: "evemu", description: EVEMU_DESCRIPTION, events: EVEMU_EVENTS },
  { format: "evtest", description: EVTEST_DESCRIPTION, events: EVTEST_EVENTS },
  { format: "libinput", description: libinputHeader(1) + LIBINPUT_DEVICE, events: LIBINPUT_EVENTS },
];

export const isEventLine = (line: string) => /^\s*(?:E:|Event:|- \[)/.test(line);
