// Never run. Each `@ts-expect-error` is an error of its own if the mistake below it gets through.
import {
  attachDevices,
  Ph_EV_KEY,
  PhGetData,
  Pk_KM_Ctrl,
  Pk_q,
  Pt_ARG,
  Pt_ARG_AREA,
  Pt_CB_ACTIVATE,
  Pt_CB_APP_EXIT,
  Pt_CB_APP_WCLASS_CREATED,
  Pt_CB_HOTKEY,
  Pt_CB_RAW,
  Pt_SET_RAW_CALLBACKS,
  Pt_SET_REALIZED_F,
  PtAppAddHotkeyHandler,
  PtAppInit,
  PtAppSetResources,
  type PtArg_t,
  PtCreateWidget,
  PtCreateWidgetClass,
  PtExit,
  PtGetResource,
  PtMainLoop,
  PtSetArg,
  PtSetResources,
  PtWindow,
  type WidgetResources,
} from "photon-evdev";

PtAppInit();
PtAppSetResources(1, [
  Pt_ARG(
    Pt_CB_HOTKEY,
    [{ key_sym_cap: Pk_q, flags: 0, key_mods: Pk_KM_Ctrl, data: null, event_f: () => PtExit(0) }],
    1,
  ),
]);
attachDevices();
await PtMainLoop();

PtAppSetResources(3, [
  Pt_ARG(Pt_CB_RAW, [{ event_mask: Ph_EV_KEY, event_f: (_data, { event }) => PhGetData(event).key_cap }], 1),
  Pt_ARG(Pt_CB_APP_WCLASS_CREATED, { event_f: (_data, { cbdata }) => void cbdata.wclass.superclass }, 0),
  Pt_ARG(Pt_CB_APP_EXIT, { event_f: (file: string) => void file.length, data: "log" }, 0),
]);
PtAppAddHotkeyHandler(Pk_q, 0, 0, { count: 1 }, ({ count }, { cbdata }) => count + cbdata.key_sym_cap);

// @ts-expect-error a hotkey needs a key
PtAppSetResources(1, [Pt_ARG(Pt_CB_HOTKEY, [{ event_f: () => {} }], 1)]);
// @ts-expect-error an application hotkey needs a function
PtAppSetResources(1, [Pt_ARG(Pt_CB_HOTKEY, [{ key_sym_cap: Pk_q }], 1)]);
// @ts-expect-error a raw callback needs a mask
PtAppSetResources(1, [Pt_ARG(Pt_CB_RAW, [{ event_f: () => {} }], 1)]);
// @ts-expect-error an exit callback has no mask
PtAppSetResources(1, [Pt_ARG(Pt_CB_APP_EXIT, [{ event_mask: 1, event_f: () => {} }], 1)]);
// @ts-expect-error an exit callback has no event
PtAppSetResources(1, [Pt_ARG(Pt_CB_APP_EXIT, [{ event_f: (_data, { event }) => event.type }], 1)]);
// @ts-expect-error only widgets have this resource
PtAppSetResources(1, [Pt_ARG(Pt_CB_ACTIVATE, [{ event_f: () => {} }], 1)]);

const area = { pos: { x: 0, y: 0 }, size: { w: 1, h: 1 } };
const window = PtCreateWidget(PtWindow, null, 3, [
  Pt_ARG(Pt_ARG_AREA, area, 0),
  Pt_ARG(Pt_CB_HOTKEY, [{ key_sym_cap: Pk_q }], 1),
  Pt_ARG(Pt_CB_RAW, [{ event_mask: 1, event_f: (widget, _data, { event }) => (widget.parent ? event.type : 0) }], 1),
]);
PtSetResources(window, 1, [
  Pt_ARG(Pt_CB_HOTKEY, [{ key_sym_cap: Pk_q, event_f: (widget, _data, cbinfo) => [widget.parent, cbinfo.reason] }], 1),
]);
PtGetResource(window, Pt_ARG_AREA)?.size.w satisfies number | undefined;

// @ts-expect-error an area needs a size
PtSetResources(window, 1, [Pt_ARG(Pt_ARG_AREA, { pos: area.pos }, 0)]);
// @ts-expect-error only the application has this resource
PtSetResources(window, 1, [Pt_ARG(Pt_CB_APP_EXIT, [{ event_f: () => {} }], 1)]);

PtCreateWidgetClass(PtWindow, 0, 2, [
  Pt_ARG(Pt_SET_REALIZED_F, (widget) => widget.parent, 0),
  Pt_ARG(Pt_SET_RAW_CALLBACKS, [{ event_mask: 1, event_f: (_widget, event) => event.type }], 1),
]);
// @ts-expect-error a method is a function
PtCreateWidgetClass(PtWindow, 0, 1, [Pt_ARG(Pt_SET_REALIZED_F, area, 0)]);

// As C does it: the arguments first, and the call afterwards.
const args = [Pt_ARG(Pt_CB_APP_EXIT, [{ event_f: () => {} }], 1)];
PtAppSetResources(1, args);
const widgetArgs: PtArg_t<WidgetResources>[] = [Pt_ARG(Pt_ARG_AREA, area, 0)];
PtSetResources(window, 1, widgetArgs);
// @ts-expect-error a widget's callbacks get other parameters than the application's
PtSetResources(window, 1, args);

const arg = {} as PtArg_t;
PtSetArg(arg, Pt_CB_RAW, [{ event_mask: 1, event_f: (_data, { event }) => event.type }], 1);
// @ts-expect-error a raw callback needs a mask
PtSetArg(arg, Pt_CB_RAW, [{ event_f: () => {} }], 1);
