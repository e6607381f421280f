import { describe, expect, test } from "bun:test";
import * as photon from "photon-evdev";
import {
  Ph_EV_KEY,
  Pk_q,
  Pt_ARG,
  Pt_ARG_USER_DATA,
  Pt_CB_ACTIVATE,
  Pt_CB_APP_EXIT,
  Pt_CB_APP_WCLASS_CREATED,
  Pt_CB_FILTER,
  Pt_CB_HOTKEY,
  Pt_CB_RAW,
  Pt_LINK_DELETE,
  Pt_LINK_INSERT,
  PtAppGetResource,
  PtAppGetResources,
  PtAppInit,
  PtAppSetResource,
  PtAppSetResources,
  PtGetResources,
  PtLastError,
  PtSetArg,
  PtSetResource,
  PtSetResources,
} from "photon-evdev";
import { fail, lastCode, useApplication } from "./support/application";

const app = useApplication();

const record = (data: unknown) => ({ event_f: fail, data });
const stored = () => PtAppGetResource(Pt_CB_APP_EXIT)?.map(({ data }) => data);
const RESOURCES = [Pt_CB_APP_EXIT, Pt_CB_APP_WCLASS_CREATED, Pt_CB_FILTER, Pt_CB_HOTKEY, Pt_CB_RAW] as const;

describe("setting", () => {
  test("the application has five lists, each empty at first", () => {
    expect(RESOURCES.map((type) => PtAppGetResource(type))).toEqual([[], [], [], [], []]);
  });

  test("Pt_ARG makes an argument, and PtSetArg fills one", () => {
    const [arg, value] = [{}, [record(1)]];
    PtSetArg(arg, Pt_CB_APP_EXIT, value, 1);
    expect([arg, Pt_ARG(Pt_CB_APP_EXIT, value, 1)]).toEqual(Array(2).fill({ type: Pt_CB_APP_EXIT, value, len: 1 }));
  });

  test("only the first n_args arguments are applied", () => {
    const args = [1, 2, 3].map((data) => Pt_ARG(Pt_CB_APP_EXIT, [record(data)], 1));
    expect([PtAppSetResources(2, args), stored()]).toEqual([0, [1, 2]]);
  });

  test("len records are appended: one for 0, and all if it is left out", () => {
    PtAppSetResource(Pt_CB_APP_EXIT, [1, 2, 3].map(record), 2);
    PtAppSetResource(Pt_CB_APP_EXIT, [4, 5].map(record), 0);
    PtAppSetResources(1, [Pt_ARG(Pt_CB_APP_EXIT, [6, 7].map(record))]);
    expect(stored()).toEqual([1, 2, 4, 6, 7]);
  });

  test("Pt_LINK_INSERT puts a record first", () => {
    PtAppSetResource(Pt_CB_APP_EXIT, record(1), 0);
    PtAppSetResource(Pt_CB_APP_EXIT, record(2), Pt_LINK_INSERT);
    expect(stored()).toEqual([2, 1]);
  });

  test("Pt_LINK_DELETE removes the equal record, and fails if there is none", () => {
    PtAppSetResource(Pt_CB_APP_EXIT, [1, "1", 2].map(record), 3);
    const remove = () => PtAppSetResource(Pt_CB_APP_EXIT, { data: 1, event_f: fail }, Pt_LINK_DELETE);
    expect([remove(), remove(), stored()]).toEqual([0, -1, ["1", 2]]);
  });

  test("a record is copied, and its data is not", () => {
    const data = {};
    const original = record(data);
    PtAppSetResource(Pt_CB_APP_EXIT, original, 0);
    original.data = "changed";
    expect(stored()?.[0]).toBe(data);
  });

  test("a record that is stored already gives -1, and is not stored twice", () => {
    const set = (data: unknown) => PtAppSetResources(1, [Pt_ARG(Pt_CB_APP_EXIT, [record(data)], 1)]);
    expect([set(1), set(1), set({}), set({}), stored()]).toEqual([0, -1, 0, 0, [1, {}, {}]]);
  });

  test("an unknown resource gives -1, unless another argument is applied", () => {
    const unknown = { type: Pt_CB_ACTIVATE, value: [record(1)], len: 1 };
    expect(PtAppSetResources(1, [unknown])).toBe(-1);
    expect([PtAppSetResources(2, [unknown, Pt_ARG(Pt_CB_APP_EXIT, [record(2)], 1)]), stored()]).toEqual([0, [2]]);
  });

  test("one bad record spoils its whole argument, with EINVAL and a warning that name the member", () => {
    const args = [Pt_ARG(Pt_CB_APP_EXIT, [record(1), { event_f: "save" as never }], 2)];
    expect([PtAppSetResources(1, args), lastCode(), stored()]).toEqual([-1, "EINVAL", []]);
    expect(PtLastError()?.message).toContain("args[0].value[1].event_f must be a function");
    expect(app.warnings).toEqual([PtLastError()?.message ?? ""]);
  });

  test("counts beyond what is given are refused", () => {
    expect([PtAppSetResource(Pt_CB_APP_EXIT, [record(1)], 2), lastCode()]).toEqual([-1, "EINVAL"]);
    expect([PtAppSetResources(2, [Pt_ARG(Pt_CB_APP_EXIT, [record(1)], 1)]), stored()]).toEqual([-1, []]);
  });

  test("a widget's resources are set and got in the same way", () => {
    const window = PtAppInit();
    const args = [{ type: Pt_CB_ACTIVATE, value: [1, 2].map(record), len: 2 }];
    expect([PtSetResources(window, 1, args), PtSetResources(window, 1, args)]).toEqual([0, -1]);
    expect([1, 1, 2].map((value) => PtSetResource(window, Pt_ARG_USER_DATA, value))).toEqual([0, -1, 0]);
    const asked = [{ type: Pt_CB_ACTIVATE, value: null, len: 0 }];
    expect<unknown>([PtGetResources(window, 1, asked), asked]).toEqual([0, args]);
  });
});

describe("getting", () => {
  test("a getter's result cannot be changed, and does not follow later changes", () => {
    PtAppSetResource(Pt_CB_APP_EXIT, record(1), 0);
    const records = PtAppGetResource(Pt_CB_APP_EXIT) ?? [];
    PtAppSetResource(Pt_CB_APP_EXIT, record(2), 0);
    expect([records, Object.isFrozen(records), Object.isFrozen(records[0])]).toEqual([[record(1)], true, true]);
  });

  test("PtAppGetResources fills in value and len", () => {
    PtAppSetResource(Pt_CB_APP_EXIT, [1, 2].map(record), 2);
    const arg = Pt_ARG(Pt_CB_APP_EXIT, null, 0);
    expect([PtAppGetResources(1, [arg]), arg.value, arg.len]).toEqual([0, [1, 2].map(record), 2]);
  });

  test("an unknown resource gives null or -1", () => {
    expect([PtAppGetResource(77 as never), PtAppGetResources(1, [{ type: 77, value: null, len: 0 }])]).toEqual([
      null,
      -1,
    ]);
  });
});

test.each([
  ["Callback", Pt_CB_APP_EXIT, [Pt_CB_APP_EXIT, fail, 1], {}],
  ["EventHandler", Pt_CB_RAW, [Ph_EV_KEY, fail, 1], { event_mask: Ph_EV_KEY }],
  ["FilterCallback", Pt_CB_FILTER, [Ph_EV_KEY, fail, 1], { event_mask: Ph_EV_KEY }],
  ["HotkeyHandler", Pt_CB_HOTKEY, [Pk_q, 2, 1, 1, fail], { key_sym_cap: Pk_q, key_mods: 2, flags: 1 }],
] as const)("PtAppAdd%s stores one record, and its Remove form takes it out", (name, type, args, members) => {
  const call = (verb: "Add" | "Remove") => Reflect.apply(Reflect.get(photon, `PtApp${verb}${name}`), null, args);
  expect([call("Add"), PtAppGetResource(type)]).toEqual([0, [{ ...members, ...record(1) }]]);
  expect([call("Remove"), call("Remove"), PtAppGetResource(type)]).toEqual([0, -1, []]);
});
