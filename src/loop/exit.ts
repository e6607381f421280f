import { guarded } from "../report";
import { perLoop } from "./current";

/** In the order they run. */
const STAGES = ["callbacks", "widgets", "release"] as const;
type Stage = (typeof STAGES)[number];

/** The way out of the process. Each layer adds the steps that it needs. */
export class Exit {
  /** The test kit replaces this. */
  terminate: (code: number) => never = (code) => process.exit(code);
  /** Whether SIGINT and SIGTERM should be made to leave this way. The test kit says no. */
  wantsSignals = true;

  readonly #steps = new Map(STAGES.map((stage) => [stage, new Set<() => unknown>()]));
  #code: number | undefined;

  /** `step` runs once, on the way out, unless the result is disposed of first. */
  before(stage: Stage, step: () => unknown): Disposable {
    const steps = this.#steps.get(stage);
    steps?.add(step);
    return { [Symbol.dispose]: () => void steps?.delete(step) };
  }

  /** A call from inside a step carries on with the steps that are left, and keeps the first code. */
  leave(code: number): never {
    const firstCode = this.#code ?? code;
    this.#code = firstCode;
    for (const steps of this.#steps.values()) {
      for (const step of steps) {
        steps.delete(step);
        guarded("an exit callback", step);
      }
    }
    this.#code = undefined;
    return this.terminate(firstCode);
  }

  /** A signal function or any other listener for the signal takes the place of this. */
  leaveOnSignals(): void {
    if (!this.wantsSignals) return;
    this.wantsSignals = false;
    for (const signal of ["SIGINT", "SIGTERM"] as const) {
      // First in line, since a `once` listener is gone by the time that later ones run.
      const leaveUnlessHandled = () => {
        if (process.listeners(signal).every((listener) => defaultListeners.has(listener))) this.leave(0);
      };
      defaultListeners.add(leaveUnlessHandled);
      process.prependListener(signal, leaveUnlessHandled);
    }
  }
}

const defaultListeners = new WeakSet<object>();

export const currentExit = perLoop(() => new Exit());

/**
 * Runs the exit callbacks, destroys the widgets, releases the devices, and ends the process.
 *
 * @example hotkey("Ctrl+Q", () => PtExit(0));
 */
export function PtExit(code = 0): never {
  return currentExit().leave(Number.isInteger(code) ? code : 1);
}
