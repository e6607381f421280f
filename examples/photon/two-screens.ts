// Each screen is a window with hotkeys of its own. Only those of the one in front fire.
import {
  attachDevices,
  Pk_Escape,
  Pk_Return,
  Pt_ARG,
  Pt_CB_GOT_FOCUS,
  Pt_CB_HOTKEY,
  PtCreateWidget,
  PtExit,
  type PtHotkeyCallback_t,
  PtMainLoop,
  PtRealizeWidget,
  PtUnrealizeWidget,
  type PtWidget_t,
  PtWindow,
} from "photon-evdev";

function createScreen(title: string, hotkeys: PtHotkeyCallback_t[]) {
  return PtCreateWidget(PtWindow, null, 2, [
    Pt_ARG(Pt_CB_GOT_FOCUS, [{ event_f: () => console.log(title) }], 1),
    Pt_ARG(Pt_CB_HOTKEY, hotkeys, hotkeys.length),
  ]);
}

const menu = createScreen("Menu: Enter orders a coffee, Esc quits.", [
  { key_sym_cap: Pk_Return, event_f: () => PtRealizeWidget(payment) },
  { key_sym_cap: Pk_Escape, event_f: () => PtExit(0) },
]);

const payment = createScreen("Payment: Enter pays, Esc goes back.", [
  { key_sym_cap: Pk_Return, event_f: pay },
  { key_sym_cap: Pk_Escape, event_f: (screen) => PtUnrealizeWidget(screen) },
]);

function pay(screen: PtWidget_t) {
  console.log("Paid. Enjoy your coffee.");
  PtUnrealizeWidget(screen);
}

PtRealizeWidget(menu);
attachDevices();
await PtMainLoop();
