import { expect, mock, setDefaultTimeout, setSystemTime, test } from "bun:test";
import {
  CLOCK_MONOTONIC,
  CLOCK_REALTIME,
  Pt_CONTINUE,
  Pt_END,
  PtAppAddInput,
  PtAppCreatePulse,
  PtAppPulseTrigger,
  PtBkgdHandlerProcess,
  PtLastError,
  RtTimerCreate,
  RtTimerDelete,
  RtTimerGetTime,
  RtTimerSetTime,
  TIMER_ABSTIME,
} from "photon-evdev";
import { currentLoop } from "../../src/loop/current";
import { defer, fail, journal, lastCode, useApplication } from "./support/application";
import { startProgram } from "./support/child";

setDefaultTimeout(60_000);
const app = useApplication();

const ms = (count: number) => ({ tv_sec: Math.floor(count / 1000), tv_nsec: (count % 1000) * 1e6 });

/** The times at which it fires. */
function startTimer(first: number, interval = 0, result = Pt_CONTINUE) {
  const times: number[] = [];
  const timer = RtTimerCreate(CLOCK_MONOTONIC, -1, () => times.push(app.kit.now) && result, null);
  expect(RtTimerSetTime(timer, 0, { it_value: ms(first), it_interval: ms(interval) }, null)).toBe(0);
  return { timer, times };
}

test("a timer is stopped until it is set, and then calls its function once with itself and the data", () => {
  const func = mock();
  const timer = RtTimerCreate(CLOCK_MONOTONIC, -1, func, "data");
  app.kit.advance("1h");
  RtTimerSetTime(timer, 0, { it_value: ms(1500) });
  app.kit.advance(1499);
  expect(func).not.toHaveBeenCalled();
  app.kit.advance("1h");
  expect(func.mock.calls).toEqual([[timer, "data"]]);
});

test("with an interval it repeats without drifting", () => {
  const { times } = startTimer(100, 30);
  app.kit.advance(200);
  expect(times).toEqual([100, 130, 160, 190]);
});

test("Pt_END stops it", () => {
  const { times } = startTimer(10, 10, Pt_END);
  app.kit.advance(100);
  expect(times).toEqual([10]);
});

test("setting it again replaces the old setting and tells it, and a zero value stops it", () => {
  const [{ timer, times }, old] = [startTimer(2500, 20), {}];
  app.kit.advance(1000);
  RtTimerSetTime(timer, 0, { it_value: ms(5), it_interval: ms(5) }, old);
  app.kit.advance(12);
  RtTimerSetTime(timer, 0, { it_value: ms(0), it_interval: ms(5) });
  app.kit.advance("1m");
  expect([old, times]).toEqual([{ it_value: ms(1500), it_interval: ms(20) }, [1005, 1010]]);
});

test("RtTimerGetTime gives the time left, and zero after the last expiry", () => {
  const [{ timer }, value] = [startTimer(100), {}];
  app.kit.advance(40);
  expect([RtTimerGetTime(timer, value), value]).toEqual([0, { it_value: ms(60), it_interval: ms(0) }]);
  app.kit.advance(60);
  expect([RtTimerGetTime(timer, value), value]).toEqual([0, { it_value: ms(0), it_interval: ms(0) }]);
});

test("TIMER_ABSTIME takes a time on the timer's own clock", () => {
  setSystemTime(1_000_000);
  defer(() => setSystemTime());
  app.kit.advance(500);
  const times: number[] = [];
  const create = (clock: number) => RtTimerCreate(clock, -1, () => void times.push(app.kit.now), null);
  RtTimerSetTime(create(CLOCK_MONOTONIC), TIMER_ABSTIME, { it_value: ms(700) });
  RtTimerSetTime(create(CLOCK_MONOTONIC), TIMER_ABSTIME, { it_value: ms(1) });
  RtTimerSetTime(create(CLOCK_REALTIME), TIMER_ABSTIME, { it_value: ms(1_000_300) });
  app.kit.advance("1s");
  expect(times).toEqual([500, 700, 800]);
});

test("an expiry waits its turn by priority, like a pulse", () => {
  const { log, note } = journal();
  const pulse = PtAppCreatePulse(null, 10);
  PtAppAddInput(null, pulse, note("pulse"), null);
  for (const priority of [5, 20]) {
    RtTimerSetTime(RtTimerCreate(CLOCK_MONOTONIC, priority, note(`${priority}`), null), 0, { it_value: ms(1) });
    currentLoop().clock.fireNext();
  }
  PtAppPulseTrigger(null, pulse);
  PtBkgdHandlerProcess();
  expect(log).toEqual(["20", "pulse", "5"]);
});

test("expiries that the loop was too late for merge into one, and the rhythm is kept", () => {
  const { times } = startTimer(10, 10);
  currentLoop().clock.reach(55);
  app.kit.advance(10);
  expect(times).toEqual([55, 60]);
});

test("a deleted timer is not called, even if it has expired, and cannot be used again", () => {
  const { timer, times } = startTimer(10, 10);
  currentLoop().clock.fireNext();
  expect(RtTimerDelete(timer)).toBe(0);
  app.kit.advance(100);
  expect([times, RtTimerDelete(timer), RtTimerSetTime(timer, 0, {}), lastCode()]).toEqual([[], -1, -1, "EINVAL"]);
});

test("a wrong clock or time is refused", () => {
  expect([RtTimerCreate(7, -1, fail, null), lastCode()]).toEqual([null, "EINVAL"]);
  expect(RtTimerSetTime(startTimer(1).timer, 0, { it_value: { tv_nsec: 1e9 } })).toBe(-1);
  expect(PtLastError()?.message).toContain("value.it_value.tv_nsec");
});

test("on the real clock it wakes a sleeping loop, and never early", async () => {
  const child = startProgram(`
    const start = performance.now();
    let count = 0;
    const tick = () => { say(performance.now() - start >= ++count * 20); if (count === 3) PtQuitMainLoop(); };
    const period = { tv_nsec: 20e6 };
    RtTimerSetTime(RtTimerCreate(CLOCK_MONOTONIC, -1, tick, null), 0, { it_value: period, it_interval: period });
    await PtMainLoop();`);
  expect(await child.ended()).toEqual({ status: 0, lines: ["true", "true", "true"] });
});
