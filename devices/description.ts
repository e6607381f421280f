import { CODES, EV_ABS } from "./codes";

/** The range of an absolute axis, as in `struct input_absinfo`. */
export interface AxisRange {
  readonly min: number;
  readonly max: number;
  readonly fuzz: number;
  readonly flat: number;
  readonly resolution: number;
}

/** What a device says about itself. A live node, a recording and a virtual device all have one. */
export interface Description {
  readonly name: string;
  readonly bus: number;
  readonly vendor: number;
  readonly product: number;
  readonly version: number;
  readonly phys: string;
  readonly uniq: string;
  /** INPUT_PROP_ codes. */
  readonly properties: ReadonlySet<number>;
  /** The codes of each event type that the device has. Empty where nothing is known, as for a pipe. */
  readonly codes: ReadonlyMap<number, ReadonlySet<number>>;
  readonly axes: ReadonlyMap<number, AxisRange>;
}

/** The LEDs that are lit and the switches that are on, when a device is first seen. */
export interface InitialState {
  readonly leds: ReadonlySet<number>;
  readonly switches: ReadonlySet<number>;
}

/** A description with every member that is not given left blank. */
export function describe(known: Partial<Description> & { name: string }): Description {
  const blank = { bus: 0, vendor: 0, product: 0, version: 0, phys: "", uniq: "" };
  return { ...blank, properties: new Set(), codes: new Map(), axes: new Map(), ...known };
}

/** The HID driver numbers unknown axes upwards from ABS_MISC. Those that run into the multitouch codes are no fingers. */
export function hasMultitouchAxis(description: Description, axis: number): boolean {
  return hasCode(description, EV_ABS, axis) && !hasCode(description, EV_ABS, CODES.ABS_RESERVED);
}

export function hasCode(description: Description, type: number, code: number): boolean {
  return description.codes.get(type)?.has(code) ?? false;
}
