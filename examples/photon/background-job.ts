// A work proc looks for primes whenever no event is pending, so the hotkeys still answer at once.
import {
  attachDevices,
  Pk_Escape,
  Pk_F5,
  Pk_F6,
  Pt_CONTINUE,
  PtAppAddHotkeyHandler,
  PtAppAddWorkProc,
  PtAppInit,
  PtAppRemoveWorkProc,
  PtExit,
  PtMainLoop,
  type PtWorkProcId_t,
} from "photon-evdev";

let job: PtWorkProcId_t | null = null;
let candidate = 1;
let largest = 2;

function tryNextNumber() {
  candidate += 2;
  let divisor = 3;
  while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor += 2;
  if (divisor * divisor > candidate) largest = candidate;
  return Pt_CONTINUE;
}

function start() {
  if (job) return;
  job = PtAppAddWorkProc(null, tryNextNumber, null);
  console.log("Searching.");
}

function stop() {
  if (!job) return;
  PtAppRemoveWorkProc(null, job);
  job = null;
  console.log(`Stopped. The largest prime so far is ${largest}.`);
}

PtAppInit();
PtAppAddHotkeyHandler(Pk_F5, 0, 0, null, start);
PtAppAddHotkeyHandler(Pk_F6, 0, 0, null, stop);
PtAppAddHotkeyHandler(Pk_Escape, 0, 0, null, () => PtExit(0));

attachDevices();
console.log("F5 starts the search, F6 stops it, Esc quits.");
await PtMainLoop();
