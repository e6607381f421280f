import { afterEach, beforeEach, expect } from "bun:test";
import { origin, TOPICS, watchLines } from "../../../../src/bridge/event-lines";
import {
  type AttachedDevices,
  type AttachOptions,
  attachDevices,
  type HotkeyOptions,
  hotkey,
  onError,
  PtMainLoop,
  PtQuitMainLoop,
} from "../../../../src/index";
import { useLoop } from "../../../../src/loop/current";
import { currentExit } from "../../../../src/loop/exit";
import { Loop } from "../../../../src/loop/loop";
import { Transcript } from "./transcript";

/** The application of the current test, which runs in the test's own process. */
export const app = { events: new Transcript(), warnings: [] as string[], belongings: new DisposableStack() };

export function newApplicationForEach(): void {
  const errors: unknown[] = [];
  process.removeAllListeners("warning");
  process.on("warning", ({ message }) => app.warnings.push(message));
  onError((error) => errors.push(error));
  beforeEach(() => {
    const events = new Transcript();
    Object.assign(app, { events, warnings: [], belongings: new DisposableStack() });
    app.belongings.use(useLoop(new Loop()));
    currentExit().wantsSignals = false;
    app.belongings.use(watchLines(TOPICS, (line) => events.add(line)));
  });
  afterEach(async () => {
    const running = PtMainLoop();
    PtQuitMainLoop();
    await running;
    app.belongings.dispose();
    expect(errors.splice(0)).toEqual([]);
  });
}

export function attach(options: AttachOptions = {}): AttachedDevices {
  return app.belongings.use(attachDevices({ layout: "us", ...options }));
}

export function start(options?: AttachOptions): AttachedDevices {
  const attached = attach(options);
  PtMainLoop();
  return attached;
}

/** Binds a hotkey that adds itself to the transcript. */
export function bind(keys: string, options?: HotkeyOptions, name = keys): void {
  hotkey(keys, (event) => app.events.add({ type: "hotkey", keys: name, name: null, ...origin(event) }), options);
}

/** Gives up root's access to files, until the end of the test. The result runs something as root all the same. */
export function becomeTester(): (action: () => void) => void {
  const become = (uid: number) => process.seteuid?.(uid);
  become(1000);
  app.belongings.defer(() => become(0));
  return (action) => {
    become(0);
    action();
    become(1000);
  };
}
