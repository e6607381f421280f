import { describe, expect, mock, test } from "bun:test";
import {
  Ph_BUTTON_SELECT,
  Ph_EV_BUT_PRESS,
  Ph_EV_BUT_RELEASE,
  Ph_EV_KEY,
  Ph_EV_PTR_MOTION_NOBUTTON,
  Pk_q,
  Pt_ARG,
  Pt_ARG_AREA,
  Pt_ARG_USER_DATA,
  Pt_CB_ACTIVATE,
  Pt_CB_APP_WCLASS_CREATED,
  Pt_CB_DESTROYED,
  Pt_CB_GOT_FOCUS,
  Pt_CB_HOTKEY,
  Pt_CB_LOST_FOCUS,
  Pt_CB_RAW,
  Pt_CONTINUE,
  Pt_HALT,
  Pt_SET_DESTROY_F,
  Pt_SET_DFLTS_F,
  Pt_SET_RAW_CALLBACKS,
  Pt_SET_REALIZED_F,
  Pt_SET_UNREALIZE_F,
  PtAppAddCallback,
  PtAppInit,
  PtContainer,
  PtCreateWidget,
  PtCreateWidgetClass,
  PtDestroyWidget,
  PtEventHandler,
  PtGetResource,
  PtGiveFocus,
  PtIsFocused,
  PtRealizeWidget,
  PtSetResource,
  PtUnrealizeWidget,
  PtWidget,
  type PtWidget_t,
  type PtWidgetClass_t,
  PtWidgetIsRealized,
  PtWindow,
} from "photon-evdev";
import { journal, lastCode, useApplication } from "./support/application";

const app = useApplication();

const area = (x: number, y: number, w: number, h: number) => ({ pos: { x, y }, size: { w, h } });

function pointer(type: number, x: number, y: number): void {
  const data = { pos: { x, y }, buttons: Ph_BUTTON_SELECT, touch: null };
  PtEventHandler({ type, subtype: 0, processing_flags: 0, timestamp: 0, device: null, data });
}

describe("classes", () => {
  test("creating one tells the class callbacks, of its missing superclasses first", () => {
    const event_f = mock();
    PtAppAddCallback(Pt_CB_APP_WCLASS_CREATED, event_f, "data");
    const own = PtCreateWidgetClass(PtContainer, 0, 0, null);
    const call = (wclass: unknown) => [
      "data",
      { reason: Pt_CB_APP_WCLASS_CREATED, reason_subtype: 0, event: null, cbdata: { wclass } },
    ];
    const lineage = [PtWidget.wclass, PtContainer.wclass, own];
    expect(event_f.mock.calls).toEqual(lineage.map(call));
    expect(event_f.mock.calls.map(([, { cbdata }]) => lineage.indexOf(cbdata.wclass))).toEqual([0, 1, 2]);
    expect(own?.superclass).toBe(PtContainer.wclass);
  });

  test("a class is created once, when its first widget is", () => {
    const event_f = mock();
    PtAppInit();
    PtAppAddCallback(Pt_CB_APP_WCLASS_CREATED, event_f, null);
    const Keypad = { wclass: null, create_f: () => PtCreateWidgetClass(PtWidget) };
    const [first, second] = [PtCreateWidget(Keypad), PtCreateWidget(Keypad)];
    expect([event_f.mock.calls.length, first?.class_rec === second?.class_rec]).toEqual([1, true]);
  });

  test("methods are inherited: setting up runs from the base down, and tearing down back up", () => {
    const { log, note } = journal();
    const derive = (superclass: typeof PtWindow | PtWidgetClass_t | null, name: string) =>
      PtCreateWidgetClass(superclass, 0, 4, [
        Pt_ARG(Pt_SET_DFLTS_F, note(`new ${name}`)),
        Pt_ARG(Pt_SET_REALIZED_F, note(`show ${name}`)),
        Pt_ARG(Pt_SET_UNREALIZE_F, note(`hide ${name}`)),
        Pt_ARG(Pt_SET_DESTROY_F, note(`free ${name}`)),
      ]);
    const widget = PtCreateWidget(derive(derive(PtWindow, "a"), "b"));
    PtRealizeWidget(widget);
    PtDestroyWidget(widget);
    expect(log.join()).toBe("new a,new b,show a,show b,hide b,hide a,free b,free a");
  });

  test.each([
    ["Pt_CONTINUE passes an event to the superclass", Pt_CONTINUE, ["own", "inherited", "raw"]],
    ["Pt_HALT keeps it from the superclass alone", Pt_HALT, ["own", "raw"]],
  ])("%s", (_name, result, expected) => {
    const { log, note } = journal();
    const raw = (name: string, code?: number) => ({ event_mask: Ph_EV_KEY, event_f: note(name, code) });
    const base = PtCreateWidgetClass(PtWindow, 0, 1, [Pt_ARG(Pt_SET_RAW_CALLBACKS, raw("inherited"))]);
    const own = PtCreateWidgetClass(base, 0, 1, [Pt_ARG(Pt_SET_RAW_CALLBACKS, raw("own", result))]);
    PtRealizeWidget(PtCreateWidget(own, null, 1, [Pt_ARG(Pt_CB_RAW, raw("raw"))]));
    app.kit.device().play("+A");
    expect(log).toEqual(expected);
  });
});

describe("life", () => {
  test("PtAppInit opens one base window, which takes the widgets that have no parent", () => {
    expect([PtCreateWidget(PtWidget), lastCode()]).toEqual([null, "EINVAL"]);
    const window = PtAppInit();
    expect([PtWidgetIsRealized(window), PtAppInit() === window]).toEqual([true, true]);
    expect(PtCreateWidget(PtWidget)?.parent).toBe(window);
  });

  test("a plain widget can have no children", () => {
    expect([PtCreateWidget(PtWidget, PtCreateWidget(PtWidget, PtAppInit())), lastCode()]).toEqual([null, "EINVAL"]);
  });

  test("realizing and unrealizing take the children along, and a child cannot go first", () => {
    const window = PtCreateWidget(PtWindow);
    const child = PtCreateWidget(PtWidget, window);
    expect(PtRealizeWidget(child)).toBe(-1);
    expect([PtRealizeWidget(window), PtWidgetIsRealized(child)]).toEqual([0, true]);
    expect([PtUnrealizeWidget(window), PtWidgetIsRealized(child)]).toEqual([0, false]);
  });

  test("destroying takes the children along, once each, and their callbacks can still read them", () => {
    const seen: unknown[] = [];
    const event_f = (widget: PtWidget_t) => void seen.push(PtGetResource(widget, Pt_ARG_USER_DATA));
    const create = (wclass: typeof PtWindow, parent: PtWidget_t | null, name: string) =>
      PtCreateWidget(wclass, parent, 2, [Pt_ARG(Pt_ARG_USER_DATA, name), Pt_ARG(Pt_CB_DESTROYED, { event_f })]);
    const window = create(PtWindow, null, "window");
    const child = create(PtWidget, window, "child");
    expect([PtDestroyWidget(window), PtDestroyWidget(child), PtRealizeWidget(window)]).toEqual([0, -1, -1]);
    expect(seen).toEqual(["window", "child"]);
  });
});

describe("focus", () => {
  test("PtGiveFocus moves it, tells both widgets, and PtIsFocused follows", () => {
    const { log, note } = journal();
    const window = PtAppInit();
    const child = PtCreateWidget(PtWidget, window, 1, [Pt_ARG(Pt_CB_GOT_FOCUS, { event_f: note("child got") })]);
    PtSetResource(window, Pt_CB_LOST_FOCUS, { event_f: note("window lost") });
    expect(PtGiveFocus(child)).toBeNull();
    PtRealizeWidget(child);
    expect([PtIsFocused(window), PtIsFocused(child)]).toEqual([2, 0]);
    expect(PtGiveFocus(child)).toBe(child);
    expect([log, PtIsFocused(window), PtIsFocused(child)]).toEqual([["window lost", "child got"], 1, 2]);
  });

  test("only the front window's hotkeys fire, and those behind it again when it goes", () => {
    const { log, note } = journal();
    const [, dialog] = ["screen", "dialog"].map((name) => {
      const window = PtCreateWidget(PtWindow, null, 1, [
        Pt_ARG(Pt_CB_HOTKEY, { key_sym_cap: Pk_q, event_f: note(name) }),
      ]);
      PtRealizeWidget(window);
      return window;
    });
    const keyboard = app.kit.device();
    keyboard.play("Q");
    PtDestroyWidget(dialog ?? null);
    keyboard.play("Q");
    expect(log).toEqual(["dialog", "screen"]);
  });

  test("a widget's hotkey needs it realized but not focused, and the focused widget's comes first", () => {
    const { log, note } = journal();
    const [window, keyboard] = [PtAppInit(), app.kit.device()];
    const [older = null, newer = null] = ["older", "newer"].map((name) =>
      PtCreateWidget(PtWidget, window, 1, [Pt_ARG(Pt_CB_HOTKEY, { key_sym_cap: Pk_q, event_f: note(name) })]),
    );
    for (const change of [() => {}, () => [older, newer].map(PtRealizeWidget), () => PtGiveFocus(older)]) {
      change();
      keyboard.play("Q");
    }
    expect(log).toEqual(["newer", "older"]);
  });
});

describe("the pointer", () => {
  function buttons() {
    const { log, note } = journal();
    const panel = PtCreateWidget(PtContainer, PtAppInit(), 1, [Pt_ARG(Pt_ARG_AREA, area(100, 100, 50, 50))]);
    for (const [index, name] of ["left", "right"].entries()) {
      PtCreateWidget(PtWidget, panel, 3, [
        Pt_ARG(Pt_ARG_AREA, area(index * 10, 0, 10, 10)),
        Pt_ARG(Pt_CB_RAW, { event_mask: Ph_EV_PTR_MOTION_NOBUTTON, event_f: note(`over ${name}`) }),
        Pt_ARG(Pt_CB_ACTIVATE, { event_f: note(name) }),
      ]);
    }
    PtRealizeWidget(panel);
    return log;
  }

  test("its events go to the widget under it, whose area is relative to its parent", () => {
    const log = buttons();
    for (const x of [5, 99, 100, 109, 110, 120]) pointer(Ph_EV_PTR_MOTION_NOBUTTON, x, 105);
    expect(log).toEqual(["over left", "over left", "over right"]);
  });

  test("a click activates a widget only if it begins and ends there", () => {
    const log = buttons();
    for (const end of [115, 106]) {
      pointer(Ph_EV_BUT_PRESS, 105, 105);
      pointer(Ph_EV_BUT_RELEASE, end, 105);
    }
    expect(log).toEqual(["left"]);
  });
});
