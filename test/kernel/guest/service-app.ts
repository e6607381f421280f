// A library user's service, which Ctrl+Alt+X hangs.
import "../machine/guest";
import { attachDevices, hotkey, notifySystemd, PtMainLoop } from "../../../src/index";

attachDevices();
notifySystemd().status("Waiting for the hotkey");
hotkey("Ctrl+Alt+X", () => {
  for (;;);
});
await PtMainLoop();
