import type { InputRecord } from "../input-record";
import { DeviceDraft } from "./device-draft";
import { HeldEvents, mergeByTime } from "./held-events";
import { type FileItem, MAX_BATCH, UNDESCRIBED } from "./recording-item";
import type { Report } from "./report";

/** The limits of a recording of several devices. It lists one after the other, so merging needs it all in memory. */
export const MAX_HELD_EVENTS = 10_000_000;
export const MAX_HELD_DEVICES = 1024;

export type Format = "evemu" | "evtest" | "libinput";

/** Builds the recordings of one text file out of the descriptions and events that its lines hold. */
export class Assembler {
  readonly #report: Report;
  readonly #fallbackName: string;
  #format: Format | undefined;
  #draft: DeviceDraft | undefined;
  #deviceCount = 0;
  #eventCount = 0;
  #batch: InputRecord[] = [];
  #held: HeldEvents[] | undefined;
  #foundAny = false;

  constructor(report: Report, fallbackName: string) {
    this.#report = report;
    this.#fallbackName = fallbackName;
  }

  /** The format of the open recording. */
  get format(): Format | undefined {
    return this.#format;
  }

  get foundAny(): boolean {
    return this.#foundAny;
  }

  /** The description that lines of this format may still add to. */
  draft(format: Format): DeviceDraft | undefined {
    return this.#format === format ? this.#draft : undefined;
  }

  /** Ends the open recording, and starts one with its first device. */
  begin(format: Format, delivery: "streamed" | "merged" = "streamed"): DeviceDraft {
    this.end();
    this.#format = format;
    this.#held = delivery === "merged" ? [] : undefined;
    return this.addDevice();
  }

  /** Starts the next device of a merged recording. */
  addDevice(): DeviceDraft {
    this.endDescription();
    if (this.#deviceCount === MAX_HELD_DEVICES) throw this.#tooLarge(`${MAX_HELD_DEVICES} devices`);
    this.#held?.push(new HeldEvents());
    this.#draft = new DeviceDraft();
    return this.#draft;
  }

  endDescription(): void {
    if (!this.#draft) return;
    this.#announce({ kind: "device", device: this.#deviceCount, ...this.#draft.build(this.#fallbackName) });
    this.#draft = undefined;
  }

  addEvent(format: Format, record: InputRecord): void {
    // Another tool's events have another time base, but may well follow a bare description.
    if (format !== this.#format && this.#eventCount > 0) this.end();
    this.#format = format;
    this.endDescription();
    if (this.#deviceCount === 0) this.#announce(UNDESCRIBED);
    this.#eventCount++;
    const held = this.#held?.at(-1);
    if (!held) {
      if (this.#batch.push(record) === MAX_BATCH) this.flush();
    } else if (this.#eventCount <= MAX_HELD_EVENTS) {
      held.push(record);
    } else {
      throw this.#tooLarge(`${MAX_HELD_EVENTS} events`);
    }
  }

  /** Hands out the events so far, so that a slow pipe does not wait for a full batch. */
  flush(): void {
    if (this.#batch.length === 0) return;
    this.#report.add([{ kind: "events", device: 0, records: this.#batch }]);
    this.#batch = [];
  }

  /** Marks the place of a skipped line among the events. Merging would lose the place, so it is not marked there. */
  markDamage(): void {
    if (this.#held || this.#eventCount === 0) return;
    this.flush();
    this.#report.add([{ kind: "damage" }]);
  }

  end(): void {
    this.endDescription();
    this.flush();
    if (this.#held) this.#report.add(mergeByTime(this.#held));
    if (this.#deviceCount > 0) this.#report.add([{ kind: "end" }]);
    this.#format = undefined;
    this.#held = undefined;
    this.#deviceCount = 0;
    this.#eventCount = 0;
  }

  #announce(device: FileItem): void {
    this.#report.add([device]);
    this.#deviceCount++;
    this.#foundAny = true;
  }

  #tooLarge(limit: string): Error {
    return this.#report.error(`more than ${limit} cannot be merged; record fewer devices, or for a shorter time`);
  }
}
