import type { Description, InitialState } from "../description";
import type { InputRecord } from "../input-record";

export const MAX_BATCH = 1024;

export type RecordingItem =
  | { kind: "device"; device: number; description: Description; state: InitialState }
  | { kind: "events"; device: number; records: InputRecord[] }
  | { kind: "warning"; message: string }
  /** A line between these events and the next could not be read. */
  | { kind: "damage" }
  | { kind: "end" };

/** A device that the file has events of, and no description. */
export const UNDESCRIBED = { kind: "undescribed" } as const;

/** What one file gives, before files are paired. Devices count from 0 in each recording. */
export type FileItem = RecordingItem | typeof UNDESCRIBED;
