import { describe } from "../description";
import { STANDARD_INPUT } from "./file-chunks";
import type { RawBytes } from "./raw-capture";
import { fallbackName, readFile } from "./read-file";
import { RecordingError } from "./recording-error";
import type { FileItem, RecordingItem } from "./recording-item";

export type { RecordingItem };

/** One file, which is opened when it is first needed, and can be looked into without losing items. */
class Source {
  readonly path: string;
  readonly #items: AsyncGenerator<FileItem, void>;
  readonly #ahead: FileItem[] = [];

  constructor(path: string, rawBytes: RawBytes) {
    this.path = path;
    this.#items = readFile(path, rawBytes);
  }

  /** The kind of the item at this place, not counting warnings. */
  async #kindAt(place: number): Promise<FileItem["kind"] | undefined> {
    for (;;) {
      const item = this.#ahead.filter(({ kind }) => kind !== "warning")[place];
      if (item) return item.kind;
      const next = await this.#items.next();
      if (next.done) return undefined;
      this.#ahead.push(next.value);
    }
  }

  async lacksDescription(): Promise<boolean> {
    return (await this.#kindAt(0)) === "undescribed";
  }

  async isDescriptionOnly(): Promise<boolean> {
    return (await this.#kindAt(0)) === "device" && (await this.#kindAt(1)) === "end" && !(await this.#kindAt(2));
  }

  async *items(): AsyncGenerator<FileItem, void> {
    yield* this.#ahead.splice(0);
    yield* this.#items;
  }

  async close(): Promise<void> {
    await this.#items.return();
  }
}

/** The two files as one recording, where one has only the description and the other only the events. */
async function pair(first: Source, second: Source): Promise<AsyncGenerator<FileItem, void> | undefined> {
  if ((await first.isDescriptionOnly()) && (await second.lacksDescription())) return join(first, second);
  if ((await first.lacksDescription()) && (await second.isDescriptionOnly())) return join(second, first);
  return undefined;
}

async function* join(description: Source, events: Source): AsyncGenerator<FileItem, void> {
  for await (const item of description.items()) if (item.kind !== "end") yield item;
  let joined = false;
  for await (const item of events.items()) {
    if (item.kind === "undescribed" && !joined) joined = true;
    else yield item;
  }
}

function blankDevice(path: string): RecordingItem {
  const state = { leds: new Set<number>(), switches: new Set<number>() };
  return { kind: "device", device: 0, description: describe({ name: fallbackName(path) }), state };
}

/**
 * Reads evemu files, evtest logs, libinput recordings and raw captures, as their bytes arrive. The path `-` is
 * standard input. Throws a `RecordingError` for a file that cannot be read at all.
 *
 * @example
 * for await (const item of readRecording(["mouse.desc", "mouse.events"])) {
 *   if (item.kind === "events") console.log(item.records);
 * }
 */
export async function* readRecording(
  paths: readonly string[],
  options: { rawBytes?: RawBytes } = {},
): AsyncGenerator<RecordingItem> {
  if (paths.indexOf(STANDARD_INPUT) !== paths.lastIndexOf(STANDARD_INPUT)) {
    throw new RecordingError('standard input: can be read only once; give "-" once');
  }
  const waiting = paths.map((path) => new Source(path, options.rawBytes ?? 24));
  const sources = [...waiting];
  let firstDevice = 0;
  let deviceCount = 0;
  try {
    for (let source = waiting.shift(); source; source = waiting.shift()) {
      const paired = waiting[0] && (await pair(source, waiting[0]));
      if (paired) waiting.shift();
      for await (const fileItem of paired ?? source.items()) {
        const item = fileItem.kind === "undescribed" ? blankDevice(source.path) : fileItem;
        if (item.kind === "device") deviceCount++;
        if (item.kind === "end") firstDevice = deviceCount;
        yield "device" in item ? { ...item, device: firstDevice + item.device } : item;
      }
    }
  } finally {
    for (const source of sources) await source.close();
  }
}
