import { expect, mock, setDefaultTimeout, test } from "bun:test";
import { existsSync } from "node:fs";
import {
  MsgDeliverEvent,
  name_attach,
  Pt_END,
  Pt_FD_READ,
  Pt_HALT,
  PtAppAddFdPri,
  PtAppAddInput,
  PtAppCreatePulse,
  PtAppDeletePulse,
  PtAppPulseTrigger,
  PtPulseArm,
} from "photon-evdev";
import { journal, lastCode, openPipe, runUntil, runUntilIdle, useApplication } from "./support/application";
import { ROOT, startProgram } from "./support/child";

setDefaultTimeout(60_000);
useApplication();

function addPulse(onPulse: () => number | undefined, priority = -1): number {
  const pulse = PtAppCreatePulse(null, priority);
  PtAppAddInput(null, pulse, onPulse, null);
  return pulse;
}

test("a pulse's id is its own, negative and never -1, and a failure gives 0", () => {
  const ids = [PtAppCreatePulse(null, -1), PtAppCreatePulse(null, 0), PtAppCreatePulse(null, 255)];
  expect(new Set(ids.filter((id) => id < -1)).size).toBe(3);
  expect([PtAppCreatePulse(null, 256), lastCode()]).toEqual([0, "EINVAL"]);
});

test("the loop calls the pulse's function once for each trigger, with the id as rcvid", async () => {
  const [pulse, onPulse] = [PtAppCreatePulse(null, -1), mock(() => Pt_HALT)];
  PtAppAddInput(null, pulse, onPulse, "data");
  expect([PtAppPulseTrigger(null, pulse), PtAppPulseTrigger(null, pulse)]).toEqual([0, 0]);
  expect(onPulse).not.toHaveBeenCalled();
  await runUntilIdle();
  expect(onPulse.mock.calls).toEqual(Array(2).fill(["data", pulse, new Uint8Array(), 0]));
});

test("a pulse with no function of its own goes to those for pid 0", async () => {
  const { log, note } = journal();
  PtAppAddInput(null, 0, note("any"), null);
  PtAppPulseTrigger(null, addPulse(note("own")));
  PtAppPulseTrigger(null, PtAppCreatePulse(null, -1));
  await runUntilIdle();
  expect(log).toEqual(["own", "any"]);
});

test("pulses and descriptors are served by priority, and equal pulses in the order of their triggers", async () => {
  const { log, note } = journal();
  PtAppAddFdPri(null, openPipe("x").fd, Pt_FD_READ, note("fd", Pt_END), null, 15);
  for (const [name, priority] of Object.entries({ low: 1, first: -1, second: -1, high: 20 })) {
    PtAppPulseTrigger(null, addPulse(note(name), priority));
  }
  await runUntilIdle();
  expect(log).toEqual(["high", "fd", "first", "second", "low"]);
});

test("a pulse that triggers itself starves no lower one", async () => {
  const { log, note } = journal();
  const restless: number = addPulse(() => PtAppPulseTrigger(null, restless), 255);
  PtAppPulseTrigger(null, restless);
  PtAppPulseTrigger(null, addPulse(note("low"), 0));
  await runUntil(() => log.length);
  expect(log).toEqual(["low"]);
});

test("deleting a pulse drops the triggers that wait, and spoils its id and its token", async () => {
  const { log, note } = journal();
  const pulse = addPulse(note("own"));
  const token = PtPulseArm(null, pulse) ?? "";
  PtAppAddInput(null, 0, note("any"), null);
  expect([PtAppPulseTrigger(null, pulse), MsgDeliverEvent(0, token), PtAppDeletePulse(null, pulse)]).toEqual([0, 0, 0]);
  await runUntilIdle();
  expect([log, PtAppPulseTrigger(null, pulse), lastCode()]).toEqual([[], -1, "ESRCH"]);
  expect([MsgDeliverEvent(0, token), lastCode(), existsSync(token)]).toEqual([-1, "ENOENT", false]);
});

test("at most 65,536 triggers wait, and each that was accepted is delivered", async () => {
  let [accepted, delivered] = [0, 0];
  const pulse = addPulse(() => void delivered++);
  while (PtAppPulseTrigger(null, pulse) === 0) accepted++;
  expect([accepted, lastCode()]).toEqual([65_536, "EAGAIN"]);
  await runUntilIdle();
  expect([delivered, PtAppPulseTrigger(null, pulse)]).toEqual([accepted, 0]);
});

test("with the token, another process triggers it, also while our loop does not run", async () => {
  const { log, note } = journal();
  const token = PtPulseArm(null, addPulse(note("pulse")));
  await startProgram(`for (let count = 0; count < 100; count++) MsgDeliverEvent(0, "${token}");`).ended();
  await runUntilIdle();
  expect(log).toHaveLength(100);
});

test("with the token, a Worker triggers it and wakes the loop", async () => {
  const child = startProgram(`
    const source = 'import { MsgDeliverEvent } from "${ROOT}/src/index.ts";' +
      "self.onmessage = ({ data }) => { for (let count = 0; count < 100; count++) MsgDeliverEvent(0, data); };";
    const pulse = PtAppCreatePulse(null, -1);
    let count = 0;
    PtAppAddInput(null, pulse, () => void (++count === 100 && PtAppAddWorkProc(null, () => PtExit(count), null)), null);
    new Worker(URL.createObjectURL(new Blob([source]))).postMessage(PtPulseArm(null, pulse));
    await PtMainLoop();`);
  expect((await child.ended()).status).toBe(100);
});

test("what is no token is refused", () => {
  const path = name_attach(null, "till")?.path ?? "";
  expect([MsgDeliverEvent(0, path), lastCode()]).toEqual([-1, "EINVAL"]);
});
