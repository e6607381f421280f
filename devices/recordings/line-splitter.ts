/** Over twice the longest line that a recorder writes, which is libinput's copy of a HID descriptor. */
export const MAX_LINE_LENGTH = 65_536;

// A terminal log of CRLF text has two carriage returns before each line feed.
const LINE_END = /\r{0,2}\n|\r/;
const OPEN_LINE_END = /\r{1,2}$/;

/** Cuts text that arrives in pieces into lines. Of a line past the limit, it keeps just enough to show that. */
export class LineSplitter {
  #rest = "";

  push(text: string): string[] {
    const joined = this.#rest + text;
    // The next piece decides whether these carriage returns belong to a line feed.
    const openEnd = OPEN_LINE_END.exec(joined.slice(-2))?.[0] ?? "";
    const lines = joined.slice(0, joined.length - openEnd.length).split(LINE_END);
    this.#rest = (lines.pop() ?? "").slice(0, MAX_LINE_LENGTH + 1) + openEnd;
    return lines;
  }

  finish(text: string): string[] {
    return this.push(`${text}\n`);
  }
}
