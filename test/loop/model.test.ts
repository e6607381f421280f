import { expect, setDefaultTimeout, test } from "bun:test";
import {
  CLOCK_MONOTONIC,
  MsgDeliverEvent,
  Pt_CONTINUE,
  Pt_END,
  Pt_FD_READ,
  PtAppAddFd,
  PtAppAddFdPri,
  PtAppAddInput,
  PtAppAddWorkProc,
  PtAppCreatePulse,
  PtAppDeletePulse,
  PtAppPulseTrigger,
  PtAppRemoveFd,
  PtAppRemoveWorkProc,
  PtBkgdHandlerProcess,
  PtMainLoop,
  PtPulseArm,
  PtQuitMainLoop,
  RtTimerCreate,
  RtTimerDelete,
  RtTimerSetTime,
} from "photon-evdev";
import { close, pipe, read, write } from "../../ffi/fd";
import { LAYOUT } from "../../ffi/watcher/shared";
import { currentLoop } from "../../src/loop/current";
import { fail, openDescriptors, openPipe, until, useApplication } from "../conformance/support/application";

setDefaultTimeout(60_000);
const app = useApplication();

const ACTIONS = 600;

/** What the model knows of one source of work. `owed` is the number of calls that it must still get. */
interface Source {
  readonly kind: "fd" | "pulse" | "timer" | "work proc";
  owed: number;
  /** Makes one more call due. */
  poke(): void;
  remove(): void;
}

function randomNumbers(seed: number) {
  let state = seed * 2_654_435_761;
  return (below: number) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** Sources whose callbacks add, poke and remove others and themselves, and serve events in a nested way. */
class World {
  readonly live = new Set<Source>();
  readonly faults: string[] = [];
  readonly calls = { fd: 0, pulse: 0, timer: 0, "work proc": 0 };
  actionsLeft = ACTIONS;
  readonly #random: (below: number) => number;
  readonly #running = new Set<Source>();

  constructor(seed: number) {
    this.#random = randomNumbers(seed);
  }

  act(): void {
    for (let count = this.#random(4); count > 0 && this.actionsLeft > 0; count--) {
      this.actionsLeft--;
      const chosen = [...this.live][this.#random(this.live.size)];
      const roll = this.#random(20);
      if (roll < 5 || !chosen) this.#add();
      else if (roll < 15) chosen.poke();
      else if (roll < 19) this.retire(chosen);
      else PtBkgdHandlerProcess();
    }
  }

  retire(source: Source): void {
    if (this.live.delete(source)) source.remove();
  }

  #add(): void {
    const makers = [this.#fd, this.#pulse, this.#timer, this.#workProc];
    const source = makers[this.#random(makers.length)]?.call(this, this.#random(3) * 10);
    if (!source) return;
    this.live.add(source);
    source.poke();
  }

  #called(source: Source): void {
    const { kind } = source;
    this.calls[kind]++;
    if (!this.live.has(source)) this.faults.push(`${kind} called after its removal`);
    if (source.owed-- <= 0) this.faults.push(`${kind} called once too often`);
    const isExclusive = kind === "fd" || kind === "work proc";
    if (isExclusive && this.#running.has(source)) this.faults.push(`${kind} called inside itself`);
    this.#running.add(source);
    this.act();
    this.#running.delete(source);
  }

  #expectSuccess(call: string, status: number): void {
    if (status < 0) this.faults.push(`${call} failed`);
  }

  #fd(priority: number): Source {
    const { readFd, writeFd } = pipe();
    const closeBoth = () => void [readFd, writeFd].map(close);
    const source: Source = {
      kind: "fd",
      owed: 0,
      poke: () => void [source.owed++, write(writeFd, Uint8Array.of(1))],
      remove: () => void [this.#expectSuccess("PtAppRemoveFd", PtAppRemoveFd(null, readFd)), closeBoth()],
    };
    const onReady = () => {
      read(readFd, new Uint8Array(1), 1);
      this.#called(source);
      if (this.#random(8) > 0 || !this.live.delete(source)) return Pt_CONTINUE;
      closeBoth();
      return Pt_END;
    };
    this.#expectSuccess("PtAppAddFdPri", PtAppAddFdPri(null, readFd, Pt_FD_READ, onReady, null, priority));
    return source;
  }

  #pulse(priority: number): Source {
    const pulse = PtAppCreatePulse(null, priority);
    const source: Source = {
      kind: "pulse",
      owed: 0,
      poke: () => {
        source.owed++;
        const byToken = this.#random(2) === 0;
        this.#expectSuccess(
          "a trigger",
          byToken ? MsgDeliverEvent(0, PtPulseArm(null, pulse) ?? "") : PtAppPulseTrigger(null, pulse),
        );
      },
      remove: () => this.#expectSuccess("PtAppDeletePulse", PtAppDeletePulse(null, pulse)),
    };
    PtAppAddInput(null, pulse, () => this.#called(source), null);
    return source;
  }

  #timer(priority: number): Source {
    const timer = RtTimerCreate(CLOCK_MONOTONIC, priority, () => this.#called(source), null);
    const source: Source = {
      kind: "timer",
      owed: 0,
      poke: () => {
        source.owed = 1;
        this.#expectSuccess(
          "RtTimerSetTime",
          RtTimerSetTime(timer, 0, { it_value: { tv_nsec: 1 + this.#random(5e6) } }),
        );
      },
      remove: () => this.#expectSuccess("RtTimerDelete", RtTimerDelete(timer)),
    };
    return source;
  }

  #workProc(): Source {
    const work = () => {
      const isWaiting = (other: Source) =>
        other.owed > 0 && (other.kind === "pulse" || (other.kind === "fd" && !this.#running.has(other)));
      if ([...this.live].some(isWaiting)) this.faults.push("a work proc ran while an event was pending");
      this.#called(source);
      return source.owed === 0 && this.live.delete(source) ? Pt_END : Pt_CONTINUE;
    };
    const id = PtAppAddWorkProc(null, work, null);
    const source: Source = {
      kind: "work proc",
      owed: 0,
      poke: () => void source.owed++,
      remove: () => PtAppRemoveWorkProc(null, id),
    };
    return source;
  }
}

test.each(Array.from({ length: 25 }, (_, index) => index + 1))(
  "with seed %d, no call is lost, doubled or late, and no descriptor leaks",
  async (seed) => {
    // The first sleep starts the watcher thread, whose descriptors stay.
    PtAppAddFd(null, openPipe().fd, Pt_FD_READ, fail, null);
    const done = PtMainLoop();
    await until(() => currentLoop().watcher.words[LAYOUT.STARTED]);
    const before = openDescriptors();

    const world = new World(seed);
    const isQuiet = () => [...world.live].every(({ kind, owed }) => owed <= 0 || kind === "timer");
    while (world.actionsLeft > 0 || [...world.live].some(({ owed }) => owed > 0)) {
      world.act();
      await until(isQuiet);
      app.kit.advance(1);
      expect(app.kit.now).toBeLessThan(10 * ACTIONS);
    }
    for (const source of world.live) world.retire(source);
    PtQuitMainLoop();
    await done;

    expect([world.faults, app.warnings]).toEqual([[], []]);
    expect(Math.min(...Object.values(world.calls))).toBeGreaterThan(0);
    expect(openDescriptors().filter((descriptor) => !before.includes(descriptor))).toEqual([]);
  },
);
