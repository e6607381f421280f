import type { Command } from "./command";

interface Entry {
  readonly summary: string;
  /** On demand, so that a command starts without the others' code. */
  readonly load: () => Promise<{ readonly command: Command }>;
}

export const COMMANDS: Readonly<Record<string, Entry>> = {
  list: { summary: "show the input devices, with a match for each", load: () => import("./list") },
  monitor: { summary: "show live events", load: () => import("./monitor") },
  record: { summary: "save a device's events as an evemu file", load: () => import("./record") },
  replay: { summary: "play a recording through the same path as live devices", load: () => import("./replay") },
};
