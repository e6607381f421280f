import { cString } from "./libc";
import type { Xkb } from "./xkb";

const COMPOSING = 1;
const COMPOSED = 2;
/** libxkbcommon refuses longer results when it reads the table. */
const LONGEST_RESULT_BYTES = 256;

export type ComposeResult =
  { readonly status: "unfinished" | "unknown" } | { readonly status: "composed"; readonly text: string };

/** Looks up a sequence of keysyms. It keeps nothing between calls, so all keyboards can share it. */
export type ComposeTable = (keysyms: readonly number[]) => ComposeResult;

/** The user's Compose file or the locale's, or null where there is neither. It lasts as long as the process. */
export function loadComposeTable({ calls, context }: Xkb, locale: string): ComposeTable | null {
  const table = calls.xkb_compose_table_new_from_locale(context, cString(locale), 0);
  const state = table && calls.xkb_compose_state_new(table, 0);
  if (!state) return null;
  const buffer = Buffer.alloc(LONGEST_RESULT_BYTES + 1);
  return (keysyms) => {
    calls.xkb_compose_state_reset(state);
    for (const keysym of keysyms) calls.xkb_compose_state_feed(state, keysym);
    const status = calls.xkb_compose_state_get_status(state);
    if (status !== COMPOSED) return { status: status === COMPOSING ? "unfinished" : "unknown" };
    const length = calls.xkb_compose_state_get_utf8(state, buffer, buffer.length);
    if (length <= 0) return { status: "unknown" };
    return { status: "composed", text: buffer.toString("utf8", 0, Math.min(length, LONGEST_RESULT_BYTES)) };
  };
}
