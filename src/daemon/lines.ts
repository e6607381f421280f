import type { EventLine } from "../bridge/event-lines";
import type { ActionName } from "./config/action-schema";

/** What can fire a rule. */
export type Trigger = Extract<EventLine, { type: "hotkey" | "scan" | "switch" | "idle" }>;

export interface EmitLine {
  readonly type: "emit";
  readonly name: string;
  /** The event that fired the rule. */
  readonly event: Trigger;
}

/** An event as `run --json` and the event stream write it. */
export type DaemonLine = EventLine | EmitLine;

/** Tells that a rule fired. */
export interface RuleLine {
  readonly type: "rule";
  /** Its place in the file, such as `hotkey[0]`. */
  readonly rule: string;
  readonly name: string | null;
  readonly actions: readonly ActionName[];
  /** Those of `actions` that were only shown. */
  readonly skipped: readonly ActionName[];
}

export type Log = (message: string) => void;
