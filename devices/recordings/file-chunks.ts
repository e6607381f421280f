import { open } from "node:fs/promises";
import { printable } from "../printable";
import { RecordingError } from "./recording-error";

export const STANDARD_INPUT = "-";

const CHUNK_BYTES = 65_536;

const ADVICE: Readonly<Record<string, string>> = {
  ENOENT: "no such file; check the path",
  ENOTDIR: "no such file; check the path",
  EISDIR: "is a directory; name the recordings in it instead",
  EACCES: "permission denied; make the file readable for this user",
};

/** How messages name a file. */
export function labelOf(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : printable(path);
}

/** The bytes of a file, a FIFO or standard input, as they arrive. */
export async function* fileChunks(path: string): AsyncGenerator<Uint8Array, void> {
  try {
    yield* path === STANDARD_INPUT ? Bun.stdin.stream() : chunksOf(path);
  } catch (error) {
    const code = error instanceof Error && "code" in error ? String(error.code) : "unknown error";
    const advice = ADVICE[code] ?? `cannot be read (${code}); check that the path leads to a readable file`;
    throw new RecordingError(`${labelOf(path)}: ${advice}`, { cause: error });
  }
}

async function* chunksOf(path: string): AsyncGenerator<Uint8Array, void> {
  const file = await open(path);
  try {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null);
      if (bytesRead === 0) return;
      yield buffer.slice(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}
