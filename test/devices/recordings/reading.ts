import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type RecordingItem, readRecording } from "../../../devices/recordings/read";

type Options = Parameters<typeof readRecording>[1];
export type Content = string | Uint8Array;

/** A folder that is removed at the end of a `using` block. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), "photon-recordings-"));
  return {
    path,
    write(name: string, content: Content) {
      writeFileSync(join(path, name), content);
      return join(path, name);
    },
    [Symbol.dispose]: () => rmSync(path, { recursive: true }),
  };
}

function summarise(items: RecordingItem[]) {
  const records = items.flatMap((item) => (item.kind === "events" ? item.records : []));
  const outline = items.map((item) => ("device" in item ? `${item.kind} ${item.device}` : item.kind));
  return {
    items,
    records,
    /** Rows of type, code and value. */
    events: records.map(({ type, code, value }) => [type, code, value]),
    devices: items.filter((item) => item.kind === "device"),
    warnings: items.flatMap((item) => (item.kind === "warning" ? [item.message] : [])),
    outline: outline.filter((entry, index) => entry !== "warning" && entry !== outline[index - 1]).join(", "),
  };
}

export async function readPaths(paths: string[], options?: Options) {
  return summarise(await Array.fromAsync(readRecording(paths, options)));
}

/** Reads files with these contents, named file0, file1 and so on. */
export async function read(contents: Content | Content[], options?: Options) {
  using folder = scratchFolder();
  const paths = [contents].flat().map((content, index) => folder.write(`file${index}`, content));
  return await readPaths(paths, options);
}
