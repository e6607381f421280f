import { expect, setDefaultTimeout, test } from "bun:test";
import * as fc from "fast-check";
import * as P from "../../src/index";
import { testKit } from "../../src/testing";

setDefaultTimeout(120_000);

/** Gives what the callbacks saw, as they are added and removed between keys. */
function trace(steps, isWholeWayForced) {
  using kit = testKit({ isolated: true });
  const keyboard = kit.device();
  const dialog = P.PtCreateWidget(P.PtWindow);
  const log = [];
  const note = (name) => () => void log.push(name);
  const [filter, raw, widgetRaw] = [note("filter"), note("raw"), { event_mask: P.Ph_EV_KEY, event_f: note("widget") }];
  const toggles = {
    listener: () => P.onKey((event) => log.push(event)),
    hotkey: () => P.hotkey("a", note("a")),
    release: () => P.hotkey("b", note("b"), { on: "release" }),
    widgetHotkey: () => P.hotkey("a", note("dialog a"), { widget: dialog }),
    filter: () => undoable(P.PtAppAddFilterCallback, P.PtAppRemoveFilterCallback, P.Ph_EV_KEY, filter, null),
    raw: () => undoable(P.PtAppAddEventHandler, P.PtAppRemoveEventHandler, P.Ph_EV_KEY, raw, null),
    dialog: () => undoable(P.PtRealizeWidget, P.PtUnrealizeWidget, dialog),
    widgetRaw: () =>
      undoable(
        P.PtSetResource,
        (...args) => P.PtSetResource(...args, P.Pt_LINK_DELETE),
        dialog,
        P.Pt_CB_RAW,
        widgetRaw,
      ),
  };
  if (isWholeWayForced) P.PtAppAddFilterCallback(P.Ph_EV_KEY, () => P.Pt_PROCESS, null);
  const active = new Map();
  for (const step of steps) {
    if (!toggles[step]) keyboard.play(step);
    else if (!active.has(step)) active.set(step, toggles[step]());
    else {
      active.get(step)[Symbol.dispose]();
      active.delete(step);
    }
  }
  return JSON.stringify(log);
}

function undoable(act, undo, ...args) {
  act(...args);
  return { [Symbol.dispose]: () => undo(...args) };
}

test("a key that skips the empty lists has the same effect as one that goes the whole way", async () => {
  const toggle = fc.constantFrom(
    "listener",
    "hotkey",
    "release",
    "widgetHotkey",
    "filter",
    "raw",
    "dialog",
    "widgetRaw",
  );
  const steps = fc.array(fc.oneof(toggle, fc.constantFrom("A", "B", "+A =A -A")), { maxLength: 30, size: "max" });
  const property = fc.property(steps, (chosen) => void expect(trace(chosen, false)).toBe(trace(chosen, true)));
  await fc.assert(property, { seed: 7, numRuns: 300 });
});
