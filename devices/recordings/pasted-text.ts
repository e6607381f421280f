const ESCAPE = "\\x1b";
const CONTROL_SEQUENCE = "\\[[0-?]*[ -/]*[@-~]";
const WINDOW_TITLE = `\\][^\\x07${ESCAPE}]*(?:\\x07|${ESCAPE}\\\\)`;
const TERMINAL_ESCAPE = new RegExp(`${ESCAPE}(?:${CONTROL_SEQUENCE}|${WINDOW_TITLE}|\\(B)`, "g");

// What a terminal shows for a function key or an arrow, such as ^[[15~.
const ECHOED_ESCAPE = new RegExp(`\\^\\[${CONTROL_SEQUENCE}`, "g");

/** A line without terminal escapes, a web page's no-break spaces, indentation and the marks of a quoted mail. */
export function unwrap(line: string): string {
  return line
    .replace(TERMINAL_ESCAPE, "")
    .replaceAll("\u00a0", " ")
    .replace(/^[\s>]+/, "");
}

/** Whether the text after an event's last number is only echoed keys. A digit there may be part of that number. */
export function isEcho(text: string): boolean {
  return !/\d/.test(text.replace(ECHOED_ESCAPE, ""));
}

export function withoutComment(text: string): string {
  const start = text.indexOf("#");
  return start < 0 ? text : text.slice(0, start);
}
