import type { DeviceKind } from "../../devices/kind";

/** Who a device is. */
export interface DeviceIdentity {
  readonly name: string;
  /** Its node, such as `/dev/input/event3`. Empty for a pipe, a recording or a scripted device. */
  readonly path: string;
  /** udev's stable names for the node, under `by-id` and `by-path`. */
  readonly links: readonly string[];
  /** The first of `kinds`. */
  readonly kind: DeviceKind;
  /** All that it can do. A keyboard with a touchpad has two. */
  readonly kinds: readonly DeviceKind[];
  readonly bus: number;
  readonly vendor: number;
  readonly product: number;
  readonly version: number;
  /** Where it is plugged in. */
  readonly phys: string;
  /** Its serial number or address, if it tells one. */
  readonly uniq: string;
  /** The kernel's names for its keys, axes, switches and LEDs, such as `KEY_A` and `SW_LID`. */
  readonly capabilities: readonly string[];
}

/** A device that is being read. All its events carry the same object. */
export interface Device extends DeviceIdentity {
  /** The `id` of the rule that matches it. */
  readonly id: string | undefined;
  readonly role: "keyboard" | "scanner";
  /** Whether we hold it exclusively at this moment. */
  readonly grabbed: boolean;
}
