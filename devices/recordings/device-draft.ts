import { CODES, EV_ABS, EV_LED, EV_REP, EV_SW, EV_SYN } from "../codes";
import { type AxisRange, type Description, describe, type InitialState } from "../description";
import { type Fault, isAxisRange, isCode, PROPERTY_COUNT } from "./ranges";

/** A description while its lines are being read. Each method leaves out what is wrong, and returns the reason. */
export class DeviceDraft {
  name: string | undefined;
  phys = "";
  uniq = "";
  #id: { bus: number; vendor: number; product: number; version: number } | undefined;
  readonly #properties = new Set<number>();
  readonly #codes = new Map<number, Set<number>>();
  readonly #axes = new Map<number, AxisRange>();
  readonly #leds = new Set<number>();
  readonly #switches = new Set<number>();

  get hasId(): boolean {
    return this.#id !== undefined;
  }

  setId(numbers: readonly number[]): Fault | undefined {
    if (numbers.length !== 4 || !numbers.every((number) => number >= 0 && number <= 0xffff)) {
      return "the device's id is not four 16-bit numbers";
    }
    const [bus = 0, vendor = 0, product = 0, version = 0] = numbers;
    this.#id = { bus, vendor, product, version };
    return undefined;
  }

  addProperties(properties: readonly number[]): Fault | undefined {
    const valid = properties.filter((property) => property >= 0 && property < PROPERTY_COUNT);
    for (const property of valid) this.#properties.add(property);
    return valid.length < properties.length ? "a device property is out of range" : undefined;
  }

  addCodes(type: number, codes: readonly number[]): Fault | undefined {
    // Every device has the EV_SYN codes, and each tool lists them in its own way.
    if (type === EV_SYN) return undefined;
    const valid = codes.filter((code) => isCode(type, code));
    for (const code of valid) this.#codes.set(type, (this.#codes.get(type) ?? new Set<number>()).add(code));
    return valid.length < codes.length ? "a supported type or code is out of range" : undefined;
  }

  /** Auto-repeat always has both its codes, which older tools do not list. */
  addAutoRepeat(): void {
    this.addCodes(EV_REP, [CODES.REP_DELAY, CODES.REP_PERIOD]);
  }

  /** Takes the minimum, maximum, fuzz, flat and, where known, the resolution. */
  setAxis(code: number, numbers: readonly number[]): Fault | undefined {
    const [min = 0, max = 0, fuzz = 0, flat = 0, resolution = 0] = numbers;
    const range = { min, max, fuzz, flat, resolution };
    if (numbers.length < 4 || numbers.length > 5) return "an axis range has too few or too many numbers";
    if (!isCode(EV_ABS, code) || !isAxisRange(range)) return "an axis or its limits are out of range";
    this.#axes.set(code, range);
    return this.addCodes(EV_ABS, [code]);
  }

  setState(type: number, code: number, state: number): Fault | undefined {
    if (type !== EV_LED && type !== EV_SW) return undefined;
    if (!isCode(type, code) || (state !== 0 && state !== 1)) return "an LED or a switch is out of range";
    if (state === 1) (type === EV_LED ? this.#leds : this.#switches).add(code);
    return undefined;
  }

  build(fallbackName: string): { description: Description; state: InitialState } {
    const known = { phys: this.phys, uniq: this.uniq, properties: this.#properties, codes: this.#codes };
    return {
      description: describe({ name: this.name ?? fallbackName, ...this.#id, ...known, axes: this.#axes }),
      state: { leds: this.#leds, switches: this.#switches },
    };
  }
}
