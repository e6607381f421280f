import { describe, expect, test } from "bun:test";
import { KEY_COUNT, PRESS, RELEASE } from "../../devices/codes";
import {
  Pk_KM_AltGr,
  Pk_KM_AltGr_Lock,
  Pk_KM_Caps_Lock,
  Pk_KM_Num_Lock,
  Pk_KM_Scroll_Lock,
  Pk_KM_Shift,
} from "../../src/keys/constants";
import { Pk_q, Pk_y } from "../../src/keys/key-names";
import { loadKeymap } from "../../src/keys/layout";
import { Seat } from "../../src/keys/seat";
import { hasXkb } from "./oracle";
import { codeOf, keyboardOf, last, play, type } from "./typing";

const xkbTest = test.skipIf(!hasXkb);
const SWITCHING = { layout: "us,ru", options: "grp:caps_toggle" };

describe("keyboards of one seat", () => {
  xkbTest("share held modifiers and locks, though their layouts differ", () => {
    const seat = new Seat();
    const [us, de] = [keyboardOf("us", seat), keyboardOf("de", seat)];
    play(us, "+LEFTSHIFT");
    expect(type(de, "2 Y")).toBe('"Z');
    play(us, "-LEFTSHIFT");
    play(de, "CAPSLOCK");
    expect(type(us, "Y CAPSLOCK") + type(de, "Y")).toBe("Yz");
  });

  test("keep a modifier until the last one lets go", () => {
    const seat = new Seat();
    const [first, second] = [keyboardOf("us", seat), keyboardOf("us", seat)];
    play(first, "+LEFTSHIFT");
    play(second, "+LEFTSHIFT");
    expect([last(first, "-LEFTSHIFT").mods, last(second, "-LEFTSHIFT").mods]).toEqual([Pk_KM_Shift, 0]);
  });

  test("do not affect another seat", () => {
    play("us", "+LEFTSHIFT CAPSLOCK");
    expect(last("us", "+A")).toMatchObject({ text: "a", mods: 0 });
  });

  test("start with the locks that are set, and leave alone those not named", () => {
    const seat = new Seat();
    seat.setLocks({ caps_lock: true, num_lock: true, scroll_lock: true });
    seat.setLocks({ num_lock: false });
    expect(seat.mods).toBe(Pk_KM_Caps_Lock | Pk_KM_Scroll_Lock);
    expect(type(keyboardOf("us", seat), "A CAPSLOCK A SCROLLLOCK NUMLOCK")).toBe("Aa");
    expect(seat.mods).toBe(Pk_KM_Num_Lock);
  });

  xkbTest("can end a Shift Lock that an unplugged one left on", () => {
    const seat = new Seat();
    play(keyboardOf({ layout: "us", options: "caps:shiftlock" }, seat), "CAPSLOCK");
    expect(type(keyboardOf("us", seat), "1 LEFTSHIFT 1")).toBe("!1");
  });

  xkbTest("switch layouts together where they have the same keymap", () => {
    const seat = new Seat();
    play(keyboardOf(SWITCHING, seat), "CAPSLOCK");
    expect(type(keyboardOf(SWITCHING, seat), "Q") + type(keyboardOf("de,us", seat), "Y")).toBe("йz");
  });

  xkbTest("compose each by itself", () => {
    const seat = new Seat();
    const [first, second] = [keyboardOf("de", seat), keyboardOf("de", seat)];
    expect(type(first, "EQUAL") + type(second, "GRAVE A E") + type(first, "E")).toBe("âeé");
  });
});

describe.skipIf(!hasXkb)("a change of layout", () => {
  test("leaves a held key its cap", () => {
    const strokes = play(SWITCHING, "+Q CAPSLOCK =Q -Q").filter(({ code }) => code === codeOf("Q"));
    expect(strokes.map(({ cap, text }) => [cap, text])).toEqual([
      [Pk_q, "q"],
      [Pk_q, "й"],
      [Pk_q, null],
    ]);
  });

  test("on reload keeps held keys held, and releases them cleanly", () => {
    const keyboard = keyboardOf("us");
    play(keyboard, "+LEFTSHIFT +RIGHTALT +Y");
    keyboard.setKeymap(loadKeymap("de"));
    expect(play(keyboard, "=Y -Y").map(({ cap }) => cap)).toEqual([Pk_y, Pk_y]);
    expect(type(keyboard, "-RIGHTALT Y -LEFTSHIFT Y")).toBe("Zz");
    expect(last(keyboard, "+A").mods).toBe(0);
  });

  test.each([
    ["+CAPSLOCK", Pk_KM_Caps_Lock],
    ["CAPSLOCK +CAPSLOCK", 0],
  ])("on reload toggles no lock after %s", (script, mods) => {
    const keyboard = keyboardOf("de");
    expect(last(keyboard, script).mods).toBe(mods);
    keyboard.setKeymap(loadKeymap("fr"));
    expect(play(keyboard, "=CAPSLOCK -CAPSLOCK").map((stroke) => stroke.mods)).toEqual([mods, mods]);
  });

  test("on reload drops a waiting accent or latch", () => {
    for (const [layout, key] of [
      ["de", "EQUAL"],
      ["lv(apostrophe)", "APOSTROPHE"],
    ] as const) {
      const keyboard = keyboardOf(layout);
      play(keyboard, key);
      keyboard.setKeymap(loadKeymap("fr"));
      expect(type(keyboard, "E")).toBe("e");
    }
  });
});

describe.skipIf(!hasXkb)("where libxkbcommon loses count, held keys still decide", () => {
  test("two layout-shift keys released in the order of their presses leave no layout stuck", () => {
    const layout = { layout: "us,ru", options: "grp:win_switch" };
    expect(type(layout, "+LEFTMETA Q +RIGHTMETA -LEFTMETA -RIGHTMETA Q")).toBe("йq");
  });

  test("a key that latches and then shifts leaves no Shift stuck", () => {
    expect(last("de(T3)", "+RIGHTALT LEFTSHIFT -RIGHTALT LEFTSHIFT").mods).toBe(0);
  });

  test("a latch that turns into a lock takes no held AltGr with it", () => {
    const layout = { layout: "de", options: "lv3:caps_switch_latch" };
    expect(last(layout, "+RIGHTALT CAPSLOCK CAPSLOCK").mods).toBe(Pk_KM_AltGr | Pk_KM_AltGr_Lock);
  });
});

describe("resources", () => {
  test("equal events give the identical keystroke, on any keyboard", () => {
    const script = "A +LEFTSHIFT +A =A -A -LEFTSHIFT CAPSLOCK";
    const first = play("us", script);
    for (const [index, stroke] of play("us", script).entries()) expect(first[index]).toBe(stroke);
  });

  xkbTest("known keys and held modifiers do not reach libxkbcommon", () => {
    const keymap = loadKeymap("se");
    const script = "A +LEFTSHIFT +RIGHTSHIFT B -RIGHTSHIFT -LEFTSHIFT +LEFTCTRL C -LEFTCTRL +RIGHTALT 2 -RIGHTALT";
    play("se", script);
    const original = { ...keymap.source };
    const refuse = () => expect.unreachable();
    Object.assign(keymap.source, { keysym: refuse, action: refuse, codePoint: refuse, newMachine: refuse });
    try {
      expect(type("se", script)).toBe("aB@");
    } finally {
      Object.assign(keymap.source, original);
    }
  });

  test("a full table starts again, and held keys do not notice", () => {
    const keyboard = keyboardOf("us");
    const press = last(keyboard, "+LEFTSHIFT +A");
    const flood = keyboardOf("us");
    for (const held of ["LEFTCTRL", "LEFTALT", "LEFTMETA", "LEFTSHIFT"].flatMap((key) => [`+${key}`, "NUMLOCK"])) {
      play(flood, held);
      for (let code = 128; code < KEY_COUNT; code++) for (const value of [PRESS, RELEASE]) flood.translate(code, value);
    }
    const again = last(keyboard, "-A +A");
    expect(again).toEqual(press);
    expect(again).not.toBe(press);
  });

  xkbTest("every native state is freed, also with a latch waiting", () => {
    const { source } = loadKeymap("lv(tilde)");
    const { newMachine } = source;
    let alive = 0;
    source.newMachine = () => {
      const machine = newMachine();
      alive++;
      return { step: machine.step.bind(machine), dispose: () => void [machine.dispose(), alive--] };
    };
    const keyboard = keyboardOf("lv(tilde)");
    play(keyboard, "CAPSLOCK GRAVE A CAPSLOCK");
    expect(alive).toBe(0);
    play(keyboard, "GRAVE");
    expect(alive).toBe(1);
    keyboard.dispose();
    expect(alive).toBe(0);
    source.newMachine = newMachine;
  });

  xkbTest("libxkbcommon still answers rightly once the calls are hot", () => {
    const keyboard = keyboardOf("de");
    const codes = ["CAPSLOCK", "EQUAL", "E"].map(codeOf);
    let text = "";
    for (let round = 0; round < 100_000; round++) {
      for (const code of codes) {
        text += keyboard.translate(code, PRESS).text ?? "";
        keyboard.translate(code, RELEASE);
      }
    }
    expect(text === "Éé".repeat(50_000)).toBe(true);
  });
});
