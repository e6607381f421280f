// libxkbcommon, used as its manual says: one state, and a call for every key. It shares no code with the product.
import { dlopen } from "bun:ffi";
import { existsSync, readFileSync } from "node:fs";
import { requireTool } from "../support/require-tool";

const RULES_LIST = "/usr/share/X11/xkb/rules/evdev.lst";
const NEEDED_FILES = [RULES_LIST, "/usr/share/X11/locale/en_US.UTF-8/Compose"];

function open() {
  try {
    return dlopen("libxkbcommon.so.0", {
      strdup: { args: ["ptr"], returns: "u64" },
      xkb_context_new: { args: ["i32"], returns: "ptr" },
      xkb_context_set_log_level: { args: ["ptr", "i32"] },
      xkb_keymap_new_from_names: { args: ["ptr", "ptr", "i32"], returns: "ptr" },
      xkb_keymap_unref: { args: ["ptr"] },
      xkb_keysym_to_utf32: { args: ["u32"], returns: "u32" },
      xkb_keysym_get_name: { args: ["u32", "ptr", "u64"], returns: "i32" },
      xkb_keysym_from_name: { args: ["ptr", "i32"], returns: "u32" },
      xkb_state_new: { args: ["ptr"], returns: "ptr" },
      xkb_state_unref: { args: ["ptr"] },
      xkb_state_update_key: { args: ["ptr", "u32", "i32"], returns: "i32" },
      xkb_state_key_get_one_sym: { args: ["ptr", "u32"], returns: "u32" },
      xkb_state_mod_name_is_active: { args: ["ptr", "ptr", "i32"], returns: "i32" },
      xkb_compose_table_new_from_locale: { args: ["ptr", "ptr", "i32"], returns: "ptr" },
      xkb_compose_state_new: { args: ["ptr", "i32"], returns: "ptr" },
      xkb_compose_state_unref: { args: ["ptr"] },
      xkb_compose_state_reset: { args: ["ptr"] },
      xkb_compose_state_feed: { args: ["ptr", "u32"], returns: "i32" },
      xkb_compose_state_get_status: { args: ["ptr"], returns: "i32" },
      xkb_compose_state_get_utf8: { args: ["ptr", "ptr", "u64"], returns: "i32" },
    }).symbols;
  } catch {
    return undefined;
  }
}

const library = NEEDED_FILES.every((file) => existsSync(file)) ? open() : undefined;

/** Whether tests that need libxkbcommon can run. */
export const hasXkb = requireTool(
  "libxkbcommon",
  library !== undefined,
  "apt-get install libxkbcommon0 xkb-data libx11-data",
);

function xkb() {
  if (!library) throw new Error("libxkbcommon is missing");
  return library;
}

const cString = (text: string) => Buffer.from(`${text}\0`);
const buffer = Buffer.alloc(300);
const NO_ENVIRONMENT_NAMES = 2;
const context = library?.xkb_context_new(NO_ENVIRONMENT_NAMES) ?? null;
library?.xkb_context_set_log_level(context, 0);
const composeTable = library?.xkb_compose_table_new_from_locale(context, cString("en_US.UTF-8"), 0) ?? null;

/** The first two words of each line in one section of the system's list. */
export function listed(section: "layout" | "variant" | "option"): [string, string][] {
  const text = hasXkb ? (readFileSync(RULES_LIST, "utf8").split(`! ${section}\n`)[1]?.split("\n!")[0] ?? "") : "";
  return Array.from(text.matchAll(/^\s+(\S+)\s+([^\s:]+)/gm), ([, first = "", second = ""]) => [first, second]);
}

/** Whether an option does anything. The list also has headings, and the odd option that was never given a rule. */
export const hasRule = (option: string): boolean =>
  option.includes(":") && readFileSync(RULES_LIST.replace(".lst", ""), "utf8").includes(option);

export const keysymCalled = (name: string): number => xkb().xkb_keysym_from_name(cString(name), 0);
export const keysymName = (keysym: number): string =>
  buffer.toString("utf8", 0, xkb().xkb_keysym_get_name(keysym, buffer, buffer.length));
export const keysymCodePoint = (keysym: number): number => xkb().xkb_keysym_to_utf32(keysym);

const COMPONENTS = { held: 1, latched: 2, locked: 4, effective: 8 };
const modifierNames = new Map<string, Buffer>();

export class Oracle implements Disposable {
  readonly #keymap;
  readonly #compose = xkb().xkb_compose_state_new(composeTable, 0);
  #state;

  constructor(layout: string, options = "") {
    // The rules attach behaviour to some variants, and only where the variant is named apart from its layout.
    const groups = layout.split(",").map((group) => group.split(/[()]/));
    const column = (index: number) => groups.map((group) => group[index] ?? "").join(",");
    const names = ["evdev", "pc105", column(0), column(1), options].map((name) => BigInt(xkb().strdup(cString(name))));
    this.#keymap = xkb().xkb_keymap_new_from_names(context, new BigUint64Array(names), 0);
    this.#state = this.#keymap && xkb().xkb_state_new(this.#keymap);
  }

  get compiles(): boolean {
    return this.#keymap !== null;
  }

  reset(): void {
    xkb().xkb_state_unref(this.#state);
    this.#state = xkb().xkb_state_new(this.#keymap);
    this.cancelCompose();
  }

  keysym(code: number): number {
    return xkb().xkb_state_key_get_one_sym(this.#state, code + 8);
  }

  update(code: number, down: boolean): void {
    xkb().xkb_state_update_key(this.#state, code + 8, Number(down));
  }

  is(component: keyof typeof COMPONENTS, modifier: string): boolean {
    const name = modifierNames.get(modifier) ?? cString(modifier);
    modifierNames.set(modifier, name);
    return xkb().xkb_state_mod_name_is_active(this.#state, name, COMPONENTS[component]) > 0;
  }

  compose(keysym: number): "ignored" | "nothing" | "composing" | "cancelled" | { text: string } {
    if (xkb().xkb_compose_state_feed(this.#compose, keysym) === 0) return "ignored";
    const status = xkb().xkb_compose_state_get_status(this.#compose);
    if (status !== 2) return status === 0 ? "nothing" : status === 1 ? "composing" : "cancelled";
    return { text: buffer.toString("utf8", 0, xkb().xkb_compose_state_get_utf8(this.#compose, buffer, buffer.length)) };
  }

  cancelCompose(): void {
    xkb().xkb_compose_state_reset(this.#compose);
  }

  [Symbol.dispose](): void {
    xkb().xkb_compose_state_unref(this.#compose);
    xkb().xkb_state_unref(this.#state);
    xkb().xkb_keymap_unref(this.#keymap);
  }
}
