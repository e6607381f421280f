// Controls, line separators, and the marks that reorder text on a terminal.
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Makes text from a device or a file safe to show, by writing its control characters as `\uXXXX`. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** One line of JSON that is as safe on a terminal as `printable` text. For a string, it is the string in quotes. */
export function printableJson(value: unknown): string {
  return printable(JSON.stringify(value));
}
