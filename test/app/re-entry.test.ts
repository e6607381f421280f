import { expect, mock, test } from "bun:test";
import {
  Ph_EV_KEY,
  Pk_q,
  Pt_ARG,
  Pt_CB_DESTROYED,
  Pt_CB_FILTER,
  Pt_CB_GOT_FOCUS,
  Pt_CB_HOTKEY,
  Pt_CB_LOST_FOCUS,
  Pt_CB_RAW,
  Pt_SET_UNREALIZE_F,
  PtAppAddHotkeyHandler,
  PtCreateWidget,
  PtCreateWidgetClass,
  PtDestroyWidget,
  PtGiveFocus,
  PtIsFocused,
  PtRealizeWidget,
  PtRegion,
  PtSetResource,
  PtSetResources,
  PtUnrealizeWidget,
  PtWidget,
  type PtWidget_t,
  PtWidgetIsRealized,
  PtWindow,
} from "photon-evdev";
import { journal, useApplication } from "../conformance/support/application";

const app = useApplication();

function openWindow(): PtWidget_t | null {
  const window = PtCreateWidget(PtWindow);
  PtRealizeWidget(window);
  return window;
}

test("a callback cannot realize a window that is being destroyed", () => {
  const [behind, window] = [openWindow(), openWindow()];
  PtSetResource(window, Pt_CB_LOST_FOCUS, { event_f: () => PtRealizeWidget(window) });
  PtDestroyWidget(window);
  expect([PtWidgetIsRealized(window), PtIsFocused(behind)]).toEqual([false, 2]);
});

test("a widget that destroys itself as it loses the focus is destroyed once", () => {
  const [window, event_f] = [openWindow(), mock()];
  PtSetResource(window, Pt_CB_LOST_FOCUS, { event_f: () => PtDestroyWidget(window) });
  PtSetResource(window, Pt_CB_DESTROYED, { event_f });
  PtDestroyWidget(window);
  expect(event_f).toHaveBeenCalledTimes(1);
});

test("when a focus callback sends the focus elsewhere, no widget loses what it never got", () => {
  const { log, note } = journal();
  const windows = { passed: openWindow(), last: openWindow(), first: openWindow() };
  for (const [name, window] of Object.entries(windows)) {
    PtSetResource(window, Pt_CB_GOT_FOCUS, { event_f: note(`${name} got`) });
    PtSetResource(window, Pt_CB_LOST_FOCUS, { event_f: note(`${name} lost`) });
  }
  PtSetResource(windows.first, Pt_CB_LOST_FOCUS, { event_f: () => void PtGiveFocus(windows.last) });
  PtGiveFocus(windows.passed);
  expect(log).toEqual(["first lost", "last got"]);
});

test("a window that a child's method realizes again while it is unrealized takes keys", () => {
  const window = PtCreateWidget(PtWindow);
  const stubborn = PtCreateWidgetClass(PtWidget, 0, 1, [Pt_ARG(Pt_SET_UNREALIZE_F, () => PtRealizeWidget(window))]);
  PtCreateWidget(stubborn, window);
  PtRealizeWidget(window);
  PtUnrealizeWidget(window);
  expect([PtWidgetIsRealized(window), PtIsFocused(window)]).toEqual([true, 2]);
});

test("a region takes the keys from a window only while it, or a living widget in it, was given the focus", () => {
  const [window, region] = [openWindow(), PtCreateWidget(PtRegion)];
  const child = PtCreateWidget(PtWidget, region);
  const steps = [
    () => PtRealizeWidget(region),
    () => PtGiveFocus(child),
    () => PtDestroyWidget(child),
    () => PtGiveFocus(region),
  ];
  expect(steps.map((step) => [step(), PtIsFocused(window)][1])).toEqual([2, 0, 2, 0]);
});

test("a window that its own filter destroys gets no more of the event, and the application does", () => {
  const [keyboard, window, { log, note }] = [app.kit.device(), openWindow(), journal()];
  PtSetResources(window, 3, [
    Pt_ARG(Pt_CB_FILTER, { event_mask: Ph_EV_KEY, event_f: () => PtDestroyWidget(window) }),
    Pt_ARG(Pt_CB_RAW, { event_mask: Ph_EV_KEY, event_f: note("raw") }),
    Pt_ARG(Pt_CB_HOTKEY, { key_sym_cap: Pk_q, event_f: note("hotkey") }),
  ]);
  PtAppAddHotkeyHandler(Pk_q, 0, 0, null, note("application"));
  keyboard.play("+Q");
  expect(log).toEqual(["application"]);
});
