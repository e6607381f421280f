import { describe, expect, mock, test } from "bun:test";
import {
  Ph_BACK_EVENT,
  Ph_CONSUMED,
  Ph_EV_KEY,
  Ph_EV_USER,
  Pk_q,
  Pt_ARG,
  Pt_CB_FILTER,
  Pt_CB_HOTKEY,
  Pt_CB_RAW,
  Pt_CONSUME,
  Pt_CONTINUE,
  Pt_HOTKEY_CHAINED,
  Pt_IGNORE,
  Pt_SET_RAW_CALLBACKS,
  PtAppAddEventHandler,
  PtAppAddFilterCallback,
  PtAppInit,
  PtAppRemoveEventHandler,
  PtAppRemoveFilterCallback,
  PtAppSetResource,
  PtContainer,
  PtCreateWidget,
  PtCreateWidgetClass,
  PtEventHandler,
  PtGiveFocus,
  PtRealizeWidget,
  PtRegion,
  PtSetResource,
  PtSetResources,
  PtWidget,
} from "photon-evdev";
import { expectErrors, fail, journal, lastCode, useApplication } from "./support/application";

const app = useApplication();

const userEvent = () => ({ type: Ph_EV_USER, subtype: 0, processing_flags: 0, timestamp: 0, device: null, data: null });

// biome-ignore format: a table
const WAY = [
  "app filter", "window filter", "panel filter", "button filter", "class", "button raw", "panel raw", "window raw",
  "widget hotkey", "app hotkey", "app raw",
];
const WITHOUT_HOTKEYS = WAY.filter((station) => !station.endsWith("hotkey"));

/** Puts a callback at each station, presses a key with the button focused, and gives the stations that it reached. */
function travel(key: string, results: Record<string, number> = {}): string[] {
  const { log, note } = journal();
  const raw = (station: string) => ({ event_mask: Ph_EV_KEY, event_f: note(station, results[station]) });
  const chained = (station: string) => ({
    key_sym_cap: Pk_q,
    flags: results[station] ?? Pt_HOTKEY_CHAINED,
    event_f: note(station),
  });
  const window = PtAppInit();
  const panel = PtCreateWidget(PtContainer, window);
  const button = PtCreateWidget(
    PtCreateWidgetClass(PtWidget, 0, 1, [Pt_ARG(Pt_SET_RAW_CALLBACKS, raw("class"))]),
    panel,
  );
  for (const [name, widget] of Object.entries({ window, panel, button })) {
    PtSetResources(widget, 2, [Pt_ARG(Pt_CB_FILTER, raw(`${name} filter`)), Pt_ARG(Pt_CB_RAW, raw(`${name} raw`))]);
  }
  PtSetResource(button, Pt_CB_HOTKEY, chained("widget hotkey"));
  PtAppSetResource(Pt_CB_RAW, raw("app raw"));
  PtAppSetResource(Pt_CB_HOTKEY, chained("app hotkey"));
  PtAppSetResource(Pt_CB_FILTER, raw("app filter"));
  PtRealizeWidget(panel);
  PtGiveFocus(button);
  app.kit.device().play(`+${key}`);
  return [...log];
}

describe("the way of an event", () => {
  test("filters go down, then comes the class, raw callbacks go up, and the application's come last", () => {
    expect(travel("A")).toEqual(WITHOUT_HOTKEYS);
  });

  test("hotkeys come after all widget processing, a widget's before the application's", () => {
    expect(travel("Q")).toEqual(WAY.slice(0, -1));
  });

  test.each(WAY.slice(0, 8))("Pt_CONSUME at the %s ends it", (station) => {
    expect(travel("Q", { [station]: Pt_CONSUME })).toEqual(WAY.slice(0, WAY.indexOf(station) + 1));
  });

  test("a widget hotkey that is not chained ends it", () => {
    expect(travel("Q", { "widget hotkey": 0 })).toEqual(WAY.slice(0, -2));
  });

  test("Pt_IGNORE from a widget's filter skips that widget and all in it", () => {
    const expected = ["app filter", "window filter", "panel filter", "window raw", "app hotkey"];
    expect(travel("Q", { "panel filter": Pt_IGNORE })).toEqual(expected);
  });

  test("Pt_IGNORE from an application filter skips all widgets", () => {
    expect(travel("Q", { "app filter": Pt_IGNORE })).toEqual(["app filter", "app hotkey"]);
  });

  test("a widget's callbacks get the widget first, and Ph_BACK_EVENT marks the way up", () => {
    const [window, seen] = [PtAppInit(), [] as unknown[]];
    for (const type of [Pt_CB_FILTER, Pt_CB_RAW] as const) {
      PtSetResource(window, type, {
        event_mask: Ph_EV_USER,
        event_f: (widget, data, { reason, event }) =>
          void seen.push([widget === window, data, reason, event.processing_flags]),
        data: "data",
      });
    }
    PtEventHandler(userEvent());
    expect(seen).toEqual([
      [true, "data", Pt_CB_FILTER, 0],
      [true, "data", Pt_CB_RAW, Ph_BACK_EVENT],
    ]);
  });
});

describe.each([
  ["filters", Pt_CB_FILTER, PtAppAddFilterCallback, PtAppRemoveFilterCallback],
  ["raw callbacks", Pt_CB_RAW, PtAppAddEventHandler, PtAppRemoveEventHandler],
])("the application's %s", (_name, reason, add, remove) => {
  test("get their data and a cbinfo with the reason and the event", () => {
    const [func, event] = [mock(), userEvent()];
    PtAppInit();
    add(Ph_EV_USER, func, "data");
    PtEventHandler(event);
    expect(func.mock.calls).toEqual([["data", { reason, reason_subtype: 0, event, cbdata: null }]]);
  });

  test("get only the types in their mask, oldest first", () => {
    const { log, note } = journal();
    PtAppInit();
    add(Ph_EV_USER | Ph_EV_KEY, note("both"), null);
    add(Ph_EV_KEY, note("key"), null);
    add(Ph_EV_USER, note("user"), null);
    PtEventHandler(userEvent());
    expect(log).toEqual(["both", "user"]);
  });

  test("need an open region, and events without one cause a single warning", () => {
    const { log, note } = journal();
    const region = PtCreateWidget(PtRegion);
    add(Ph_EV_USER, note("called"), null);
    PtEventHandler(userEvent());
    PtEventHandler(userEvent());
    expect([log, app.warnings]).toEqual([[], [expect.stringContaining("PtAppInit")]]);
    PtRealizeWidget(region);
    PtEventHandler(userEvent());
    expect(log).toEqual(["called"]);
  });

  test("can consume an event, which PtEventHandler and Ph_CONSUMED then tell", () => {
    const [{ log, note }, event] = [journal(), userEvent()];
    PtAppInit();
    expect(PtEventHandler(event)).toBe(Pt_CONTINUE);
    add(Ph_EV_USER, note("first", Pt_CONSUME), null);
    add(Ph_EV_USER, note("second"), null);
    expect([PtEventHandler(event), event.processing_flags, log]).toEqual([Pt_CONSUME, Ph_CONSUMED, ["first"]]);
  });

  test("go on after one that throws or returns a promise", () => {
    const [errors, { log, note }] = [expectErrors(), journal()];
    PtAppInit();
    for (const func of [fail, async () => Pt_CONSUME, note("last")]) add(Ph_EV_USER, func, null);
    PtEventHandler(userEvent());
    expect([errors, log]).toEqual([["broken"], ["last"]]);
  });

  test("may be changed from inside: a removed one is not called, and an added one waits", () => {
    const { log, note } = journal();
    const [victim, added] = [note("victim"), note("added")];
    PtAppInit();
    add(Ph_EV_USER, () => void [remove(Ph_EV_USER, victim, null), add(Ph_EV_USER, added, null)], null);
    add(Ph_EV_USER, victim, null);
    PtEventHandler(userEvent());
    expect(log).toEqual([]);
    PtEventHandler(userEvent());
    expect(log).toEqual(["added"]);
  });
});

test("a raw callback that a filter adds waits for the next event too", () => {
  const { log, note } = journal();
  const added = note("added");
  PtAppInit();
  PtAppAddFilterCallback(Ph_EV_USER, () => void PtAppAddEventHandler(Ph_EV_USER, added, null), null);
  PtEventHandler(userEvent());
  PtEventHandler(userEvent());
  expect(log).toEqual(["added"]);
});

test("PtEventHandler refuses what is no event", () => {
  expect([PtEventHandler({ ...userEvent(), type: Ph_EV_KEY }), lastCode()]).toEqual([-1, "EINVAL"]);
});
