import { dlopen, type Pointer } from "bun:ffi";

const SIGNATURES = {
  xkb_context_new: { args: ["i32"], returns: "ptr" },
  xkb_context_set_log_level: { args: ["ptr", "i32"], returns: "void" },
  xkb_context_include_path_append_default: { args: ["ptr"], returns: "i32" },
  xkb_context_num_include_paths: { args: ["ptr"], returns: "u32" },
  xkb_context_include_path_get: { args: ["ptr", "u32"], returns: "cstring" },
  xkb_keymap_new_from_names: { args: ["ptr", "ptr", "i32"], returns: "ptr" },
  xkb_keymap_num_layouts: { args: ["ptr"], returns: "u32" },
  xkb_keysym_to_utf32: { args: ["u32"], returns: "u32" },
  xkb_state_new: { args: ["ptr"], returns: "ptr" },
  xkb_state_unref: { args: ["ptr"], returns: "void" },
  xkb_state_update_key: { args: ["ptr", "u32", "i32"], returns: "i32" },
  xkb_state_update_mask: { args: ["ptr", "u32", "u32", "u32", "i32", "i32", "i32"], returns: "i32" },
  xkb_state_serialize_mods: { args: ["ptr", "i32"], returns: "u32" },
  xkb_state_serialize_layout: { args: ["ptr", "i32"], returns: "i32" },
  xkb_state_key_get_one_sym: { args: ["ptr", "u32"], returns: "u32" },
  xkb_compose_table_new_from_locale: { args: ["ptr", "ptr", "i32"], returns: "ptr" },
  xkb_compose_state_new: { args: ["ptr", "i32"], returns: "ptr" },
  xkb_compose_state_reset: { args: ["ptr"], returns: "void" },
  xkb_compose_state_feed: { args: ["ptr", "u32"], returns: "i32" },
  xkb_compose_state_get_status: { args: ["ptr"], returns: "i32" },
  xkb_compose_state_get_utf8: { args: ["ptr", "ptr", "u64"], returns: "i32" },
  // libc's, found through libxkbcommon's own dependency on it.
  strdup: { args: ["ptr"], returns: "ptr" },
  free: { args: ["ptr"], returns: "void" },
} as const;

const NO_DEFAULT_INCLUDES = 1;
const NO_ENVIRONMENT_NAMES = 2;
const BELOW_EVERY_LOG_LEVEL = 0;

const openLibrary = () => dlopen("libxkbcommon.so.0", SIGNATURES).symbols;

/** The address of one of libxkbcommon's objects. */
export type Handle = Pointer | bigint;

/** libxkbcommon's functions, and the one context that the process uses. */
export interface Xkb {
  readonly calls: ReturnType<typeof openLibrary>;
  readonly context: Handle;
}

function open(): Xkb | null {
  let calls: Xkb["calls"];
  try {
    calls = openLibrary();
  } catch {
    return null;
  }
  // The include paths come last, because a missing one is reported on stderr unless the log is already silent.
  const context = calls.xkb_context_new(NO_DEFAULT_INCLUDES | NO_ENVIRONMENT_NAMES);
  if (!context) return null;
  calls.xkb_context_set_log_level(context, BELOW_EVERY_LOG_LEVEL);
  calls.xkb_context_include_path_append_default(context);
  return { calls, context };
}

let loaded: Xkb | null | undefined;

/** Loads libxkbcommon at the first call. Null where it is not installed. */
export function loadXkb(): Xkb | null {
  if (loaded === undefined) loaded = open();
  return loaded;
}

/** The folders in which libxkbcommon looks for layouts. */
export function includePaths({ calls, context }: Xkb): string[] {
  const length = calls.xkb_context_num_include_paths(context);
  return Array.from({ length }, (_, index) => String(calls.xkb_context_include_path_get(context, index)));
}
