// Ctrl+Q, Ctrl+C and SIGTERM all leave through PtExit, which runs each exit callback once.
import {
  attachDevices,
  Pk_KM_Ctrl,
  Pk_q,
  Pt_ARG,
  Pt_CB_APP_EXIT,
  Pt_CB_HOTKEY,
  PtAppInit,
  PtAppSetResources,
  PtExit,
  PtMainLoop,
} from "photon-evdev";

const steps = ["Saving the basket", "Locking the drawer"];

PtAppInit();
PtAppSetResources(2, [
  Pt_ARG(
    Pt_CB_APP_EXIT,
    steps.map((step) => ({ event_f: (data) => console.log(data), data: step })),
    steps.length,
  ),
  Pt_ARG(Pt_CB_HOTKEY, [{ key_sym_cap: Pk_q, key_mods: Pk_KM_Ctrl, event_f: () => PtExit(0) }], 1),
]);

attachDevices();
console.log("Ctrl+Q quits.");
await PtMainLoop();
