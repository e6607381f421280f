import { expect, mock, setDefaultTimeout, test } from "bun:test";
import {
  CLOCK_MONOTONIC,
  MsgDeliverEvent,
  PtAppAddInput,
  PtAppAddSignalProc,
  PtAppAddWorkProc,
  PtAppCreatePulse,
  PtAppInit,
  PtContainer,
  PtCreateWidget,
  PtPulseArm,
  type PtWidget_t,
  RtTimerCreate,
} from "photon-evdev";
import { fail, lastCode, runUntilIdle, useApplication } from "../conformance/support/application";
import { startProgram } from "../conformance/support/child";

setDefaultTimeout(60_000);
useApplication();

function countSuccesses(add: () => unknown): number {
  let count = 0;
  while (count <= 10_000 && add()) count++;
  return count;
}

test.each([
  ["work procs", () => PtAppAddWorkProc(null, fail, null), "ENOMEM"],
  ["input functions", () => PtAppAddInput(null, 0, fail, null), "ENOMEM"],
  ["pulses", () => PtAppCreatePulse(null, -1), "ENOMEM"],
  ["functions for one signal", () => PtAppAddSignalProc(null, ["SIGHUP"], fail, null) === 0, "ENOMEM"],
  ["timers", () => RtTimerCreate(CLOCK_MONOTONIC, -1, fail, null), "EAGAIN"],
])("there can be 10,000 %s", (_what, add, code) => {
  expect([countSuccesses(add), lastCode()]).toEqual([10_000, code]);
});

test("widgets nest 256 deep", () => {
  let parent: PtWidget_t | null = PtAppInit();
  const deepen = () => {
    parent = PtCreateWidget(PtContainer, parent);
    return parent;
  };
  expect([1 + countSuccesses(deepen), lastCode()]).toEqual([256, "ENOMEM"]);
});

test("triggers by token are refused once the kernel's queue is full, and none that was accepted is lost", async () => {
  const pulse = PtAppCreatePulse(null, -1);
  const [token, onPulse] = [PtPulseArm(null, pulse) ?? "", mock()];
  PtAppAddInput(null, pulse, onPulse, null);
  const accepted = countSuccesses(() => MsgDeliverEvent(0, token) === 0);
  expect([accepted > 100, lastCode()]).toEqual([true, "EAGAIN"]);
  await runUntilIdle();
  expect(onPulse).toHaveBeenCalledTimes(accepted);
});

test("a server that runs out of descriptors does not spin, and serves the client once it has some again", async () => {
  const child = startProgram(
    `const { closeSync, openSync } = require("node:fs");
    name_attach(null, "till");
    PtAppAddInput(null, 0, (_, rcvid) => MsgReply(rcvid, 7) + Pt_HALT, null);
    await MsgSend(name_open("till"), "");
    const [coid, hoard] = [name_open("till"), []];
    try { for (;;) hoard.push(openSync("/dev/null")); } catch {}
    // A work proc runs only while nothing is ready.
    PtAppAddWorkProc(null, () => { hoard.forEach((fd) => closeSync(fd)); say("idle"); return Pt_END; }, null);
    say(await MsgSend(coid, ""));`,
    ["sh", "-c", 'ulimit -n 128 && exec "$0" "$@"'],
  );
  expect(await child.ended()).toEqual({ status: 0, lines: ["idle", "7"] });
});
