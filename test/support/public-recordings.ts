import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";

/** Recordings of real hardware, from github.com/whot/evemu-devices. They lie beside the checkout, not in it. */
export const PUBLIC_RECORDINGS = resolve(import.meta.dir, "../../../shared/recordings");

/** For `test.skipIf(!hasPublicRecordings)`. */
export const hasPublicRecordings = existsSync(PUBLIC_RECORDINGS);

if (!hasPublicRecordings) {
  console.warn(`Skipping the tests on recordings of real hardware: there is no folder ${PUBLIC_RECORDINGS}`);
}

export function publicRecording(name: string): string {
  return join(PUBLIC_RECORDINGS, name);
}

/** The names of all the recordings, or none where the folder is absent. */
export function publicRecordingNames(): string[] {
  const names = hasPublicRecordings ? readdirSync(PUBLIC_RECORDINGS) : [];
  return names.filter((name) => /\.(?:desc|device|events)$/.test(name)).sort();
}
