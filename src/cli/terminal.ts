import { printable } from "../../devices/printable";
import { hasErrno } from "../../ffi/errno";
import { isTerminal, writeAll } from "../../ffi/fd";
import { PtExit } from "../loop/exit";

const STDOUT = 1;
const STDERR = 2;
const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Style = keyof typeof STYLES;

let hasColour: boolean | undefined;

/** For stdout, and only where that is a terminal. */
export function styled(style: Style, text: string): string {
  hasColour ??= !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(STDOUT);
  return hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Writes a result. When its reader has gone, as after `| head`, the command is over. */
export function print(text: string): void {
  try {
    writeAll(STDOUT, Buffer.from(`${text}\n`));
  } catch (error) {
    if (!hasErrno(error, "EPIPE")) throw error;
    PtExit(0);
  }
}

/** Writes a message for the user, to stderr. It may have several lines, and any text from outside. */
export function say(message: string): void {
  try {
    writeAll(STDERR, Buffer.from(`${message.split("\n").map(printable).join("\n")}\n`));
  } catch {
    // With stderr gone there is nobody left to tell.
  }
}
