import { expect } from "bun:test";
import type { EventLine } from "../../../../src/bridge/event-lines";
import { waitFor } from "../../machine/guest";

const SIGNS: Record<string, string> = { press: "+", repeat: "=", release: "-" };

function wordOf(line: EventLine): string {
  switch (line.type) {
    case "key":
      return SIGNS[line.action] + line.code.replace("KEY_", "");
    case "device":
      return `${line.action}:${line.device}`;
    case "hotkey":
      return `hotkey:${line.keys}`;
    case "scan":
      return `scan:${line.text}`;
    case "scan-error":
      return `scan-error:${line.reason}`;
    case "switch":
      return `${line.code}=${Number(line.state)}`;
    case "axis":
      return `${line.code}=${line.value}`;
    case "pointer":
      return line.wheel ? `wheel:${line.wheel.x},${line.wheel.y}` : `${line.action}@${line.x},${line.y}`;
    case "touch":
      return `${line.action}${line.slot}@${line.x},${line.y}`;
    default:
      return line.type;
  }
}

/** What an application or a command has reported, one word for each event, with `*` after a made-up one. */
export class Transcript {
  readonly lines: EventLine[] = [];
  #unread: string[] = [];

  add(line: EventLine): void {
    this.lines.push(line);
    // A busy host can make any key of a USB keyboard repeat.
    if (line.type === "key" && line.action === "repeat" && line.device.startsWith("QEMU")) return;
    this.#unread.push(wordOf(line) + ("synthetic" in line ? "*" : ""));
  }

  /** Waits for a word, and takes all up to it. */
  async until(word: string, timeoutMs?: number): Promise<string[]> {
    await waitFor(word, () => this.#unread.includes(word), timeoutMs).catch((error) => {
      throw new Error(`${error.message}, after: ${this.#unread.slice(-40).join(" ")}`);
    });
    return this.#unread.splice(0, this.#unread.indexOf(word) + 1);
  }

  /** Waits for the next words, which must be exactly these. */
  async next(expected: string): Promise<void> {
    const words = expected.split(" ");
    const isDecided = () => this.#unread.length >= words.length || this.#unread.some((word, at) => word !== words[at]);
    await waitFor(expected, isDecided).catch(() => {});
    expect(this.#unread.splice(0, words.length).join(" ")).toBe(expected);
  }

  rest(): string[] {
    return this.#unread.splice(0);
  }

  ofType<Type extends EventLine["type"]>(type: Type) {
    return this.lines.filter((line): line is Extract<EventLine, { type: Type }> => line.type === type);
  }
}
