/** A recording that cannot be read. The message names the file, the cause and the fix. */
export class RecordingError extends Error {
  override readonly name = "RecordingError";
}
