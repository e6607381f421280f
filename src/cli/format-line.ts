import { printable, printableJson } from "../../devices/printable";
import { Ph_BUTTON_ADJUST, Ph_BUTTON_MENU, Ph_BUTTON_SELECT } from "../app/constants";
import type { EventLine, LineSink } from "../bridge/event-lines";
import { keyLabel, modifierLabels } from "../keys/key-labels";
import { print, type Style, say, styled } from "./terminal";

const BUTTON_NAMES = [
  [Ph_BUTTON_SELECT, "left"],
  [Ph_BUTTON_ADJUST, "middle"],
  [Ph_BUTTON_MENU, "right"],
] as const;

const SCAN_ERRORS = {
  dropped: "events were lost",
  removed: "the scanner went away in the middle",
  "too-long": "longer than max_length",
  "no-prefix": "the prefix is missing",
  undecodable: "a Ctrl chord or an Alt code stands for no character",
};

const STYLE_OF_TYPE: Partial<Record<EventLine["type"], Style>> = {
  hotkey: "green",
  scan: "green",
  "scan-error": "red",
  device: "cyan",
  mode: "yellow",
  idle: "yellow",
};
const DETAIL_WIDTH = 68;

const pad = (text: string, width: number) => text + " ".repeat(Math.max(1, width - Bun.stringWidth(text)));

function detailOf(line: EventLine): string {
  switch (line.type) {
    case "key": {
      const symbol =
        line.sym === null ? "" : `sym ${line.text === null ? keyLabel(line.sym) : printableJson(line.text)}`;
      const keys = pad(line.code, 16) + pad(`cap ${keyLabel(line.cap)}`, 15) + pad(symbol, 15);
      return pad(line.action, 8) + keys + modifierLabels(line.mods).join("+");
    }
    case "pointer": {
      const buttons = BUTTON_NAMES.filter(([bit]) => line.buttons & bit)
        .map(([, name]) => name)
        .join("+");
      const more = line.wheel
        ? `by ${line.wheel.x}, ${line.wheel.y}`
        : `${buttons}${line.clicks > 1 ? ` ×${line.clicks}` : ""}`;
      return pad(line.action, 8) + pad(`${line.x}, ${line.y}`, 16) + more;
    }
    case "touch":
      return `${pad(line.action, 8)}${pad(`${line.x}, ${line.y}`, 16)}finger ${line.slot}`;
    case "device":
      return pad(line.action, 8) + line.path;
    case "hotkey":
      return line.name ? `${line.keys} (${line.name})` : line.keys;
    case "scan":
      return printableJson(line.text);
    case "scan-error":
      return SCAN_ERRORS[line.reason];
    case "switch":
      return pad(line.state ? "on" : "off", 8) + line.code;
    case "axis":
      return pad(line.relative ? "turn" : "move", 8) + pad(line.code, 16) + line.value;
    case "mode":
      return `${line.mode}, was ${line.previous}`;
    case "idle":
      return `${line.state ? "idle" : "active"}${line.name ? ` (${line.name})` : ""}`;
    case "ready":
      return "";
  }
}

/** One aligned line for a person. Nothing in it can control the terminal. */
export function formatLine(line: EventLine): string {
  const style = STYLE_OF_TYPE[line.type];
  const type = pad(line.type, 8);
  const detail = printable(detailOf(line));
  if (!("device" in line)) return `${style ? styled(style, type) : type}${detail}`;
  const from = styled("dim", `${printable(line.device)}${line.synthetic ? " (made up)" : ""}`);
  return `${style ? styled(style, type) : type}${pad(detail, DETAIL_WIDTH)}${from}`;
}

/** Prints lines to stdout, as JSON or for a person, to whom `readyMessage` is said in place of the ready line. */
export function linePrinter(isJson: boolean, readyMessage?: string): LineSink {
  return (line) => {
    if (isJson) print(printableJson(line));
    else if (line.type !== "ready") print(formatLine(line));
    else if (readyMessage) say(readyMessage);
  };
}
