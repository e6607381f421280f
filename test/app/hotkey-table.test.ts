import { expect, test } from "bun:test";
import { type PhKeyEvent_t, Pk_KF_Cap_Valid, Pk_KF_Key_Down, Pk_q } from "photon-evdev";
import { HotkeyTable } from "../../src/app/hotkey-table";
import { strokeOf } from "../../src/keys/key-event";

test("matching a key looks at no hotkey of another key, however many there are", () => {
  const table = new HotkeyTable();
  const lookedAt = new Set<number>();
  for (let key = 0x21; key < 10_000; key++) {
    table.add({
      get chord() {
        lookedAt.add(key);
        return { by: "cap", key, mods: 0, ignoreMods: false } as const;
      },
      widget: undefined,
      fire: () => "consumed",
    });
  }
  lookedAt.clear();
  const key = { key_cap: Pk_q, key_sym: 0, key_mods: 0, key_scan: 16, key_flags: Pk_KF_Key_Down | Pk_KF_Cap_Valid };
  expect(table.matches(strokeOf(key as PhKeyEvent_t))).toHaveLength(1);
  expect([...lookedAt]).toEqual([Pk_q]);
});
