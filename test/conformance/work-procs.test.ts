import { expect, mock, setDefaultTimeout, test } from "bun:test";
import {
  Pt_CONTINUE,
  Pt_END,
  Pt_FD_READ,
  PtAppAddFd,
  PtAppAddWorkProc,
  PtAppRemoveWorkProc,
  PtBkgdHandlerProcess,
  PtModalBlock,
  PtModalUnblock,
} from "photon-evdev";
import { expectErrors, fail, lastCode, openPipe, runUntil, useApplication } from "./support/application";

setDefaultTimeout(60_000);
const app = useApplication();

/** A work proc that logs its name, and ends at its last call. */
function addJob(log: string[], name: string, calls = 1) {
  let left = calls;
  return PtAppAddWorkProc(null, () => log.push(name) && (--left > 0 ? Pt_CONTINUE : Pt_END), null);
}

test("the main loop calls a work proc with its data", async () => {
  const fun = mock(() => Pt_END);
  expect(PtAppAddWorkProc(null, fun, "data")).not.toBeNull();
  expect(fun).not.toHaveBeenCalled();
  await runUntil(() => fun.mock.calls.length);
  expect(fun.mock.calls).toEqual([["data"]]);
});

test("only the newest runs, until its Pt_END makes the one below it current", async () => {
  const log: string[] = [];
  addJob(log, "old", 2);
  addJob(log, "new", 3);
  await runUntil(() => log.length === 5);
  expect(log).toEqual(["new", "new", "new", "old", "old"]);
});

test("one that is added by the running one becomes current", async () => {
  const log: string[] = [];
  const outer = () => (log.push("outer") === 1 ? void addJob(log, "inner", 2) : Pt_END);
  PtAppAddWorkProc(null, outer, null);
  await runUntil(() => log.length === 4);
  expect(log).toEqual(["outer", "inner", "inner", "outer"]);
});

test("none runs while an event is pending", async () => {
  const [pipe, log] = [openPipe("ab"), [] as string[]];
  PtAppAddFd(null, pipe.fd, Pt_FD_READ, () => void log.push(pipe.take(1)), null);
  PtAppAddWorkProc(null, () => (log.push("work") === 3 ? void pipe.put("cd") : Pt_END), null);
  await runUntil(() => log.length === 6);
  expect(log).toEqual(["a", "b", "work", "c", "d", "work"]);
});

test("one that is added while the loop sleeps wakes it", async () => {
  const log: string[] = [];
  setTimeout(() => addJob(log, "late"), 5);
  await runUntil(() => log.length);
  expect(log).toEqual(["late"]);
});

test("PtAppRemoveWorkProc takes one out from anywhere in the stack", async () => {
  const log: string[] = [];
  addJob(log, "bottom");
  const middle = addJob(log, "middle");
  addJob(log, "top");
  PtAppRemoveWorkProc(null, middle);
  await runUntil(() => log.includes("bottom"));
  expect(log).toEqual(["top", "bottom"]);
});

test("while the top one awaits, the next one runs, and the promise's value is the top one's result", async () => {
  const [log, wait] = [[] as string[], Promise.withResolvers<number>()];
  addJob(log, "below", 2);
  PtAppAddWorkProc(null, () => log.push("top") && wait.promise, null);
  await runUntil(() => log.length === 3);
  wait.resolve(Pt_END);
  await wait.promise;
  PtBkgdHandlerProcess();
  expect(log).toEqual(["top", "below", "below"]);
});

test("while the top one is modal, the next one runs", async () => {
  const [ctrl, log] = [{}, [] as unknown[]];
  PtAppAddWorkProc(null, () => PtModalUnblock(ctrl, "from below") + Pt_END, null);
  PtAppAddWorkProc(null, async () => log.push(await PtModalBlock(ctrl, 0)) && Pt_END, null);
  await runUntil(() => log.length);
  expect(log).toEqual(["from below"]);
});

test("while the top one is inside PtBkgdHandlerProcess, the next one runs", async () => {
  const log: string[] = [];
  addJob(log, "below");
  const top = () => {
    log.push("enter");
    PtBkgdHandlerProcess();
    return log.push("leave") && Pt_END;
  };
  PtAppAddWorkProc(null, top, null);
  await runUntil(() => log.length === 3);
  expect(log).toEqual(["enter", "below", "leave"]);
});

test.each([
  ["throws", fail],
  ["rejects", async () => fail()],
])("one that %s is reported and removed", async (_how, fun) => {
  const errors = expectErrors();
  PtAppAddWorkProc(null, fun, null);
  await runUntil(() => errors.length);
  PtBkgdHandlerProcess();
  await Bun.sleep(0);
  expect(errors).toEqual(["broken"]);
});

test("adding gives null when it fails", () => {
  expect([PtAppAddWorkProc(null, "job" as never, null), lastCode()]).toEqual([null, "EINVAL"]);
  expect(app.warnings).toEqual([expect.stringContaining("work_func must be a function")]);
});
