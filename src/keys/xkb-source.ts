import type { Components, XkbKeymap } from "../../ffi/xkb-keymap";
import type { KeyAction, KeymapSource } from "./keymap-source";

const AT_REST: Components = { held: 0, latched: 0, locked: 0, heldGroup: 0, latchedGroup: 0, lockedGroup: 0 };

/** libxkbcommon does not tell a key's action, so tap the key on a scratch state and see what changes. */
function probeAction(keymap: XkbKeymap, code: number, xkbMods: number, group: number): KeyAction {
  const state = keymap.newState();
  // Given as latched, the modifiers select the key's level without hiding what it holds or locks.
  const down = state.step({ ...AT_REST, latched: xkbMods, lockedGroup: group }, code, true);
  const up = state.step({ ...down, latched: 0 }, code, false);
  state.dispose();
  const changesGroup = down.heldGroup !== 0 || up.latchedGroup !== 0 || up.lockedGroup !== group;
  return { holds: down.held, locks: up.locked, stateful: changesGroup || up.locked !== 0 || up.latched !== 0 };
}

/** A layout that libxkbcommon has compiled. */
export function xkbSource(keymap: XkbKeymap): KeymapSource {
  const lookupState = keymap.newState();
  return {
    groups: keymap.groups,
    codePoint: keymap.codePoint,
    newMachine: keymap.newState,
    action: (code, xkbMods, group) => probeAction(keymap, code, xkbMods, group),
    keysym(code, xkbMods, group) {
      lookupState.write({ ...AT_REST, held: xkbMods, lockedGroup: group });
      return lookupState.keysym(code);
    },
  };
}
