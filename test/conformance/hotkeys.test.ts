import { describe, expect, mock, test } from "bun:test";
import {
  Ph_EV_KEY,
  Ph_FAKE_EVENT,
  Ph_NOT_HOTKEY,
  PhGetData,
  Pk_A,
  Pk_a,
  Pk_at,
  Pk_b,
  Pk_e,
  Pk_exclam,
  Pk_KF_Cap_Valid,
  Pk_KF_Key_Down,
  Pk_KM_Alt,
  Pk_KM_Caps_Lock,
  Pk_KM_Ctrl,
  Pk_KM_Shift,
  Pk_plus,
  Pk_q,
  Pk_w,
  Pk_y,
  Pk_z,
  Pt_ARG,
  Pt_CB_ACTIVATE,
  Pt_CB_HOTKEY,
  Pt_HOTKEY_CHAINED,
  Pt_HOTKEY_IGNORE_MODS,
  Pt_HOTKEY_SYM,
  PtAppAddEventHandler,
  PtAppAddHotkeyHandler,
  PtAppInit,
  PtAppRemoveHotkeyHandler,
  PtAppSetResources,
  PtCreateWidget,
  PtEventHandler,
  PtRealizeWidget,
  PtRegion,
  PtSetResources,
  PtUnrealizeWidget,
} from "photon-evdev";
import { needsXkb } from "../support/xkb";
import { expectErrors, fail, journal, lastCode, until, useApplication } from "./support/application";

const app = useApplication();

/** Binds application hotkeys, oldest first, plays a script, and gives the index of each that fired. */
function fired(script: string, hotkeys: [key: number, mods?: number, flags?: number][], layout = "us"): number[] {
  const indexes: number[] = [];
  for (const [index, [key, mods = 0, flags = 0]] of hotkeys.entries()) {
    expect(PtAppAddHotkeyHandler(key, mods, flags, index, (data) => indexes.push(data))).toBe(0);
  }
  app.kit.device({ layout }).play(script);
  return indexes;
}

describe("matching", () => {
  test("a record matches the cap by default, whatever symbol the modifiers make", () => {
    expect(
      fired("+LEFTSHIFT A 1", [
        [Pk_a, Pk_KM_Shift],
        [Pk_A, Pk_KM_Shift],
        [Pk_exclam, Pk_KM_Shift],
      ]),
    ).toEqual([0]);
  });

  test("with Pt_HOTKEY_SYM it matches the symbol, and the Shift that made it does not count", () => {
    expect(
      fired("1 +LEFTSHIFT 1 A", [
        [Pk_exclam, 0, Pt_HOTKEY_SYM],
        [Pk_a, 0, Pt_HOTKEY_SYM],
      ]),
    ).toEqual([0]);
  });

  test("the held modifiers must be just those of the record", () => {
    const script = "Q +LEFTCTRL Q +LEFTALT Q +LEFTSHIFT Q";
    expect(
      fired(script, [
        [Pk_q, Pk_KM_Ctrl],
        [Pk_q, Pk_KM_Ctrl | Pk_KM_Alt],
      ]),
    ).toEqual([0, 1]);
  });

  test("Pt_HOTKEY_IGNORE_MODS takes the key with any modifiers, whatever key_mods says", () => {
    expect(fired("Q +LEFTSHIFT Q +LEFTCTRL Q", [[Pk_q, Pk_KM_Alt, Pt_HOTKEY_IGNORE_MODS]])).toEqual([0, 0, 0]);
  });

  test("locks count neither on the keyboard nor in the record", () => {
    expect(fired("W CAPSLOCK NUMLOCK SCROLLLOCK Q", [[Pk_q], [Pk_w, Pk_KM_Caps_Lock]])).toEqual([1, 0]);
  });

  test("a record fires on the press and on each repeat, and not on the release", () => {
    expect(fired("+Q =Q =Q -Q", [[Pk_q]])).toEqual([0, 0, 0]);
  });

  test.each([
    ["an ordinary event fires it", 0, 1],
    ["a made-up event does not", Ph_FAKE_EVENT, 0],
    ["an event marked Ph_NOT_HOTKEY does not", Ph_NOT_HOTKEY, 0],
  ])("%s", (_name, processing_flags, count) => {
    const indexes = fired("", [[Pk_q]]);
    const data = { key_cap: Pk_q, key_sym: 0, key_mods: 0, key_flags: Pk_KF_Key_Down | Pk_KF_Cap_Valid };
    PtEventHandler({ type: Ph_EV_KEY, subtype: 0, processing_flags, timestamp: 0, device: null, data });
    expect(indexes).toHaveLength(count);
  });

  test("Ctrl and + works where + takes Shift", () => {
    expect(fired("+LEFTCTRL EQUAL +LEFTSHIFT EQUAL", [[Pk_plus, Pk_KM_Ctrl, Pt_HOTKEY_SYM]])).toEqual([0]);
  });

  describe.skipIf(needsXkb)("under other layouts", () => {
    test("Ctrl and + works where + has a key of its own", () => {
      expect(fired("+LEFTCTRL RIGHTBRACE", [[Pk_plus, Pk_KM_Ctrl, Pt_HOTKEY_SYM]], "de")).toEqual([0]);
    });

    test("the AltGr that made a symbol does not count", () => {
      expect(fired("Q +RIGHTALT Q", [[Pk_at, 0, Pt_HOTKEY_SYM]], "de")).toEqual([0]);
    });

    test("a Latin layout's letters match where that layout has them", () => {
      expect(fired("Y", [[Pk_z], [Pk_y]], "de")).toEqual([0]);
    });

    test("on a non-Latin layout a letter also matches the key's US cap", () => {
      expect(
        fired(
          "+LEFTCTRL Q W",
          [
            [Pk_q, Pk_KM_Ctrl],
            [0x446, Pk_KM_Ctrl],
          ],
          "ru",
        ),
      ).toEqual([0, 1]);
    });
  });
});

describe("firing", () => {
  test("of several matches only the newest runs", () => {
    expect(fired("Q", [[Pk_q], [Pk_q, 0, Pt_HOTKEY_SYM], [Pk_q], [Pk_w]])).toEqual([2]);
  });

  test("after a match with Pt_HOTKEY_CHAINED the next one runs too", () => {
    expect(fired("Q", [[Pk_q], [Pk_q], [Pk_q, 0, Pt_HOTKEY_CHAINED], [Pk_q, 0, Pt_HOTKEY_CHAINED]])).toEqual([3, 2, 1]);
  });

  test("a match consumes the event, also a chained one", () => {
    const caps: number[] = [];
    PtAppAddEventHandler(Ph_EV_KEY, (_data, { event }) => void caps.push(PhGetData(event).key_cap), null);
    fired("+Q +W +E", [[Pk_q], [Pk_w, 0, Pt_HOTKEY_CHAINED]]);
    expect(caps).toEqual([Pk_e]);
  });

  test("the function gets the data, the key's event, and the record as cbdata", () => {
    const record = { key_sym_cap: Pk_q, flags: 0, key_mods: 0, data: "data", event_f: mock() };
    PtAppSetResources(1, [Pt_ARG(Pt_CB_HOTKEY, [record], 1)]);
    app.kit.device().play("Q");
    const event = expect.objectContaining({ type: Ph_EV_KEY });
    expect(record.event_f.mock.calls).toEqual([
      ["data", { reason: Pt_CB_HOTKEY, reason_subtype: 0, event, cbdata: record }],
    ]);
  });

  test("an application hotkey must have a function", () => {
    expect([PtAppAddHotkeyHandler(Pk_q, 0, 0, null, null as never), lastCode()]).toEqual([-1, "EINVAL"]);
  });

  test("an application hotkey needs a window, and a region will not do", () => {
    const [window, keyboard, indexes] = [PtAppInit(), app.kit.device(), fired("", [[Pk_q]])];
    PtRealizeWidget(PtCreateWidget(PtRegion));
    PtUnrealizeWidget(window);
    keyboard.play("Q");
    expect(indexes).toEqual([]);
    PtRealizeWidget(window);
    keyboard.play("Q");
    expect(indexes).toEqual([0]);
  });

  test("a widget hotkey with no function activates its widget", () => {
    const [window, event_f] = [PtAppInit(), mock()];
    PtSetResources(window, 2, [
      Pt_ARG(Pt_CB_HOTKEY, { key_sym_cap: Pk_q }),
      Pt_ARG(Pt_CB_ACTIVATE, { event_f, data: 1 }),
    ]);
    app.kit.device().play("Q");
    expect(event_f.mock.calls).toEqual([[window, 1, expect.objectContaining({ reason: Pt_CB_ACTIVATE })]]);
  });

  test("a hotkey that a chained one removes does not run, and one that it adds waits for the next key", () => {
    const { log, note } = journal();
    const [victim, added] = [note("victim"), note("added")];
    const change = () => [
      PtAppRemoveHotkeyHandler(Pk_q, 0, 0, null, victim),
      PtAppAddHotkeyHandler(Pk_q, 0, 0, null, added),
    ];
    PtAppAddHotkeyHandler(Pk_q, 0, 0, null, note("oldest"));
    PtAppAddHotkeyHandler(Pk_q, 0, 0, null, victim);
    PtAppAddHotkeyHandler(Pk_q, 0, Pt_HOTKEY_CHAINED, null, change);
    app.kit.device().play("Q Q");
    expect(log).toEqual(["oldest", "added"]);
  });

  test("a function that throws or rejects is reported, and the device goes on", async () => {
    const errors = expectErrors();
    PtAppAddHotkeyHandler(Pk_a, 0, 0, null, fail);
    PtAppAddHotkeyHandler(Pk_b, 0, 0, null, async () => fail());
    expect(fired("A B A Q", [[Pk_q]])).toEqual([0]);
    await until(() => errors.length === 3);
  });
});
